package dev.polyband.coding.internal.peaq;

import java.util.List;
import java.util.Optional;

/** A version of PEAQ at work on two aligned streams of 48 kHz, in constant memory. */
public interface Meter {
    /** Samples are clipped here. Far above full scale, the model's slopes turn round and its sums overflow. */
    float LOUDEST = 64;

    /** Takes the next samples of each channel. */
    void take(float[][] reference, float[][] test, int length);

    /** Ends the streams. There is no grade unless the reference has sound after its first 0.6 s. */
    Optional<Grade> finish();

    /** Returns a line for each quirk of the method that has moved the grade that {@link #finish} gave. */
    default List<String> remarks() {
        return List.of();
    }
}
