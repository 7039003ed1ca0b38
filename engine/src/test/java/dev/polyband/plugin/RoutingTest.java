package dev.polyband.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Encoding;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.Signals;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import dev.polyband.io.Banks;
import dev.polyband.io.FileJob;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which banks a file job runs, when it is left to choose. */
class RoutingTest {
    @TempDir
    Path folder;

    private final List<SubbandLayout> layouts = new ArrayList<>();
    private float[][] input = StageTest.noise(2, 6000);

    /** Scales the lower half of the bands. It throws where that is by 0. */
    private final class Tilt implements Plugin {
        private final String name;
        private final double widthHz;

        Tilt(String name, double widthHz) {
            this.name = name;
            this.widthHz = widthHz;
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public String summary() {
            return "";
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.number("by", Unit.NUMBER, 0, 1, 0.5, ""));
        }

        @Override
        public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
            layouts.add(layout);
            float gain = (float) settings.number("by");
            return block -> {
                if (gain == 0) {
                    throw new ArithmeticException("by 0");
                }
                for (int band = 0; band < block.bandCount() / 2; band++) {
                    block.scale(band, gain);
                }
            };
        }

        @Override
        public double bandWidthHz(Settings settings) {
            return widthHz;
        }

        @Override
        public boolean needsShortFilters(Settings settings) {
            return widthHz > 50;
        }
    }

    private EffectChain chain(String... effects) {
        EffectChain chain = new EffectChain(Plugins.none()
                .with(new Tilt("quick", 200))
                .with(new Tilt("fine", 50))
                .with(new StageTest.Clip()));
        Arrays.stream(effects).forEach(chain::add);
        return chain;
    }

    private float[][] run(UnaryOperator<FileJob> setup) throws IOException {
        Path in = folder.resolve("in.wav");
        Path out = folder.resolve("out.wav");
        try (AudioWriter writer = AudioWriter.create(in, new AudioInfo(48_000, 2, Encoding.F32, 0))) {
            writer.write(input, 0, input[0].length);
            writer.commit();
        }
        setup.apply(new FileJob(in, out).overwrite().kernel(Kernel.SCALAR)).run();
        try (AudioReader reader = AudioReader.open(out)) {
            float[][] audio = new float[2][input[0].length];
            assertThat(reader.read(audio, 0, audio[0].length)).isEqualTo(audio[0].length);
            return audio;
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void neighboursShareABankAndSoundAsEnginesInARowWould(boolean withHook) throws IOException {
        EffectChain chain = chain("quick", "quick:by=0.8", "fine", "quick:mix=0.5");
        float[][] out = run(job -> withHook ? job.add(chain).add(block -> {}) : job.add(chain));

        assertThat(layouts.get(1)).isSameAs(layouts.get(0));
        assertThat(layouts).extracting(layout -> layout.bands().size() / 128).containsExactly(1, 1, 4, 1);
        StreamSettings stereo = StreamSettings.of(48_000, 2);
        List<Engine> row = List.of(
                new Engine(Banks.preset("oversampled-128"), stereo, chain("quick", "quick:by=0.8")),
                new Engine(Banks.preset("default"), stereo, chain("fine")),
                new Engine(Banks.preset("oversampled-128"), stereo, chain("quick:mix=0.5")));
        int late = row.stream().mapToInt(Engine::latencySamples).sum();
        float[][] expected = {Arrays.copyOf(input[0], 6000 + late), Arrays.copyOf(input[1], 6000 + late)};
        row.forEach(engine -> engine.process(expected));
        assertThat(Signals.snrDb(Arrays.copyOfRange(expected[1], late, 6000 + late), out[1]))
                .isGreaterThan(withHook ? 90 : 130);
        assertThat(run(job -> (withHook ? job.add(chain).add(block -> {}) : job.add(chain)).block(7)))
                .isDeepEqualTo(out);
    }

    @Test
    void whatNoEffectTouchesGoesThroughNoBank() throws IOException {
        float[][] out = run(job -> job.add(chain("quick:channel=right", "fine:channel=2", "clip")));

        assertThat(out[0]).isEqualTo(input[0]);
        assertThat(out[1]).isEqualTo(run(job -> job.add(chain("quick", "fine")))[1]);
        assertThat(layouts.get(0).channel("2")).hasValue(0);
    }

    @Test
    void aFailureOnADetourFailsTheJob() {
        assertThatThrownBy(() -> run(job -> job.add(chain("quick:by=0", "fine"))))
                .hasMessageContaining("by 0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fine", "quick quick fine"})
    void aRunningJobTakesChangesAndStages(String effects) throws IOException {
        input = StageTest.noise(2, 80_000);
        EffectChain chain = chain(effects.split(" ", -1));
        float[][] out = run(job -> job.add(chain).progress(seconds -> {
            if (chain.effects().stream().noneMatch(effect -> effect.startsWith("clip"))) {
                chain.set("#1:by=1");
                chain.add("clip:at=0.1,late=0");
            }
        }));

        assertThat(layouts).hasSize(chain.effects().size());
        assertThat(Arrays.copyOfRange(out[0], 50_000, 80_000))
                .isEqualTo(Arrays.copyOfRange(run(job -> job.add(chain))[0], 50_000, 80_000));
    }
}
