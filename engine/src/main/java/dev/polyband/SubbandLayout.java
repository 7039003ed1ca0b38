package dev.polyband;

import dev.polyband.internal.stream.Layout;
import java.util.List;
import java.util.OptionalInt;

/**
 * The shape of every block of one stream.
 */
public sealed interface SubbandLayout permits Layout {
    /** Returns the bands, lowest first. */
    List<Band> bands();

    /** Returns the rate of the audio. */
    double sampleRateHz();

    int channels();

    /** Returns the channels' speakers, or 0 if they are unstated; see {@link StreamSettings#withChannelMask}. */
    int channelMask();

    /**
     * Returns the index of the channel that has a number, counted from 1, or that feeds a speaker such as {@code "lfe"}; see {@link
     * Speakers}. Where an effect was given only some channels, they keep the numbers and speakers that they have in the whole audio.
     */
    OptionalInt channel(String name);

    /** Returns the most subband frames that a block holds. Such a frame is one sample of each band. */
    int maxFrames();

    /** Returns the subband frames a second. */
    double frameRateHz();

    /** Returns the bank's delay. The bands lag the input by about half of it. */
    int delaySamples();

    /**
     * Returns how much of a tone reaches the output through one band. The shares sum to 1, so bands with the gains
     * {@code g_k} give the tone {@code Σ g_k·share(k, hz)}. Not for the audio thread.
     */
    double share(int band, double hz);

    /** Tells whether the bank is oversampled, so that its bands are complex and may be changed each in its own way. */
    boolean isOversampled();

    /** Returns the filters that one band is equivalent to. Not for the audio thread. */
    BandFilters filters(int band);

    /** Returns the channels of the side input, or 0 if the stream has none. */
    int sideChannels();

    /**
     * Returns the shape of the side input's blocks, which differs from this one only in its channels.
     *
     * @throws IllegalArgumentException if the stream has no side input
     */
    SubbandLayout side();

    /** Tells whether latency costs nothing in this stream; see {@link StreamSettings#withOffline}. */
    boolean isOffline();

    /**
     * Returns the fewest audio samples by which all bands can be delayed alike. A hook's {@link
     * SubbandProcessor#latencySamples} is a multiple of it. In an oversampled or a cosine bank, it is one frame.
     */
    int latencyStep();
}
