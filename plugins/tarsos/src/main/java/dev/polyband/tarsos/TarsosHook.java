package dev.polyband.tarsos;

import be.tarsos.dsp.AudioEvent;
import be.tarsos.dsp.AudioProcessor;
import be.tarsos.dsp.io.TarsosDSPAudioFormat;
import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Runs TarsosDSP processors on bands. Each channel of a band is a mono stream at the band's rate, in which a full-scale
 * sine has the amplitude 1. A complex band is two streams, its real and its imaginary part.
 *
 * <p>TarsosDSP has no reset, so {@link #reset} makes new processors, and allocates. Whether processing allocates is up
 * to them.
 */
public final class TarsosHook implements SubbandProcessor {
    private static final int ALL = -1;
    private static final int LARGEST_BUFFER = 1 << 16;

    /** A TarsosDSP processor does not tell how long it holds sound. */
    private static final double ASSUMED_ECHO_SECONDS = 2;

    private final int band;
    private final Function<Band, AudioProcessor> factory;
    private int bufferSize = 1;
    private boolean listenOnly;
    private Part[] parts = {};

    private TarsosHook(int band, Function<Band, AudioProcessor> factory) {
        this.band = band;
        this.factory = factory;
    }

    /** Runs on one band. The factory is called for each of its streams. */
    public static TarsosHook onBand(int band, Function<Band, AudioProcessor> factory) {
        if (band < 0) {
            throw new IllegalArgumentException("the band must be from 0 up, not " + band);
        }
        return new TarsosHook(band, factory);
    }

    /** Runs on every band. */
    public static TarsosHook onAllBands(Function<Band, AudioProcessor> factory) {
        return new TarsosHook(ALL, factory);
    }

    /** For processors that need buffers of some size. The band is then late by one sample less than that; 1 by default. */
    public TarsosHook bufferSize(int samples) {
        if (samples < 1 || samples > LARGEST_BUFFER) {
            throw new IllegalArgumentException(
                    "the buffer size must be from 1 to " + LARGEST_BUFFER + ", not " + samples);
        }
        bufferSize = samples;
        return this;
    }

    /** For processors that only measure: the band goes on unchanged and on time. */
    public TarsosHook listenOnly() {
        listenOnly = true;
        return this;
    }

    /** Tells the processors that the stream has ended. Call it once the audio has stopped. */
    public void finish() {
        for (Part part : parts) {
            part.processor.processingFinished();
        }
    }

    @Override
    public void prepare(SubbandLayout layout) {
        int count = layout.bands().size();
        if (band >= count) {
            throw new IllegalArgumentException("the band must be from 0 to " + (count - 1) + ", not " + band);
        }
        int first = band == ALL ? 0 : band;
        List<Part> made = new ArrayList<>();
        for (int k = first; k < (band == ALL ? count : band + 1); k++) {
            for (int channel = 0; channel < layout.channels(); channel++) {
                made.add(new Part(layout.bands().get(k), k, channel, false));
                if (layout.bands().get(k).complex()) {
                    made.add(new Part(layout.bands().get(k), k, channel, true));
                }
            }
        }
        parts = made.toArray(new Part[0]);
    }

    @Override
    public boolean onlyListens() {
        return listenOnly;
    }

    @Override
    public double holdSeconds() {
        return listenOnly ? 0 : ASSUMED_ECHO_SECONDS;
    }

    @Override
    public void process(Subbands block) {
        for (Part part : parts) {
            part.process(block.samples(part.channel, part.index));
        }
    }

    @Override
    public void reset() {
        for (Part part : parts) {
            part.reset();
        }
    }

    /** One real stream. */
    private final class Part {
        private static final int SAMPLE_BYTES = 2;

        private final Band description;
        private final int index;
        private final int channel;
        private final boolean imaginary;
        private final float scale;
        private final AudioEvent event;
        private final float[] gathered = new float[bufferSize];
        private final float[] finished = new float[bufferSize];
        private AudioProcessor processor;
        private long count;

        Part(Band description, int index, int channel, boolean imaginary) {
            this.description = description;
            this.index = index;
            this.channel = channel;
            this.imaginary = imaginary;
            scale = (float) description.fullScale();
            event = new AudioEvent(
                    new TarsosDSPAudioFormat((float) description.rateHz(), 8 * SAMPLE_BYTES, 1, true, false));
            event.setBytesProcessing(SAMPLE_BYTES * bufferSize);
            processor = factory.apply(description);
        }

        void process(BandSamples samples) {
            for (int i = 0; i < samples.length(); i++) {
                gathered[(int) (count++ % bufferSize)] = (imaginary ? samples.imag(i) : samples.real(i)) / scale;
                if (count % bufferSize == 0) {
                    event.setFloatBuffer(gathered);
                    event.setBytesProcessed(SAMPLE_BYTES * (count - bufferSize));
                    processor.process(event);
                    keep(event.getFloatBuffer());
                }
                if (!listenOnly) {
                    float value = scale * finished[(int) (count % bufferSize)];
                    samples.set(i, imaginary ? samples.real(i) : value, imaginary ? value : samples.imag(i));
                }
            }
        }

        private void keep(float[] result) {
            if (result.length != bufferSize && !listenOnly) {
                throw new IllegalStateException("a processor on a band must keep the length, but "
                        + processor.getClass().getSimpleName() + " made " + result.length + " samples of "
                        + bufferSize);
            }
            System.arraycopy(result, 0, finished, 0, Math.min(result.length, bufferSize));
        }

        void reset() {
            if (count > 0) {
                processor = factory.apply(description);
                Arrays.fill(finished, 0);
                count = 0;
            }
        }
    }
}
