package dev.polyband.io.internal.render;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.AudioStage;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenderingTest {
    private static final int RATE = 1000;

    /** Plays a click every 2 s, so many times. */
    private static final class Clicks implements AudioStage {
        private final double holdSeconds;
        private final int count;
        private long heard;

        Clicks(double holdSeconds, int count) {
            this.holdSeconds = holdSeconds;
            this.count = count;
        }

        @Override
        public void process(Subbands block) {
            for (int n = 0; n < block.frames(); n++, heard++) {
                AudioStage.samples(block, 0)[n] = heard % (2 * RATE) == 0 && heard / (2 * RATE) < count ? 0.5f : 0;
            }
        }

        @Override
        public double holdSeconds() {
            return holdSeconds;
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 3, 4, 10, false", "2, 1000, 600, 602, true"})
    void aTailIsHeardOutOnceAndNoFurther(double hold, int clicks, int seconds, int mostHeard, boolean warns)
            throws IOException {
        Clicks echo = new Clicks(hold, clicks);
        Clicks silentFreeze = new Clicks(Double.POSITIVE_INFINITY, 0);
        try (Rendering rendering = new Rendering(null, StreamSettings.of(RATE, 1), List.of(silentFreeze, echo))) {
            float[][] output = rendering.run(new float[1][10], new float[0][], TailLength.Open.OF_ANY_SOUND);
            assertThat(output[0]).hasSize(seconds * RATE + 1);
            assertThat(echo.heard).isLessThan((long) mostHeard * RATE);
            assertThat(rendering.warnings().toString().contains("had not died away"))
                    .isEqualTo(warns);
        }
    }

    @Test
    void theDepthIsGuessedFromMoreThanAQuietStart() {
        float[][] audio = new float[2][100_000];
        audio[0][5] = 20_000;
        audio[1][90_000] = 4_000_000;
        Source check = new ScaleCheck(Source.of(audio), "the audio", 1000);
        assertThatThrownBy(() -> check.read(new float[2][100], 0, 100)).hasMessageContainingAll("4000000", "24-bit");
    }
}
