package dev.polyband.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.Banks;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Timelines on numbers that do not move, in a hook that cannot take over. */
class SettlingTest {
    private static final int RATE = 8000;

    /** A tremolo, whose sound also swells from its start. */
    private static final class Waver implements Plugin {
        @Override
        public List<Parameter> parameters() {
            return List.of(
                    Parameter.number("rate", Unit.HZ, 0, 20, 4, ""),
                    Parameter.number("depth", Unit.NUMBER, 0, 1, 0.5, ""),
                    Parameter.number("swell", Unit.MS, 1, 9000, 1, ""));
        }

        @Override
        public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
            double rate = settings.number("rate");
            double depth = settings.number("depth");
            double swell = settings.number("swell") / 1000;
            float[] gains = new float[layout.bands().size()];
            return new SubbandProcessor() {
                private long frames;

                @Override
                public void process(Subbands block) {
                    for (int frame = 0; frame < block.frames(); frame++) {
                        double time = (double) frames++ / layout.frameRateHz();
                        double dip = depth * Math.pow(Math.sin(Math.PI * rate * time), 2);
                        Arrays.fill(gains, (float) ((1 - dip) * Math.min(1, time / swell)));
                        block.scale(0, frame, gains);
                    }
                }

                @Override
                public void reset() {
                    frames = 0;
                }
            };
        }
    }

    private static Engine engine(String preset, String settings, int block) {
        EffectChain chain = new EffectChain(Plugins.none().with(new Waver())).add("waver:" + settings);
        return new Engine(Banks.preset(preset), StreamSettings.of(RATE, 1).withMaxBlock(block), chain);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            live      | rate=2@0s/4@6s
            octave    | rate=2@0s/4@6s
            cosine-32 | rate=0.1@0s/0.2@6s
            live      | depth=0@0s/0.5@1s/0@2s
            live      | depth=0,swell=4s@0s/5s@9s
            """)
    void aSoundThatDependsOnItsStartIsRefusedWithTheRemedy(String preset, String settings) {
        assertThatThrownBy(() -> engine(preset, settings, 256))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("cannot follow a timeline", ".moving()", "takeOver");
    }

    @Test
    void aHookThatSettlesSlowlyGetsTheTimeAtAnyBlockSize() {
        float[][] input = new float[1][4 * RATE];
        Arrays.fill(input[0], 0.5f);
        float[][][] outs = new float[2][1][4 * RATE];
        engine("live", "depth=0,swell=700@2s/1000@3s", 7).process(input, outs[0], 0, 4 * RATE);
        engine("live", "depth=0,swell=700@2s/1000@3s", 512).process(input, outs[1], 0, 4 * RATE);

        assertThat(outs[0][0]).isEqualTo(outs[1][0]);
        for (int n = RATE; n < 4 * RATE; n += 100) {
            assertThat(outs[0][0][n]).as("at %d", n).isCloseTo(0.5f, within(0.005f));
        }
    }
}
