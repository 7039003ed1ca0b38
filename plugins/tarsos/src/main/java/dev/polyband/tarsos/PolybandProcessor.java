package dev.polyband.tarsos;

import be.tarsos.dsp.AudioDispatcher;
import be.tarsos.dsp.AudioEvent;
import be.tarsos.dsp.AudioProcessor;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import java.lang.reflect.Field;

/**
 * A bank and its hooks as a step of a TarsosDSP dispatcher. Later steps see the processed audio, {@link
 * #latencySamples} late, also in the overlap, and clamped to ±1, since TarsosDSP's integer conversion would wrap.
 */
public final class PolybandProcessor implements AudioProcessor {
    private final AudioDispatcher dispatcher;
    private final int fullOverlap;
    private final Engine engine;
    private final float[][] audio = new float[1][];
    /** The buffer of the call before. */
    private float[] previous = {};

    private PolybandProcessor(AudioDispatcher dispatcher, Engine engine) {
        this.dispatcher = dispatcher;
        fullOverlap = overlapOf(dispatcher);
        this.engine = engine;
    }

    /**
     * Adds a processor to the end of a dispatcher, and turns off the padding of its last buffer, which would lengthen the
     * audio.
     *
     * @throws IllegalArgumentException if the dispatcher is not mono, because it would then lose half of its audio
     */
    public static PolybandProcessor attach(AudioDispatcher dispatcher, Bank bank, SubbandProcessor... hooks) {
        int channels = dispatcher.getFormat().getChannels();
        if (channels != 1) {
            throw new IllegalArgumentException("a TarsosDSP dispatcher drops audio unless it is mono, and this one has "
                    + channels + " channels; use one dispatcher for each channel, or an Engine directly");
        }
        StreamSettings settings = StreamSettings.of(dispatcher.getFormat().getSampleRate(), 1);
        PolybandProcessor processor = new PolybandProcessor(dispatcher, new Engine(bank, settings, hooks));
        dispatcher.setZeroPadLastBuffer(false);
        dispatcher.addAudioProcessor(processor);
        return processor;
    }

    /** Returns the engine, to warm it up before a live run or to read its faults. */
    public Engine engine() {
        return engine;
    }

    public int latencySamples() {
        return engine.latencySamples();
    }

    /** After the dispatcher has finished, returns the audio that is still inside; TarsosDSP has no way to pass it on. */
    public float[] tail() {
        float[][] tail = new float[1][latencySamples()];
        engine.flush(tail, 0);
        clamp(tail[0], 0);
        return tail[0];
    }

    @Override
    public boolean process(AudioEvent event) {
        float[] buffer = event.getFloatBuffer();
        int overlap = event.getOverlap();
        if (buffer != previous && previous.length >= overlap) {
            // A short last buffer is a new array, with zeros for its overlap. The old one has already slid.
            System.arraycopy(previous, 0, buffer, 0, overlap);
        }
        if (previous.length == 0 && buffer.length < fullOverlap) {
            // The whole stream is shorter than the overlap, and the dispatcher's next read would throw.
            dispatcher.setStepSizeAndOverlap(1, 0);
        }
        previous = buffer;
        audio[0] = buffer;
        engine.process(audio, audio, overlap, buffer.length - overlap);
        clamp(buffer, overlap);
        return true;
    }

    @Override
    public void processingFinished() {
        engine.release();
    }

    /** A dispatcher does not tell its overlap before its second buffer. */
    private static int overlapOf(AudioDispatcher dispatcher) {
        try {
            Field field = AudioDispatcher.class.getDeclaredField("floatOverlap");
            return field.trySetAccessible() ? field.getInt(dispatcher) : 0;
        } catch (ReflectiveOperationException otherVersion) {
            return 0;
        }
    }

    private static void clamp(float[] samples, int from) {
        for (int n = from; n < samples.length; n++) {
            samples[n] = Math.max(-1, Math.min(1, samples[n]));
        }
    }
}
