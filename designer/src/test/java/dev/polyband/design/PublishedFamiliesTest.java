package dev.polyband.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Scale;
import dev.polyband.StreamSettings;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.modulated.ModulatedDesign;
import dev.polyband.design.modulated.PrototypeImport;
import dev.polyband.design.nonuniform.NonuniformDesign;
import dev.polyband.design.twochannel.Lattice;
import dev.polyband.design.twochannel.Lifting;
import dev.polyband.design.twochannel.TwoChannelDesign;
import dev.polyband.design.twochannel.Wavelets;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.io.Banks;
import dev.polyband.modulated.MdftBank;
import dev.polyband.testing.Needs;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The two-channel, tree and nonuniform examples of the papers, designed from scratch and measured independently. */
class PublishedFamiliesTest {
    private static NonuniformDesign nonuniform(NonuniformDesign.Method method, String decimations) {
        return NonuniformDesign.of(
                method,
                Arrays.stream(decimations.split(",", -1))
                        .mapToInt(Integer::parseInt)
                        .toArray());
    }

    static Stream<Arguments> twoChannelRows() throws IOException {
        return Files.readAllLines(Needs.ROOT.resolve("testdata/two-channel-designs.tsv")).stream()
                .skip(1)
                .map(line -> Arguments.of((Object[]) line.split("\t", -1)));
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("twoChannelRows")
    void aTwoChannelDesignMatchesItsReference(String options, double energy, double attenuationDb, double distortion) {
        Bank bank = Requests.twoChannel(options + " --edge 0.586");

        double[] worst = new double[2];
        for (int band = 0; band < 2; band++) {
            double[] gains = gains(bank, band, band == 0 ? 0.586 : 0, band == 0 ? 1 : 0.414);
            worst[0] = Math.max(
                    worst[0], Arrays.stream(gains).map(g -> g * g).average().orElseThrow() * 0.414 * Math.PI);
            worst[1] = Math.max(worst[1], Arrays.stream(gains).max().orElseThrow());
        }
        assertThat(worst[0]).isLessThan(1.05 * energy);
        assertThat(-20 * Math.log10(worst[1])).isGreaterThan(attenuationDb - 0.5);
        assertThat(bank.delaySamples()).isEqualTo(31);
        assertThat(Impulses.through(bank, 2).distortion()).isLessThan(distortion + 1e-6);
    }

    /** At unit gain, between two fractions of π. */
    private static double[] gains(Bank bank, int band, double from, double to) {
        double[] taps = bank.filters(band).analysis();
        double scale = Math.sqrt(bank.bands(1).get(band).decimation());
        return IntStream.rangeClosed(0, 8000)
                .mapToDouble(i -> Polynomials.gain(taps, Math.PI * (from + (to - from) * i / 8000)) / scale)
                .toArray();
    }

    private static double stopbandDb(Bank bank, double transition) {
        List<Band> bands = bank.bands(2);
        return 20
                * Math.log10(IntStream.range(0, bands.size())
                        .boxed()
                        .flatMapToDouble(k -> DoubleStream.concat(
                                k == 0
                                        ? DoubleStream.empty()
                                        : Arrays.stream(
                                                gains(bank, k, 0, bands.get(k).lowHz() - transition / 2)),
                                k == bands.size() - 1
                                        ? DoubleStream.empty()
                                        : Arrays.stream(
                                                gains(bank, k, bands.get(k).highHz() + transition / 2, 1))))
                        .max()
                        .orElseThrow());
    }

    @Test
    void theAllpassPairOfOrderElevenGivesEightyDecibels() {
        TwoChannelBank bank = Requests.twoChannel("allpass --edge 0.586 --attenuation 80");
        assertThat(bank.coefficients().get("first"))
                .containsExactly(new double[] {0.05986828, 0.42496174, 0.87434306}, within(1e-8));
        assertThat(bank.coefficients().get("second"))
                .containsExactly(new double[] {0.21729787, 0.64585796}, within(1e-8));
        assertThat(stopbandDb(bank, 0.172)).isLessThan(-80);
    }

    @Tag("slow")
    @Test
    void theEightBandTreeHasOrdersThirteenElevenAndNine() {
        TreeBank tree = TreeBank.uniform(
                3,
                TwoChannelDesign.of(TwoChannelDesign.Type.ALLPASS)
                        .attenuationDb(60)
                        .designLevels(3, 0.05));
        assertThat(tree.levels())
                .extracting(pair -> 2
                                * pair.coefficients().values().stream()
                                        .mapToInt(a -> a.length)
                                        .sum()
                        + 1)
                .containsExactly(13, 11, 9);
        assertThat(stopbandDb(tree, 0.05)).isLessThan(-60);
    }

    @Test
    void delaysAreThePapers() {
        assertThat(TreeBank.octave(5, List.of(Requests.twoChannel("orthogonal --length 62 --minimize peak")))
                        .delaySamples())
                .isEqualTo(31 * 61);
        assertThat(MdftBank.of(ModulatedDesign.cosine(32).length(512).design()).delaySamples())
                .isEqualTo(511 + 32);
    }

    @Tag("slow")
    @Test
    void theRationalPairBeatsAnFirOneOfItsLength() {
        Bank rational = Requests.twoChannel("rational --length 22 --delay 19 --max-ripple 0.01");
        assertThat(Arrays.stream(gains(rational, 0, 0, 0.414))).allMatch(gain -> Math.abs(gain - 1) <= 0.01);
        assertThat(stopbandDb(rational, 0.172))
                .isLessThan(
                        stopbandDb(Requests.twoChannel("biorthogonal --length 22 --delay 19 --perfect"), 0.172) - 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2,6,3", "6,3,2"})
    void xiesExamplesAreBeatenFivefold(String decimations) {
        Bank bank = nonuniform(NonuniformDesign.Method.LINEAR_PHASE, decimations)
                .length(97)
                .transition(0.14)
                .design();
        Impulses measured = Impulses.through(bank, 6);
        assertThat(measured.ripple()).isLessThan(4.6e-4);
        assertThat(measured.totalAlias()).isLessThan(1.8e-4);
        assertThat(stopbandDb(bank, 0.14)).isLessThan(-69);
        for (int k = 0; k < 3; k++) {
            double[] taps = bank.filters(k).analysis();
            int sign = k == 1 ? -1 : 1;
            assertThat(IntStream.range(0, 97).filter(n -> taps[n] != sign * taps[96 - n]))
                    .isEmpty();
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            8,8,4,4,4                                                  | 128  | 8  | 4.6e-4  | -71.5
            64,64,64,64,64,64,64,64,32,32,32,32,16,16,16,16,8,8,8,8    | 1024 | 64 | 6.18e-4 | -98
            """)
    void argentisBanksAreBeaten(String decimations, int length, int period, double distortion, double aliasDb) {
        Impulses measured = Impulses.through(
                nonuniform(NonuniformDesign.Method.EIGENFILTER, decimations)
                        .length(length)
                        .design(),
                period);
        assertThat(measured.distortion()).isLessThan(distortion);
        assertThat(20 * Math.log10(measured.alias())).isLessThan(aliasDb);
    }

    /** Splits 1 into unit fractions at random, and shuffles them. */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void randomPartitionsReturnNoise(int seed) {
        Random random = new Random(1000L * seed);
        List<Integer> parts = new ArrayList<>(List.of(1));
        while (parts.size() < 3 + seed % 4) {
            Collections.sort(parts);
            int n = parts.remove(random.nextInt(Math.min(2, parts.size())));
            parts.addAll(
                    switch (random.nextInt(3)) {
                        case 0 -> List.of(n + 1, n * (n + 1));
                        case 1 -> List.of(2 * n, 2 * n);
                        default -> List.of(2 * n, 3 * n, 6 * n);
                    });
        }
        Collections.shuffle(parts, random);
        Bank bank = NonuniformDesign.of(
                        NonuniformDesign.Method.LINEAR_PHASE,
                        parts.stream().mapToInt(n -> n).toArray())
                .design();
        float[] noise = Floats.of(20_000, n -> random.nextGaussian());
        float[] out = new Engine(bank, StreamSettings.of(48_000, 1)).render(noise)[0];
        double signal = IntStream.range(0, noise.length)
                .mapToDouble(n -> Math.pow(noise[n], 2))
                .sum();
        double error = IntStream.range(0, noise.length)
                .mapToDouble(n -> Math.pow((double) out[n] - noise[n], 2))
                .sum();
        assertThat(10 * Math.log10(signal / error)).as("%s", parts).isGreaterThan(60);
    }

    @Test
    void aBarkLayoutHasBandsOfAboutOneBark() {
        assertThat(Banks.preset("bark-24").bands(48_000))
                .hasSize(24)
                .extracting(band -> Scale.BARK.position(band.highHz()) - Scale.BARK.position(band.lowHz()))
                .allMatch(width -> width > 0.5 && width < 1.7);
    }

    @Test
    void roundedFormsStayExactWhereRoundedTapsDoNot() {
        TwoChannelBank bank = Wavelets.named("db6");
        double[][] rounded = IntStream.range(0, 2)
                .mapToObj(k -> Arrays.stream(bank.filters(k).analysis())
                        .map(tap -> Math.rint(256 * tap) / 256)
                        .toArray())
                .toArray(double[][]::new);
        assertThat(Inspection.of(TwoChannelBank.fir(rounded[0], rounded[1], 11)).distortion())
                .isGreaterThan(1e-3);
        for (TwoChannelBank form : List.of(
                Lattice.of(bank).quantized(8).bank(),
                Lifting.of(bank).quantized(8).bank())) {
            assertThat(Impulses.through(form, 2).distortion()).isLessThan(1e-6);
            assertThat(Polynomials.gain(form.filters(0).analysis(), 0)).isCloseTo(Math.sqrt(2), within(0.05));
        }
    }

    @Test
    void theG722TableImportsAsAQmfBank() throws IOException {
        Bank bank = PrototypeImport.read(Needs.shared("data/prototypes/g722-qmf-24.txt"))
                .twoChannel();
        assertThat(bank.delaySamples()).isEqualTo(23);
        assertThat(Impulses.through(bank, 2).distortion()).isLessThan(2e-3);
    }

    @Test
    void theComplexEigenfilterBeatsThePapersFiveChannels() {
        Bank bank = nonuniform(NonuniformDesign.Method.COMPLEX_EIGENFILTER, "8,8,4,4,4")
                .length(128)
                .design();
        Impulses figures = Impulses.through(bank, 8);

        assertThat(figures.alias()).isLessThan(Math.pow(10, -100 / 20.0));
        assertThat(figures.distortion()).isLessThan(8e-4);
        assertThat(Inspection.of(bank).stopbandDb()).isLessThan(-105);
    }

    @Test
    void twoFiltersKeepTheirOwnLengthsAndEdges() {
        Bank bank = TwoChannelDesign.of(TwoChannelDesign.Type.BIORTHOGONAL)
                .length(12)
                .highpassLength(20)
                .edge(0.75)
                .highpassEdge(0.35)
                .passbandEdge(0.3)
                .maxRipple(0.02)
                .design();

        assertThat(bank.filters(0).analysis()).hasSize(12);
        assertThat(bank.filters(1).analysis()).hasSize(20);
        assertThat(Arrays.stream(gains(bank, 0, 0, 0.3))).allMatch(gain -> Math.abs(gain - 1) <= 0.02);
        assertThat(Arrays.stream(gains(bank, 1, 0.75, 1))).allMatch(gain -> Math.abs(gain - 1) <= 0.02);
        double peak = Math.max(Vectors.maxAbs(gains(bank, 0, 0.75, 1)), Vectors.maxAbs(gains(bank, 1, 0, 0.35)));
        assertThat(Vectors.db(peak))
                .isLessThan(-25)
                .isCloseTo(Inspection.of(bank).stopbandDb(), within(0.1));
    }

    @Test
    void theEqualiserStraightensTheAllpassPairsPhase() {
        Bank bank = TwoChannelDesign.of(TwoChannelDesign.Type.ALLPASS_EQUALIZED)
                .maxDistortion(1e-3)
                .design();

        assertThat(Impulses.through(bank, 2).distortion()).isBetween(5e-4, 1e-3);
    }
}
