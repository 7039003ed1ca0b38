package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The conformance items of ITU-R BS.1387-1, which are not part of the project. docs/performance.md tells how to run this. */
class PeaqConformanceCheck {
    /** The distortion indices of Tables 22 and 23. */
    @ParameterizedTest
    @CsvSource(textBlock = """
        acodsna,  1.304,  1.632
        bcodtri,  1.949,  2.000
        ccodsax,  0.048,  0.567
        ecodsmg,  1.731,  1.594
        fcodsb1,  0.677,  1.039
        fcodtr1,  1.419,  1.555
        fcodtr2, -0.045,  0.162
        fcodtr3, -0.715, -0.783
        gcodcla,  1.781,  1.457
        icodsna, -3.029, -2.510
        kcodsme,  3.093,  2.765
        lcodhrp,  1.041,  1.538
        lcodpip,  1.973,  2.149
        mcodcla, -0.436,  0.430
        ncodsfe,  3.135,  3.163
        scodclv,  1.689,  1.972
        """)
    void theIndexIsNearTheStandards(String item, double basic, double advanced) throws IOException {
        Path folder = Path.of(System.getProperty("peaq.items"));
        Assumptions.assumeTrue(Files.exists(folder.resolve(item + ".wav")));
        float[][] reference = Sounds.read(folder.resolve(item.replace("cod", "ref") + ".wav"));
        float[][] test = Sounds.read(folder.resolve(item + ".wav"));
        double basicMiss = Peaq.basic(reference, test, Sounds.RATE).di() - basic;
        double advancedMiss = Peaq.advanced(reference, test, Sounds.RATE).di() - advanced;
        System.out.printf("%s: basic %+.4f, advanced %+.4f%n", item, basicMiss, advancedMiss);

        assertThat(basicMiss).isCloseTo(0, within(0.15));
        assertThat(advancedMiss).isCloseTo(0, within(0.55));
    }
}
