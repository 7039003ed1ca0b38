package dev.polyband.coding;

import dev.polyband.coding.internal.Tally;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * How far a file is from its reference. docs/coding.md defines the figures.
 *
 * <pre>{@code
 * Comparison comparison = Comparison.of(Path.of("take.wav"), Path.of("coded.wav"));
 * System.out.println(comparison.overall().nmrDb());
 * }</pre>
 *
 * @param lag by how many samples the test is late
 * @param frames the reference's length in samples a channel; where the test has nothing, it counts as silence
 * @param bands the same figures for each critical band
 * @param warnings a line for each kind of damage in the files
 */
public record Comparison(int lag, long frames, Figures overall, List<Figures> bands, List<String> warnings) {
    /** The figures of a range of frequencies. Decibels are at most 200. */
    public record Figures(
            double lowHz, double highHz, double snrDb, double segmentalSnrDb, double nmrDb, double disturbedShare) {
        private static Figures of(Tally tally) {
            return new Figures(
                    tally.lowHz,
                    tally.highHz,
                    tally.snrDb(),
                    tally.segmentalSnrDb(),
                    tally.nmrDb(),
                    tally.disturbedShare());
        }
    }

    /** Aligns two files of the same rate and channels, and compares them by the standard model, in constant memory. */
    public static Comparison of(Path reference, Path test) throws IOException {
        return of(reference, test, MaskingModel.standard());
    }

    /** The same with a model of one's own. */
    public static Comparison of(Path reference, Path test, MaskingModel model) throws IOException {
        try (AudioReader first = AudioReader.open(reference);
                AudioReader second = AudioReader.open(test)) {
            Function<AudioInfo, String> format = info -> info.channels() + " ch at " + info.sampleRateHz() + " Hz";
            if (!format.apply(first.info()).equals(format.apply(second.info()))) {
                throw new IOException(reference + " has " + format.apply(first.info()) + ", but " + test + " has "
                        + format.apply(second.info()) + "; convert one");
            }
            Comparer comparer = new Comparer(first.info(), model);
            comparer.run(first, second);
            return new Comparison(
                    comparer.lag(),
                    comparer.frames(),
                    Figures.of(comparer.overall()),
                    comparer.bands().stream().map(Figures::of).toList(),
                    Stream.concat(first.warnings().stream(), second.warnings().stream())
                            .toList());
        }
    }
}
