package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.internal.Allocations;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.io.Banks;
import dev.polyband.testing.Await;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tones through groups with fixed gains, and noise through moving ones. */
class GroupGainsTest {
    private static final int RATE = 48_000;
    private static final int LENGTH = RATE / 2;

    /** Gives the groups fixed gains, or else ones that follow their powers. It keeps the mean powers of a late stretch. */
    private static final class Probe implements SubbandProcessor {
        final Function<SubbandLayout, GroupGains> maker;
        final float[] fixed;

        @SuppressWarnings("NullAway.Init")
        GroupGains groups;

        float[] values = {};
        double[] means = {};
        double[] sideMeans = {};
        int frames;

        Probe(Function<SubbandLayout, GroupGains> maker, float... fixed) {
            this.maker = maker;
            this.fixed = fixed;
        }

        @Override
        public void prepare(SubbandLayout layout) {
            groups = maker.apply(layout);
            values = new float[groups.count()];
            means = new double[values.length];
            sideMeans = new double[values.length];
        }

        @Override
        public void process(Subbands block) {
            for (int frame = 0; frame < block.frames(); frame++) {
                double frameRateHz = block.layout().frameRateHz();
                double seconds = frames++ / frameRateHz;
                double weight = seconds >= 0.2 && seconds < 0.45 ? 4 / frameRateHz : 0;
                groups.sidePowers(block, 0, frame, values);
                add(sideMeans, weight);
                groups.powers(block, 0, frame, values);
                add(means, weight);
                for (int g = 0; g < values.length; g++) {
                    values[g] = fixed.length > 0 ? fixed[g] : 1 / (1 + 100 * values[g]);
                }
                groups.scale(block, 0, frame, values);
            }
        }

        private void add(double[] sums, double weight) {
            for (int g = 0; g < sums.length; g++) {
                sums[g] = frames == 1 ? 0 : sums[g] + weight * values[g];
            }
        }

        @Override
        public void reset() {
            groups.reset();
            frames = 0;
        }
    }

    private static Engine engine(String preset, Kernel kernel, Probe probe) {
        return new Engine(
                Banks.preset(preset),
                StreamSettings.of(RATE, 1).withSideChannels(1).withKernel(kernel),
                probe);
    }

    private static float[][] tone(double hz, double amplitude) {
        return new float[][] {Floats.of(LENGTH, n -> amplitude * Math.sin(2 * Math.PI * hz * n / RATE))};
    }

    private static double levelDb(float[] x) {
        return 10
                * Math.log10(IntStream.range(RATE / 5, 2 * RATE / 5)
                                .mapToDouble(n -> x[n] * x[n])
                                .sum()
                        * 10
                        / RATE);
    }

    @ParameterizedTest
    @CsvSource({"live, SCALAR", "live, AUTO", "live-1ms, AUTO", "default, AUTO"})
    void aToneIsHeardAndScaledByItsOwnGroup(String preset, Kernel kernel) {
        double[] tonesHz = {40, 150, 260, 900, 9000};
        float[] gains = {0.1f, 1, 0.25f, 2, 0.5f, 1};
        Probe probe = new Probe(layout -> new GroupGains(layout, 100, 200, 320, 3000, 30_000), gains);
        Engine engine = engine(preset, kernel, probe);
        assertThat(engine.latencySamples()).isEqualTo(Banks.preset(preset).delaySamples());
        for (int g = 0; g < tonesHz.length; g++) {
            int other = (g + 2) % tonesHz.length;
            float[] out = engine.render(tone(tonesHz[g], 1), tone(tonesHz[other], 0.1))[0];
            assertThat(probe.groups.groupAt(tonesHz[g])).isEqualTo(g);
            assertThat(levelDb(out)).as("gain %d", g).isCloseTo(20 * Math.log10(gains[g]), within(0.5));
            assertThat(10 * Math.log10(probe.means[g])).as("level %d", g).isCloseTo(0, within(0.75));
            assertThat(10 * Math.log10(probe.sideMeans[other])).isCloseTo(-20, within(0.75));
            assertThat(probe.means[other]).as("%d in %d", g, other).isLessThan(1e-3);
            assertThat(probe.means[5]).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"cosine-32", "mdct-256", "mdft-64", "tree", "octave", "bark-24"})
    void aCriticallySampledBankTakesTheGainsBandByBand(String preset) {
        Probe probe = new Probe(layout -> new GroupGains(layout, 20, 6000), 0.5f, 0.5f, 0.1f);
        Engine engine = engine(preset, Kernel.AUTO, probe);
        assertThat(levelDb(engine.render(tone(1100, 1), tone(16_100, 1))[0])).isCloseTo(-6, within(0.1));
        assertThat(10 * Math.log10(probe.means[1])).isCloseTo(0, within(1.0));
        assertThat(10 * Math.log10(probe.sideMeans[2])).isCloseTo(0, within(1.0));
        assertThat(levelDb(engine.render(tone(16_100, 1), tone(0, 0))[0])).isCloseTo(-20, within(0.1));
    }

