package dev.polyband;

import java.util.List;
import java.util.Map;

/**
 * A filter bank: an immutable description from which any number of streams can be started.
 *
 * <pre>{@code
 * Bank bank = Banks.preset("live"); // or Banks.read(file), or a factory of ModulatedBank and its like
 * double lowestHz = bank.bands(48_000).get(0).highHz();
 * Engine first = new Engine(bank, StreamSettings.of(48_000, 2));
 * Engine second = new Engine(bank, StreamSettings.of(16_000, 1));
 * }</pre>
 *
 * <p>Band {@code k} of input {@code x} is {@code v_k[m] = Σ_n h_k[n]·x[m·D_k − n]}, with {@code x} zero before the
 * start, and the output is {@code y[n] = Re Σ_k Σ_m v_k[m]·f_k[n − m·D_k]}. Bands ascend in frequency.
 *
 * <p>Only Polyband implements this interface; it may gain methods.
 */
public interface Bank {
    /** Returns the family's name, as the bank file and {@code polyband design} spell it. */
    String family();

    /** Returns the number of bands between 0 Hz and half the sample rate. */
    int bandCount();

    /** Returns the delay from input to output. Streaming adds nothing to it. */
    int delaySamples();

    /** Tells whether bands can take different gains without aliasing, which critically sampled ones cannot. */
    boolean isOversampled();

    /** Describes the bands at a sample rate, lowest first. */
    List<Band> bands(double sampleRateHz);

    /** Returns the FIR filters {@code h_k} and {@code f_k} that one band is equivalent to. */
    BandFilters filters(int band);

    /** Returns the design options that made this bank, by name; empty where it was built from bare coefficients. */
    Map<String, String> request();

    /** Starts a stream of analysis alone. */
    Analyzer analyzer(StreamSettings settings);

    /** Starts a stream of synthesis alone. */
    Synthesizer synthesizer(StreamSettings settings);
}
