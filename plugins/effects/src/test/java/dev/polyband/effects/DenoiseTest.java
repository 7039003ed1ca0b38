package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.AudioReader;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenoiseTest {
    @ParameterizedTest
    @ValueSource(strings = {"default", "live", "cosine-32"})
    void noiseSinksToTheFloorAndABurstOfToneStays(String preset) {
        float[] in = Rig.noise(-40, 3, 1);
        float[] burst = Rig.tone(2000, 3, Rig.RATE, t -> t > 2 && t < 2.5 ? -20 : -300);
        for (int n = 0; n < in.length; n++) {
            in[n] += burst[n];
        }

        float[] out = Rig.render(preset, "denoise:floor=-12", in);

        assertThat(Rig.levelDb(out, 1, 1.9)).isBetween(-52.1, -50.5);
        assertThat(Rig.toneDb(out, 2000, 2.1, 2.4)).isCloseTo(-20, within(0.5));
    }

    @Test
    void followsNoiseThatRisesOrStartsLate() {
        float[] in = Rig.noise(-30, 7, 2);
        for (int n = 0; n < 2 * Rig.RATE; n++) {
            in[n] *= n < Rig.RATE ? 0 : 0.1f;
        }
        float[] out = Rig.render("oversampled-256", "denoise", in);

        assertThat(Rig.levelDb(out, 1.5, 1.9)).isLessThan(-50 - 10);
        assertThat(Rig.levelDb(out, 6.5, 6.9)).isLessThan(-30 - 10);
    }

    @Test
    void speechInWhiteNoiseGainsSixDecibels() throws IOException {
        float[] speech;
        try (AudioReader reader = AudioReader.open(Needs.shared("data/recordings/speech-librispeech.wav"))) {
            speech = reader.readAll()[0];
        }
        double power = distance(speech, new float[speech.length]);
        Random random = new Random(1);
        float[] noisy = speech.clone();
        for (int n = 0; n < noisy.length; n++) {
            noisy[n] += (float) (Math.sqrt(power / Math.sqrt(10)) * random.nextGaussian());
        }
        Bank bank = Banks.preset(Banks.presetNameFor(16_000, new DenoisePlugin().bandWidthHz()));

        float[] cleaned = new Engine(bank, StreamSettings.of(16_000, 1), EffectChain.of("denoise")).render(noisy)[0];

        assertThat(10 * Math.log10(power / distance(speech, noisy))).isCloseTo(5, within(0.1));
        assertThat(10 * Math.log10(power / distance(speech, cleaned))).isGreaterThan(5 + 6);
    }

    /** Returns the mean square of the difference. */
    private static double distance(float[] a, float[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(n -> Math.pow((double) a[n] - b[n], 2))
                .average()
                .orElseThrow();
    }
}
