package dev.polyband.design.internal;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import java.util.Arrays;
import java.util.Random;

/** Estimates a bank's round trip by running a burst of white noise through it, far sooner than a survey measures it. */
public final class NoiseTrip {
    private static final int RATE_HZ = 48_000;
    private static final int LEAST_SAMPLES = 2048;

    private NoiseTrip() {}

    /** Returns the signal-to-noise ratio, counting what comes before and after the burst as noise. */
    public static double snrDb(Bank bank) {
        int delay = bank.delaySamples();
        int decimation =
                bank.bands(RATE_HZ).stream().mapToInt(Band::decimation).max().orElse(1);
        float[] burst = new float[Math.max(LEAST_SAMPLES, 2 * decimation)];
        Random random = new Random(0);
        double signal = 0;
        for (int n = 0; n < burst.length; n++) {
            burst[n] = random.nextFloat() - 0.5f;
            signal += burst[n] * burst[n];
        }
        float[] audio = Arrays.copyOf(burst, 2 * (burst.length + delay));
        // The vector kernel crawls until it is compiled, which so little work would not pay for.
        new Engine(bank, StreamSettings.of(RATE_HZ, 1).withKernel(Kernel.SCALAR)).process(audio);
        double noise = 0;
        for (int n = 0; n < audio.length; n++) {
            double error = audio[n] - (n >= delay && n - delay < burst.length ? burst[n - delay] : 0);
            noise += error * error;
        }
        return 10 * Math.log10(signal / noise);
    }
}
