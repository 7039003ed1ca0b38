package dev.polyband;

import java.util.List;

/**
 * The shape of every block of one stream.
 *
 * <p>Only Polyband implements this interface; it may gain methods.
 */
public interface SubbandLayout {
    /** Returns the bands, lowest first. */
    List<Band> bands();

    /** Returns the rate of the audio. */
    double sampleRateHz();

    int channels();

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
}
