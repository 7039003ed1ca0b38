package dev.polyband.live.internal.timing;

import dev.polyband.internal.kernel.Floats;
import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;

/** The audio that is timed, in a loop. A stream that has more channels takes these in turn. */
public final class Signal implements Serializable {
    private static final long serialVersionUID = 1;

    private static final int NOISE_SAMPLES = 96_000;
    private static final double BURSTS_A_SECOND = 4;
    private static final int ECHO_DELAY_SAMPLES = 160;

    private final float[][] audio;

    /** Takes one array a channel, of at least one sample. */
    public Signal(float[][] audio) {
        this.audio = audio;
    }

    /** Returns bursts of white noise, which keep compressors and denoisers at work as steady noise would not. */
    public static Signal noise(double rateHz, int channels) {
        SplittableRandom random = new SplittableRandom(1);
        float[][] noise = new float[channels][];
        Arrays.setAll(
                noise,
                channel -> Floats.of(
                        NOISE_SAMPLES,
                        n -> random.nextDouble(-0.5, 0.5) * (n * BURSTS_A_SECOND / rateHz % 1 < 2.0 / 3 ? 1 : 0.02)));
        return new Signal(noise);
    }

    /** Returns what a microphone would hear of the first channel: its echo, over a faint hiss. */
    public Signal echo() {
        SplittableRandom random = new SplittableRandom(2);
        float[] far = audio[0];
        return new Signal(new float[][] {
            Floats.of(
                    far.length,
                    n -> far[Math.floorMod(n - ECHO_DELAY_SAMPLES, far.length)] / 2 + random.nextDouble(-5e-4, 5e-4))
        });
    }

    public int channels() {
        return audio.length;
    }

    int length() {
        return audio[0].length;
    }

    /** Fills whole arrays with the samples from a position on, and starts again after {@code loop} samples. */
    void copy(long position, int loop, float[][] to) {
        for (int channel = 0; channel < to.length; channel++) {
            int done = 0;
            while (done < to[channel].length) {
                int inLoop = (int) ((position + done) % loop);
                int from = inLoop % length();
                int count = Math.min(to[channel].length - done, Math.min(loop - inLoop, length() - from));
                System.arraycopy(audio[channel % audio.length], from, to[channel], done, count);
                done += count;
            }
        }
    }
}
