package dev.polyband;

import dev.polyband.internal.stream.Block;

/**
 * The subband samples that belong to one stretch of audio, for all bands and channels.
 *
 * <pre>{@code
 * SubbandProcessor hook = block -> {
 *     block.scale(0, 0.5f); // the lowest band, in all channels
 *     BandSamples band = block.samples(0, 7); // band 7 of the first channel
 *     for (int i = 0; i < band.length(); i++) {
 *         band.set(i, -band.real(i), -band.imag(i));
 *     }
 * };
 * }</pre>
 *
 * <p>A <em>frame</em> here is one sample of each band. It is not the frame of an audio file, which is one sample of each
 * channel. The distance between frames is the greatest common divisor of the decimations, so a short stretch may hold
 * none. Where decimations differ, a band skips some frames.
 *
 * <p>Work through a band with {@link #samples}, or across all bands with the bulk operations, which run vectorised.
 * {@link InBandFilter} runs filters inside bands.
 *
 * <p>A stream reuses one block, so its contents last until the stream's next call. No method allocates.
 */
public sealed interface Subbands permits Block {
    /** Returns the stream's bands, rate and channel count. */
    SubbandLayout layout();

    default int channels() {
        return layout().channels();
    }

    default int bandCount() {
        return layout().bands().size();
    }

    /** Describes one band. */
    default Band band(int band) {
        return layout().bands().get(band);
    }

    /** Returns the number of frames in this block. */
    int frames();

    /** Returns the number of audio samples a channel that this block covers. */
    int audioLength();

    /** Returns the index in the stream of the first audio sample that this block covers. */
    long audioPosition();

    /** Returns a view of one band of one channel. It follows the block from call to call, so it may be kept. */
    BandSamples samples(int channel, int band);

    /** Multiplies one band by a linear gain, in all channels and frames. */
    void scale(int band, float gain);

    /** Multiplies each band by its linear gain, in all channels and frames. */
    void scale(float[] gains);

    /** Multiplies each band by its linear gain, in one frame of one channel. */
    void scale(int channel, int frame, float[] gains);

    /**
     * Writes the power of each band in one frame of one channel. In every bank, a full-scale sine at a band's centre
     * averages 1 there, so {@code 10·log10} of it is dBFS. A band that skips the frame repeats the power that this hook
     * last read from it.
     */
    void powers(int channel, int frame, float[] powers);

    /** Tells whether a band has a sample in a frame. It always has where all bands have one decimation. */
    boolean hasSample(int frame, int band);

    /** Copies one frame of one channel into two arrays with a place for each band. What a band lacks is read as 0. */
    void read(int channel, int frame, float[] real, float[] imag);

    /** Replaces one frame of one channel. A real band ignores {@code imag}, and one that skips the frame ignores both. */
    void write(int channel, int frame, float[] real, float[] imag);

    /** Multiplies each band by its complex gain, in one frame of one channel. A real band takes the real part alone. */
    void multiply(int channel, int frame, float[] real, float[] imag);

    /** Multiplies each band by its complex gain, in all channels and frames. A real band takes the real part alone. */
    default void multiply(float[] real, float[] imag) {
        for (int channel = 0; channel < channels(); channel++) {
            for (int frame = 0; frame < frames(); frame++) {
                multiply(channel, frame, real, imag);
            }
        }
    }

    /** Takes the samples and the place in the stream of another block with the same layout, but not its side input. */
    void copyFrom(Subbands other);

    /** Adds the samples of another block, which has the same layout and covers the same audio. */
    void add(Subbands other);

    /**
     * Returns the side input's block for the same audio. It has the same bands and frames, and channels of its own. After a
     * hook with latency it is equally late. Later hooks read it too, so leave it unchanged.
     *
     * @throws IllegalStateException if {@link SubbandLayout#sideChannels} is 0
     */
    Subbands side();
}