    @Test
    void newGroupsMakeNoGarbageOnceOthersAreWarm() {
        Bank bank = Banks.preset("live");
        StreamSettings settings = StreamSettings.of(RATE, 1).withSideChannels(1);
        Function<SubbandLayout, GroupGains> octaves = layout -> new GroupGains(layout, Scale.OCTAVE);
        new Engine(bank, settings, new Probe(octaves)).warmUp();
        Random random = new Random(1);
        float[][] noise = {Floats.of(LENGTH, n -> random.nextFloat() - 0.5)};
        float[][] out = new float[1][LENGTH];

        Await.until("a new hook's first sound makes no garbage", () -> {
            Engine engine = new Engine(bank, settings, new Probe(octaves));
            long before = Allocations.ofThisThread();
            engine.process(noise, out, 0, LENGTH);
            return Allocations.ofThisThread() == before;
        });
    }

    @Test
    void scalesHaveTheirPublishedEdges() {
        Probe octaves = new Probe(layout -> new GroupGains(layout, Scale.OCTAVE));
        engine("live-1ms", Kernel.AUTO, octaves);
        assertThat(IntStream.range(0, octaves.groups.count()).mapToLong(g -> Math.round(octaves.groups.lowHz(g))))
                .containsExactly(0L, 88L, 177L, 354L, 707L, 1414L, 2828L, 5657L, 11_314L);
        Probe bark = new Probe(layout -> new GroupGains(layout, Scale.BARK, 450, 1000));
        engine("live", Kernel.AUTO, bark);
        assertThat(IntStream.range(0, bark.groups.count()).mapToLong(g -> Math.round(bark.groups.lowHz(g))))
                .containsExactly(0L, 450L, 509L, 631L, 765L, 915L, 1000L);
    }

    @ParameterizedTest
    @CsvSource({"OCTAVE, AUTO", "ERB, SCALAR"})
    void movingGainsGiveTheSameBitsAtAnyBlockSize(Scale scale, Kernel kernel) {
        Random random = new Random(1);
        float[][] noise = {Floats.of(9600, n -> random.nextGaussian())};
        Engine engine = engine("live", kernel, new Probe(layout -> new GroupGains(layout, scale)));
        float[][] whole = new float[1][9600];
        engine.process(noise, noise, whole, 0, 9600);
        for (int block : new int[] {1, 75, 480}) {
            float[][] cut = new float[1][9600];
            engine.reset();
            for (int n = 0; n < 9600; n += block) {
                engine.process(noise, noise, cut, n, block);
            }
            assertThat(cut[0]).isEqualTo(whole[0]);
        }
    }

    @Test
    void edgesThatDoNotRiseAreRefused() {
        for (double[] edges : new double[][] {{0}, {500, 200}, {100, Double.NaN}}) {
            assertThatThrownBy(() -> engine("live", Kernel.AUTO, new Probe(layout -> new GroupGains(layout, edges))))
                    .hasMessageContaining("edges must rise");
        }
    }
}
