package dev.polyband.design.modulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.design.DesignException;
import dev.polyband.design.Inspection;
import dev.polyband.design.Objective;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.modulated.ModulatedBank;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

class ModulatedDesignTest {
    /** Returns the SNR of seeded white noise through the running engine. */
    static double runningSnrDb(Bank bank) {
        Random random = new Random(1);
        float[] noise = new float[Math.max(100_000, 30 * bank.delaySamples())];
        for (int n = 0; n < noise.length; n++) {
            noise[n] = random.nextFloat() - 0.5f;
        }
        float[] back = new Engine(bank, StreamSettings.of(48_000, 1).withKernel(Kernel.SCALAR)).render(noise)[0];
        double signal = 0;
        double error = 0;
        for (int n = 0; n < noise.length; n++) {
            signal += Math.pow(noise[n], 2);
            error += Math.pow(back[n] - noise[n], 2);
        }
        return 10 * Math.log10(signal / error);
    }

    /** Returns |Σ h[n]·exp(−jπfn)|, term by term. */
    private static double gain(double[] h, double f) {
        return Math.hypot(
                IntStream.range(0, h.length)
                        .mapToDouble(n -> h[n] * Math.cos(Math.PI * f * n))
                        .sum(),
                IntStream.range(0, h.length)
                        .mapToDouble(n -> h[n] * Math.sin(Math.PI * f * n))
                        .sum());
    }

