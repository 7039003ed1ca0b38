package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.report.Survey;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import java.util.List;
import java.util.stream.IntStream;

/** Measures a cosine or an oversampled bank. */
public final class ModulatedSurvey implements Survey {
    private final ModulatedBank bank;
    private final Shape shape;
    private final double edge;
    private final PrototypeFigures measured;

    public ModulatedSurvey(ModulatedBank bank) {
        this.bank = bank;
        shape = Shape.of(bank);
        edge = edge(bank);
        measured = PrototypeFigures.of(shape, bank.prototype(), edge);
    }

    /** Only where the stopband starts comes from the request. */
    public static double edge(ModulatedBank bank) {
        return Options.stated(bank.request(), "edge", 0, 1, Spacing.of(bank).usualEdge());
    }

    @Override
    public double stopbandDb() {
        return Vectors.db(measured.stopbandPeak());
    }

    @Override
    public double distortion() {
        return measured.distortion();
    }

    @Override
    public double alias() {
        return measured.alias();
    }

    @Override
    public double snrDb() {
        return measured.snrDb();
    }

    @Override
    public double spuriousDb() {
        return Vectors.db(measured.spurious());
    }

    @Override
    public List<Figure> figures() {
        double overlap = Vectors.db(Lowpass.relativeGain(bank.prototype(), 1.0 / shape.bands()));
        double crossover = Vectors.db(Lowpass.relativeGain(bank.prototype(), 0.5 / shape.bands()));
        String phase = isSymmetric() ? "linear phase" : "nonlinear phase";
        return List.of(
                new Figure("length", "Prototype", shape.length(), shape.length() + " taps, " + phase),
                new Figure("decimation", "Decimation", shape.decimation(), shape.decimation() + sampling()),
                new Figure("oversampling", "", shape.oversampling(), ""),
                Figure.of("edge", "Stopband edge", edge, "%.4g pi"),
                Figure.of("stopbandDb", "Stopband", stopbandDb(), "%.1f dB"),
                new Figure("stopbandPeak", "", measured.stopbandPeak(), ""),
                Figure.of(
                        "farStopbandDb",
                        shape.bands() < 24 ? "" : "Far stopband",
                        Vectors.db(measured.farPeak()),
                        "%.1f dB from 20 bands away"),
                Figure.of("stopbandEnergy", "Stopband energy", measured.stopbandEnergy(), "%.2e"),
                Figure.of("crossoverDb", "Crossover", crossover, "%.1f dB where bands meet"),
                Figure.of("overlapDb", "Overlap", overlap, "%.1f dB at the next band's centre"),
                new Figure("distortion", "Distortion", distortion(), Numbers.amplitude(distortion())),
                new Figure("alias", "Aliasing", alias(), Numbers.amplitude(alias())),
                Figure.of("snrDb", "Round trip", snrDb(), "%.1f dB SNR on white noise, in double"),
                Figure.of("spuriousDb", "Spurious", spuriousDb(), "%.1f dB at worst, with one band muted"),
                Figure.of("overshootDb", "Overshoot", measured.overshootDb(), "%.2f dB"),
                Figure.of("tiltDb", bank.isOversampled() ? "" : "Tilt", measured.tiltDb(), "%.2f dB at DC and Nyquist"),
                Figure.of("operationsPerSample", "Operations", operations(), "%.0f multiply-adds a sample, both ways"));
    }

    private String sampling() {
        return bank.isOversampled()
                ? ", complex, oversampled " + shape.oversampling() + " times"
                : ", real, critically sampled";
    }

    private boolean isSymmetric() {
        double[] taps = bank.prototype();
        double tolerance = 1e-9 * Vectors.maxAbs(taps);
        return IntStream.range(0, taps.length).allMatch(n -> {
            int mirror = shape.delay() - n;
            return Math.abs(taps[n] - (mirror >= 0 && mirror < taps.length ? taps[mirror] : 0)) <= tolerance;
        });
    }

    /** The polyphase form with fast DCTs, of which a complex bank takes two; a kernel may prefer more, simpler work. */
    private double operations() {
        double dct = shape.bands() * (Math.log(shape.bands()) / Math.log(2) / 2 + 1);
        return 2 * (shape.length() + (bank.isOversampled() ? 2 : 1) * dct) / shape.decimation();
    }

    @Override
    public double overshootDb() {
        return measured.overshootDb();
    }

    @Override
    public double tiltDb() {
        return isSymmetric() ? 0 : measured.tiltDb();
    }

    @Override
    public List<Chart> charts() {
        return new ModulatedCharts(bank, edge, stopbandDb()).all();
    }
}
