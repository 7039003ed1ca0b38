package dev.polyband.formats.internal;

import dev.polyband.spi.Decoder;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;

/** A decoder that gives its audio a packet at a time. */
public abstract class PacketDecoder implements Decoder {
    private float[][] samples = {};
    private long silence;
    private int start;
    private int end;
    private long frames;
    private boolean ended;

    /** Decodes the next packet, if there is one, and passes any audio of it to {@link #give}. */
    protected abstract boolean next() throws IOException;

    /** Hands over a packet's audio, which stays unchanged until the next packet is asked for. */
    protected final void give(float[][] audio, int from, int to) {
        samples = audio;
        start = from;
        end = Math.max(from, to);
    }

    /** Puts silence ahead of this packet in place of lost audio, so that the rest keeps its time. */
    protected final void giveSilence(long count) {
        silence = count;
    }

    /** Returns the error for a stream whose format changes here. */
    protected final IOException change(String from, String to) {
        return change(from, to, (double) frames / info().sampleRateHz());
    }

    public static IOException change(String from, String to, double seconds) {
        return new IOException(String.format(
                Locale.ROOT,
                "it changes from %s to %s after %.2f s; split it there, or convert it with ffmpeg",
                from,
                to,
                seconds));
    }

    /** Words the count of damaged places. */
    public static String damagedIn(long places) {
        return "is damaged in " + places + (places == 1 ? " place" : " places");
    }

    @Override
    public final int read(float[][] audio, int offset, int length) throws IOException {
        while (silence == 0 && start == end && !ended) {
            ended = !next();
        }
        int count = (int) Math.min(length, silence > 0 ? silence : end - start);
        for (int channel = 0; count > 0 && channel < audio.length; channel++) {
            if (silence > 0) {
                Arrays.fill(audio[channel], offset, offset + count, 0);
            } else {
                System.arraycopy(samples[channel], start, audio[channel], offset, count);
            }
        }
        if (silence > 0) {
            silence -= count;
        } else {
            start += count;
        }
        frames += count;
        return count;
    }
}
