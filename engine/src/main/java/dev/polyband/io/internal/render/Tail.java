package dev.polyband.io.internal.render;

import dev.polyband.Engine;
import dev.polyband.ProcessorTraits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** What an engine plays after its input has ended and its delay has passed. */
final class Tail {
    /** Half a step of 16-bit audio. */
    private static final float SILENT = 0x1p-16f;

    /** About -70 dB. Cutting off less than this is not worth a warning. */
    private static final float AUDIBLE = 3e-4f;

    private static final int BLOCK = 1024;

    private final Source side;
    private final Engine engine;
    private final Sink writer;
    private final double rate;
    private final long echoFrames;
    private final boolean diesAway;

    Tail(Source side, Engine engine, Sink writer, ProcessorTraits chain) {
        this.side = side;
        this.engine = engine;
        this.writer = writer;
        rate = engine.settings().sampleRateHz();
        diesAway = Double.isFinite(chain.holdSeconds());
        echoFrames = (long) Math.ceil(Math.min(TailLength.MOST_SECONDS, echoSeconds(chain)) * rate);
    }

    /** Returns the longest silence after which a processor may sound again. A sound that never ends has no such gap. */
    private static double echoSeconds(ProcessorTraits processor) {
        return Double.isFinite(processor.holdSeconds())
                ? processor.holdSeconds()
                : processor.parts().stream().mapToDouble(Tail::echoSeconds).sum();
    }

    private float[][] next(long wanted) throws IOException {
        float[][] audio = new float[engine.settings().channels()][(int) Math.min(BLOCK, wanted)];
        float[][] sideAudio = new float[engine.settings().sideChannels()][audio[0].length];
        side.fill(sideAudio, audio[0].length);
        engine.process(audio, sideAudio, audio, 0, audio[0].length);
        return Arrays.copyOf(audio, engine.settings().outputChannels());
    }

    /** Writes it, and returns its frames. */
    long write(TailLength length, Consumer<String> warn) throws IOException {
        if (length instanceof TailLength.Fixed fixed) {
            return write(fixed.seconds());
        }
        if (length == TailLength.Open.OF_ECHOES && (echoFrames == 0 || !diesAway)) {
            return 0;
        }
        return writeUntilSilent(warn);
    }

    private long write(double seconds) throws IOException {
        long frames = Math.round(seconds * rate);
        for (long left = frames; left > 0; left -= BLOCK) {
            float[][] audio = next(left);
            writer.write(audio, 0, audio[0].length);
        }
        return frames;
    }

    /** Writes it up to its last sound, and returns its frames. An effect that states no echo gets a second to show one. */
    private long writeUntilSilent(Consumer<String> warn) throws IOException {
        long patience = echoFrames + (long) rate;
        List<float[][]> quiet = new ArrayList<>();
        long written = 0;
        long heard = 0;
        long audibleUntil = 0;
        for (; heard - written < patience && heard < TailLength.MOST_SECONDS * rate; heard += BLOCK) {
            float[][] audio = next(BLOCK);
            quiet.add(audio);
            int sounding = lengthAbove(SILENT, audio);
            if (sounding > 0) {
                for (int i = 0; i < quiet.size(); i++) {
                    int from = i == 0 ? (int) (written % BLOCK) : 0;
                    int to = i == quiet.size() - 1 ? sounding : BLOCK;
                    writer.write(quiet.get(i), from, to - from);
                }
                written = heard + sounding;
                audibleUntil = lengthAbove(AUDIBLE, audio) > 0 ? written : audibleUntil;
                quiet.subList(0, quiet.size() - (sounding < BLOCK ? 1 : 0)).clear();
            }
        }
        if (audibleUntil > 0 && heard - audibleUntil < patience) {
            warn.accept(
                    "the echo had not died away " + TailLength.MOST_SECONDS + " s after the end, and is cut off there");
        }
        return written;
    }

    /** Returns the frames up to and including the last one that exceeds a level. */
    private static int lengthAbove(float level, float[][] audio) {
        int length = 0;
        for (float[] channel : audio) {
            for (int n = channel.length; n > length; n--) {
                if (Math.abs(channel[n - 1]) > level) {
                    length = n;
                }
            }
        }
        return length;
    }
}
