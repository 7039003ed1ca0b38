package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.report.Check;
import dev.polyband.design.internal.report.Survey;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.modulated.ModulatedBank;
import java.util.function.DoubleUnaryOperator;

/** Measures a cosine or an oversampled bank. */
public final class ModulatedSurvey {
    private ModulatedSurvey() {}

    public static Survey of(ModulatedBank bank) {
        Shape shape = Shape.of(bank);
        double[] taps = bank.prototype();
        double edge = edge(bank);
        PrototypeFigures measured = PrototypeFigures.of(shape, taps, edge);
        DoubleUnaryOperator gainDb = bands ->
                Vectors.db(Polynomials.gain(taps, Math.PI * bands / shape.bands()) / Math.abs(Vectors.sum(taps)));
        String phase = Check.isSymmetric(bank) ? "linear phase" : "nonlinear phase";
        String sampling = bank.isOversampled()
                ? ", complex, oversampled " + shape.oversampling() + " times"
                : ", real, critically sampled";
        String far = shape.bands() < 24 ? "" : "Far stopband";
        return new Survey()
                .count("length", "Prototype", shape.length(), shape.length() + " taps, " + phase)
                .count("decimation", "Decimation", shape.decimation(), shape.decimation() + sampling)
                .count("oversampling", "", shape.oversampling(), "")
                .add("edge", "Stopband edge", edge, "%.4g pi")
                .bands(measured.stopbandPeak(), measured.overshootDb(), measured.spurious())
                .add("farStopbandDb", far, Vectors.db(measured.farPeak()), "%.1f dB from 20 bands away")
                .add("stopbandEnergy", "Stopband energy", measured.stopbandEnergy(), "%.2e")
                .add("crossoverDb", "Crossover", gainDb.applyAsDouble(0.5), "%.1f dB where bands meet")
                .add("overlapDb", "Overlap", gainDb.applyAsDouble(1), "%.1f dB at the next band's centre")
                .add("tiltDb", bank.isOversampled() ? "" : "Tilt", measured.tiltDb(), "%.2f dB at DC and Nyquist")
                .roundTrip(measured.distortion(), measured.alias(), measured.snrDb())
                .add("operationsPerSample", "Operations", operations(shape), "%.0f multiply-adds a sample, both ways")
                .plotted(() -> new ModulatedCharts(bank, edge, Vectors.db(measured.stopbandPeak())).all());
    }

    /** Only where the stopband starts comes from the request. */
    public static double edge(ModulatedBank bank) {
        return Options.stated(bank.request(), "edge", 0, 1, Shape.usualEdge(bank.bandCount(), bank.oversampling()));
    }

    /** The polyphase form with fast DCTs, of which a complex bank takes two; a kernel may prefer more, simpler work. */
    private static double operations(Shape shape) {
        double dct = shape.bands() * (Math.log(shape.bands()) / Math.log(2) / 2 + 1);
        return 2 * (shape.length() + (shape.oversampling() > 1 ? 2 : 1) * dct) / shape.decimation();
    }
}