    private static double peakDb(ModulatedBank bank, double from, double to) {
        double[] h = bank.prototype();
        double peak = IntStream.rangeClosed(0, 3000)
                .mapToDouble(i -> gain(h, from + (to - from) * i / 3000))
                .max()
                .orElseThrow();
        return 20 * Math.log10(peak / gain(h, 0));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 5, 6, 12, 24, 31, 48, 211, 1024})
    void bandsAloneGiveAGoodBank(int bands) {
        ModulatedBank bank = ModulatedDesign.cosine(bands).design();
        assertThat(bank.prototype()).hasSize(16 * bands);
        assertThat(Inspection.of(bank).stopbandDb()).isLessThan(-94);
        assertThat(runningSnrDb(bank))
                .isGreaterThan(100)
                .isCloseTo(Inspection.of(bank).snrDb(), within(0.3));
    }

    static Stream<Arguments> randomShapes() {
        Random random = new Random(5);
        return IntStream.range(0, 24).mapToObj(i -> {
            int oversampling = 1 << (i % 3);
            int bands = oversampling == 4 ? 2 + 2 * random.nextInt(7) : 2 + random.nextInt(13);
            int length = 4 * bands + random.nextInt(10 * bands);
            int delay = random.nextBoolean() ? length - 1 : length / 2 + random.nextInt(length / 2);
            return Arguments.of(bands, oversampling, length, delay);
        });
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("randomShapes")
    void anyShapeReachesItsPrintedSnr(int bands, int oversampling, int length, int delay) {
        ModulatedDesign design =
                oversampling == 1 ? ModulatedDesign.cosine(bands) : ModulatedDesign.oversampled(bands, oversampling);
        ModulatedBank bank = design.length(length).delay(delay).design();
        double printed = Inspection.of(bank).snrDb();
        assertThat(printed).isGreaterThan(60);
        assertThat(Math.min(120, runningSnrDb(bank))).isCloseTo(Math.min(120, printed), within(0.4));
    }

    @ParameterizedTest
    @CsvSource({"8, 128, 127", "8, 100, 99", "8, 96, 47", "5, 80, 79", "8, 129, 128", "7, 100, 55", "256, 4096, 4095"})
    void perfectMeansExact(int bands, int length, int delay) {
        ModulatedBank bank = ModulatedDesign.cosine(bands)
                .length(length)
                .delay(delay)
                .perfect()
                .design();
        assertThat(Inspection.of(bank).snrDb()).isGreaterThan(250);
        assertThat(runningSnrDb(bank)).isGreaterThan(125);
    }

    @Tag("slow")
    @Test
    void aLargeMinimaxBankKeepsItsStopband() {
        assertThat(Inspection.of(ModulatedDesign.cosine(512)
                                .minimize(Objective.PEAK)
                                .design())
                        .stopbandDb())
                .isLessThan(-95);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"8, 60", "16, 100", "3, 80"})
    void attenuationFindsTheShortestLength(int bands, double db) {
        ModulatedBank bank = ModulatedDesign.cosine(bands).attenuationDb(db).design();
        assertThat(peakDb(bank, 1.0 / bands, 1)).isLessThanOrEqualTo(-db);
        ModulatedDesign shorter = ModulatedDesign.cosine(bands)
                .attenuationDb(db)
                .length(bank.prototype().length - 2)
                .maxDistortion(Math.min(5e-4, Math.pow(10, -db / 20)))
                .maxAlias(Math.min(5e-4, Math.pow(10, -db / 20)) / 5);
        assertThatThrownBy(shorter::design)
                .isInstanceOf(DesignException.class)
                .hasMessageContainingAll("closest design", "stopband of -", "more taps");
    }

    @Tag("slow")
    @Test
    void aLargeBankNeedsAboutAsManyTapsABand() {
        ModulatedBank large = ModulatedDesign.cosine(256).attenuationDb(70).design();
        int small = ModulatedDesign.cosine(16).attenuationDb(70).design().prototype().length;
        assertThat(Inspection.of(large).stopbandDb()).isLessThanOrEqualTo(-70);
        assertThat(large.prototype().length / 16.0).isCloseTo(small, withinPercentage(8));
    }

    @Tag("slow")
    @Test
    void oversamplingBuysLessDelay() {
        int cosine = ModulatedDesign.cosine(16).attenuationDb(90).design().delaySamples();
        int twice =
                ModulatedDesign.oversampled(16, 2).attenuationDb(90).design().delaySamples();
        int fourTimes =
                ModulatedDesign.oversampled(16, 4).attenuationDb(90).design().delaySamples();
        assertThat(twice).isLessThan(cosine * 4 / 5);
        assertThat(fourTimes).isLessThan(cosine * 2 / 5);
    }

    /** Saramäki and Bregović give 0.62 dB and ±5.1 dB for this design. */
    @Test
    void lowDelayArtefactsAreMeasuredAndCanBeLimited() {
        ModulatedDesign design = ModulatedDesign.cosine(32)
                .length(384)
                .delay(255)
                .maxDistortion(1e-3)
                .maxAlias(1e-5);
        JsonObject free = JsonParser.parseString(Inspection.of(design.design()).toJson(48_000))
                .getAsJsonObject();
        assertThat(free.get("overshootDb").getAsDouble()).isCloseTo(0.62, within(0.03));
        assertThat(free.get("tiltDb").getAsDouble()).isCloseTo(5.1, within(0.1));

        assertThat(peakDb(design.maxOvershootDb(0.1).design(), 0, 1.0 / 32)).isBetween(0.08, 0.1);
        ModulatedBank level = design.maxTiltDb(0.5).design();
        double nominal = gain(level.prototype(), 0);
        assertThat(20 * Math.log10(gain(level.filters(0).analysis(), 0) / nominal))
                .isBetween(-0.5, 0.5);
        assertThat(20 * Math.log10(gain(level.filters(31).analysis(), 1) / nominal))
                .isBetween(-0.5, 0.5);
    }

    @ParameterizedTest
    @ValueSource(ints = {64, 65})
    void nguyensMethodGivesA2MthBandFilterAndWeighsStopbands(int length) {
        ModulatedBank bank = ModulatedDesign.cosine(4)
                .length(length)
                .method(PrototypeMethod.NGUYEN)
                .stopband(0.25, 1)
                .stopband(0.6, 100)
                .minimize(Objective.PEAK)
                .design();
        double[] h = bank.prototype();
        for (int lag = 0; lag < length; lag += 8) {
            int shift = lag;
            double correlation = IntStream.range(lag, length)
                    .mapToDouble(n -> h[n] * h[n - shift])
                    .sum();
            assertThat(correlation).isCloseTo(lag == 0 ? 0.5 : 0, within(1e-13));
        }
        assertThat(peakDb(bank, 0.25, 0.6) - peakDb(bank, 0.6, 1)).isCloseTo(20, within(0.3));
    }

    @Test
    void progressIsReportedAndTheRequestKept() {
        List<String> lines = new ArrayList<>();
        ModulatedBank bank = ModulatedDesign.oversampled(4, 2)
                .length(40)
                .maxDistortion(1e-4)
                .progress(lines::add)
                .design();
        assertThat(lines).anyMatch(line -> line.matches("40 taps, refining: stopband -\\d+\\.\\d dB"));
        assertThat(bank.request())
                .containsEntry("length", "40")
                .containsEntry("max-distortion", "1e-4")
                .containsEntry("edge", "0.325");
    }

    @Test
    void contradictionsAreRefused() {
        Map<String, ModulatedDesign> cases = Map.of(
                "from 16 to 512", ModulatedDesign.cosine(8).length(10),
                "from 7 to 119", ModulatedDesign.cosine(8).length(64).delay(120),
                "crossover", ModulatedDesign.cosine(8).edge(0.05),
                "drop one", ModulatedDesign.cosine(8).perfect().maxAlias(1e-3),
                "linear phase only",
                        ModulatedDesign.cosine(8)
                                .method(PrototypeMethod.NGUYEN)
                                .length(64)
                                .delay(31),
                "fixed target",
                        ModulatedDesign.cosine(8)
                                .method(PrototypeMethod.EIGENFILTER)
                                .perfect());
        cases.forEach((message, design) -> assertThatThrownBy(design::design)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message));
    }

    @Test
    void aDefaultLimitGivesWayToTheStopbandThatWasAskedFor() {
        assertThatThrownBy(
                        ModulatedDesign.cosine(4).length(32).attenuationDb(52).maxDistortion(5e-4)::design)
                .isInstanceOf(DesignException.class);
        assertThat(peakDb(ModulatedDesign.cosine(4).length(32).attenuationDb(52).design(), 0.25, 1))
                .isLessThanOrEqualTo(-52);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 5})
    void anExactBankOfOddBandsGainsFromEveryLength(int bands) {
        double[] peaks = IntStream.of(6, 10, 16)
                .mapToDouble(taps -> peakDb(
                        ModulatedDesign.cosine(bands)
                                .length(taps * bands)
                                .perfect()
                                .minimize(Objective.PEAK)
                                .design(),
                        1.0 / bands,
                        1))
                .toArray();
        assertThat(peaks[1]).isLessThan(peaks[0] - 2);
        assertThat(peaks[2]).isLessThan(peaks[1] - 2);
    }

    @Test
    void aDelayPastTheOrderIsALowDelayBankReversed() {
        ModulatedBank late =
                ModulatedDesign.cosine(4).length(40).delay(55).perfect().design();

        assertThat(late.prototype())
                .isEqualTo(Polynomials.reverse(ModulatedDesign.cosine(4)
                        .length(40)
                        .delay(23)
                        .perfect()
                        .design()
                        .prototype()));
        assertThat(Inspection.of(late).snrDb()).isGreaterThan(250);
    }

    @Test
    void theWindowsAreThoseOfTheirFormulas() {
        assertThat(Windows.sine(32).prototype()[5]).isCloseTo(Math.sin(Math.PI * 5.5 / 64) / 8, within(1e-15));

        assertThat(peakDb(Windows.sine(32), 20.0 / 32, 1)).isCloseTo(-66.3, within(0.1));
        assertThat(peakDb(Windows.kbd(32, 4), 20.0 / 32, 1)).isCloseTo(-92.5, within(0.1));
        assertThat(Inspection.of(Windows.kbd(7, 6)).snrDb()).isGreaterThan(280);
        assertThat(ModulatedDesign.cosine(32).length(64).design().prototype())
                .isEqualTo(Windows.sine(32).prototype());
    }
}
