package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.polyband.io.Banks;
import dev.polyband.modulated.ModulatedBank;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EngineTest {
    /** A hook with state, which advances by frame as hooks must: each band's gain follows its own level. */
    private static final class Leveller implements SubbandProcessor {
        private float[][] levels;
        private float[] scratch;

        @Override
        public void prepare(SubbandLayout layout) {
            levels = new float[layout.channels()][layout.bands().size()];
            scratch = new float[layout.bands().size()];
        }

        @Override
        public void process(Subbands block) {
            for (int channel = 0; channel < block.channels(); channel++) {
                for (int frame = 0; frame < block.frames(); frame++) {
                    block.powers(channel, frame, scratch);
                    for (int k = 0; k < scratch.length; k++) {
                        levels[channel][k] += 0.1f * (scratch[k] - levels[channel][k]);
                        scratch[k] = 1 / (1 + levels[channel][k]);
                    }
                    block.scale(channel, frame, scratch);
                }
            }
        }

        @Override
        public void reset() {
            for (float[] channel : levels) {
                Arrays.fill(channel, 0);
            }
        }
    }

    /** One shape for each way through the kernels. */
    static Stream<Arguments> banks() {
        return Stream.of(
                        Banks.preset("cosine-32"),
                        Banks.preset("default"),
                        Banks.preset("live"),
                        Signals.randomBank(3, 1, 40, 22),
                        Signals.randomBank(12, 1, 192, 191),
                        Signals.randomBank(31, 2, 300, 200),
                        Signals.randomBank(48, 1, 768, 767),
                        Signals.randomBank(80, 1, 900, 707),
                        Signals.randomBank(512, 1, 2048, 2047),
                        Signals.randomBank(600, 1, 2400, 2399),
                        Signals.randomBank(601, 2, 2400, 2000),
                        Banks.preset("mdft-64"),
                        Banks.preset("octave"),
                        Banks.preset("bark-24"),
                        Signals.allpassOctaves(),
                        Signals.randomPartition(6, 3, 2))
                .flatMap(bank -> Stream.of(Arguments.of(bank, Kernel.VECTOR), Arguments.of(bank, Kernel.SCALAR)));
    }

    @ParameterizedTest
    @MethodSource("banks")
    void outputDoesNotDependOnHowTheInputIsCut(Bank bank, Kernel kernel) {
        int length = 3 * bank.delaySamples() + 40 * bank.bandCount();
        float[][] input = Signals.noise(2, length, 1);
        StreamSettings settings = Signals.settings(2, kernel);
        float[][] whole = new float[2][length];
        new Engine(bank, settings.withMaxBlock(length), new Leveller()).process(input, whole, 0, length);
        assertThat(whole[1][length - 1]).isNotZero();

        Random random = new Random(2);
        Engine engine = new Engine(bank, settings, new Leveller());
        for (int size : new int[] {1, 7, bank.bandCount(), 1000, -1}) {
            float[][] cut = {input[0].clone(), input[1].clone()};
            for (int at = 0; at < length; ) {
                int count = Math.min(length - at, size > 0 ? size : random.nextInt(1 << random.nextInt(14)));
                engine.process(cut, cut, at, count);
                at += count;
                if (size == 1 && at == length / 2) {
                    System.gc(); // It moves the arrays, and the streams then move their floats within them.
                }
            }
            assertThat(Arrays.deepEquals(cut, whole)).as("blocks of %d", size).isTrue();
            engine.reset();
        }
    }

    @Test
    void theLiveBankAllocatesNothingAfterWarmUp() {
        allocatesNothingAfterWarmUp(Banks.preset("live"), Kernel.AUTO);
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("banks")
    void allocatesNothingAfterWarmUp(Bank bank, Kernel kernel) {
        Engine engine = new Engine(bank, Signals.settings(2, kernel), new Leveller(), block -> block.scale(1, 0.5f));
        engine.warmUp();
        float[][] input = Signals.noise(2, 8192, 3);
        float[][] output = new float[2][8192];
        int[] sizes = IntStream.concat(IntStream.of(256, 256, 8192, 1, 7), new Random(4).ints(200, 0, 8192))
                .toArray();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long threadsStarted = threads.getTotalStartedThreadCount();

        int dirtyBlocks = 0;
        long start = threads.getCurrentThreadAllocatedBytes();
        for (int size : sizes) {
            long before = threads.getCurrentThreadAllocatedBytes();
            engine.process(input, output, 0, size);
            dirtyBlocks += threads.getCurrentThreadAllocatedBytes() == before ? 0 : 1;
        }
        engine.reset();
        long allocated = threads.getCurrentThreadAllocatedBytes() - start;

        // The JVM allocates a class's string literals once, in whichever block makes that class hot.
        assertThat(dirtyBlocks).isLessThanOrEqualTo(3);
        assertThat(allocated).isLessThan(1000);
        assertThat(threads.getTotalStartedThreadCount()).isEqualTo(threadsStarted);
    }

    /** Short tests run the Vector API's plain Java, and not the processor's instructions. */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"cosine-32", "live", "default", "mdft-64", "octave", "bark-24"})
    void compiledKernelsGiveWhatTheScalarOnesGive(String preset) {
        Bank bank = Banks.preset(preset);
        Engine engine = new Engine(bank, Signals.settings(2, Kernel.VECTOR), new Leveller());
        engine.warmUp();
        float[][] noise = Signals.noise(2, 20_000, 3);
        float[][] expected = new Engine(bank, Signals.settings(2, Kernel.SCALAR), new Leveller()).render(noise);
        assertThat(Signals.snrDb(expected[1], engine.render(noise)[1])).isGreaterThan(110);
    }

    @ParameterizedTest
    @ValueSource(ints = {4096, 4093})
    void largeTransformsStayOnTheCallingThread(int bands) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long started = threads.getTotalStartedThreadCount();
        float[][] audio = Signals.noise(1, 3 * bands, 1);
        new Engine(Signals.randomBank(bands, 2, 100, 99), Signals.settings(1, Kernel.SCALAR)).process(audio);
        assertThat(threads.getTotalStartedThreadCount()).isEqualTo(started);
    }

    @ParameterizedTest
    @CsvSource({"cosine-32, 1", "cosine-32, 100", "default, 1000", "live, 7", "live, 128"})
    void anImpulseLeavesAtTheStatedLatency(String preset, int block) {
        Engine engine =
                new Engine(Banks.preset(preset), StreamSettings.of(48_000, 1).withMaxBlock(block));
        for (int at : new int[] {0, 13}) {
            float[] audio = new float[2 * engine.latencySamples()];
            audio[at] = 1;
            engine.reset();
            engine.process(audio);
            float[] expected = new float[audio.length];
            expected[at + engine.latencySamples()] = 1;
            assertThat(Signals.worstDifference(expected, audio)).isLessThanOrEqualTo(1e-4f);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "default, 100",
        "cosine-32, 100",
        "live, 80",
        "oversampled-128, 100",
        "oversampled-256, 100",
        "oversampled-1024, 100"
    })
    void presetsReturnNoise(String preset, double leastSnrDb) {
        float[][] noise = Signals.noise(1, 60_000, 5);
        float[][] back = new Engine(Banks.preset(preset), StreamSettings.of(48_000, 1)).render(noise);
        assertThat(Signals.snrDb(noise[0], back[0])).isGreaterThan(leastSnrDb);
    }

    @Test
    void flushReturnsTheTail() {
        float[] noise = Signals.noise(1, 151, 6)[0];
        Engine engine = new Engine(Banks.preset("cosine-32"), StreamSettings.of(48_000, 1));
        float[][] audio = {Arrays.copyOf(noise, 151 + 511)};
        Arrays.fill(audio[0], 151, 151 + 511, 9); // Must not be taken for input.
        engine.process(audio, audio, 0, 151);
        engine.flush(audio, 151);
        assertThat(Signals.worstDifference(noise, Arrays.copyOfRange(audio[0], 511, 151 + 511)))
                .isLessThanOrEqualTo(1e-5f);
    }

    @Test
    void channelsAreIndependent() {
        float[][] audio = Signals.noise(5, 3000, 7);
        Arrays.fill(audio[1], 0);
        Bank bank = Banks.preset("live");
        float[][] together = new Engine(bank, StreamSettings.of(48_000, 5), new Leveller()).render(audio);
        for (int channel = 0; channel < 5; channel++) {
            float[][] alone = new Engine(bank, StreamSettings.of(48_000, 1), new Leveller()).render(audio[channel]);
            assertThat(together[channel]).isEqualTo(alone[0]);
        }
        assertThat(Signals.worstDifference(new float[3000], together[1])).isLessThanOrEqualTo(0f);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cosine-32", "live", "oversampled-128"})
    void aFullScaleSineAtABandsCenterReadsZeroDbfsThere(String preset) {
        Bank bank = Banks.preset(preset);
        Analyzer analyzer = bank.analyzer(StreamSettings.of(48_000, 1).withMaxBlock(8192));
        for (int band : new int[] {1, 10, bank.bandCount() - 2}) {
            analyzer.reset();
            double hz = analyzer.layout().bands().get(band).centerHz();
            Subbands block = analyzer.analyze(new float[][] {Signals.sine(hz / 48_000, 8192)}, 0, 8192);
            float[] powers = new float[bank.bandCount()];
            double[] mean = new double[bank.bandCount()];
            for (int frame = block.frames() - 8; frame < block.frames(); frame++) {
                block.powers(0, frame, powers);
                Arrays.setAll(mean, k -> mean[k] + powers[k] / 8);
            }
            assertThat(10 * Math.log10(mean[band])).isCloseTo(0, within(0.1));
            assertThat(Arrays.stream(mean).max().orElseThrow()).isEqualTo(mean[band]);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, VECTOR", "2, VECTOR", "1, SCALAR", "2, SCALAR"})
    void bulkOperationsAgreeWithTheBandView(int oversampling, Kernel kernel) {
        Subbands block = Signals.randomBank(21, oversampling, 50, 49)
                .analyzer(Signals.settings(2, kernel))
                .analyze(Signals.noise(2, 100, 8), 0, 100);
        float[] gains = Signals.noise(1, 21, 9)[0];
        float[][] before = new float[21][];
        Arrays.setAll(before, k ->
                new float[] {block.samples(1, k).real(3), block.samples(1, k).imag(3)});
        block.scale(gains);
        block.scale(20, 4);
        block.scale(0, 3, gains); // Another channel.
        block.scale(1, 2, gains); // Another frame.
        for (int k = 0; k < 21; k++) {
            float extra = k == 20 ? 4 : 1;
            assertThat(block.samples(1, k).real(3)).isCloseTo(before[k][0] * gains[k] * extra, within(0f));
            assertThat(block.samples(1, k).imag(3)).isCloseTo(before[k][1] * gains[k] * extra, within(0f));
        }
        assertThatThrownBy(() -> block.samples(0, 0).real(block.frames()))
                .isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> block.scale(new float[20])).hasMessageContaining("21 values");
    }

    @Test
    void oneKernelSynthesizesWhatTheOtherAnalyzed() {
        Bank bank = Signals.randomBank(10, 2, 60, 59);
        float[][] input = Signals.noise(1, 500, 10);
        float[][] mixed = new float[1][500];
        Subbands block = bank.analyzer(Signals.settings(1, Kernel.VECTOR)).analyze(input, 0, 500);
        bank.synthesizer(Signals.settings(1, Kernel.SCALAR)).synthesize(block, mixed, 0);
        new Engine(bank, Signals.settings(1, Kernel.SCALAR)).process(input);
        assertThat(Signals.snrDb(input[0], mixed[0])).isGreaterThan(120);
    }

    @Test
    void misuseIsNamed() {
        Bank bank = Banks.preset("cosine-32");
        StreamSettings mono = StreamSettings.of(48_000, 1);
        float[][] audio = new float[1][100];
        Analyzer analyzer = bank.analyzer(mono);
        analyzer.analyze(audio, 0, 5);
        Subbands second = analyzer.analyze(audio, 5, 50);
        assertThatThrownBy(() -> bank.synthesizer(mono).synthesize(second, audio, 0))
                .hasMessageContaining("out of step");
        assertThatThrownBy(() -> Banks.preset("live").synthesizer(mono).synthesize(second, audio, 0))
                .hasMessageContaining("not this synthesizer's");
        assertThatThrownBy(() -> new Engine(bank, mono).process(new float[2][10]))
                .hasMessageContaining("1 channels, but got 2");
        assertThatThrownBy(() -> ModulatedBank.cosine(4097, new double[8], 7)).hasMessageContaining("from 2 to 4096");
        assertThatThrownBy(() -> ModulatedBank.oversampled(3, 4, new double[8], 7))
                .hasMessageContaining("even number");
        assertThatThrownBy(() -> ModulatedBank.cosine(2, new double[] {1, Double.NaN}, 1))
                .hasMessageContaining("tap 1");
    }
}
