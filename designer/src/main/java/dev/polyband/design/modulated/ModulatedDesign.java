package dev.polyband.design.modulated;

import dev.polyband.design.DesignException;
import dev.polyband.design.Objective;
import dev.polyband.design.internal.LengthSearch;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.filters.Surveys;
import dev.polyband.design.internal.modulated.Eigenfilter;
import dev.polyband.design.internal.modulated.Limits;
import dev.polyband.design.internal.modulated.OptimalPrototype;
import dev.polyband.design.internal.modulated.Problem;
import dev.polyband.design.internal.modulated.PrototypeFigures;
import dev.polyband.design.internal.modulated.Shape;
import dev.polyband.design.internal.modulated.TwoPrototypes;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.design.internal.report.Survey;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.modulated.ModulatedBank;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * A request for a cosine-modulated or oversampled bank. Only the band count is needed; docs/designer.md gives the
 * defaults. Frequencies are fractions of π, and limits are amplitudes unless their name says dB.
 *
 * <pre>{@code
 * ModulatedBank bank = ModulatedDesign.cosine(8).attenuationDb(80).design();
 * Banks.write(bank, Path.of("bank.json"));
 * }</pre>
 */
public final class ModulatedDesign {

    /** Looser limits are worth some 40 dB of stopband at most. */
    private static final double MOST_GAINED = 100;

    private final Request request;
    private Consumer<String> progress = line -> {};

    private ModulatedDesign(int bands, int oversampling) {
        request = new Request(bands, oversampling);
    }

    /** Starts a request for a critically sampled bank of 2 to 4096 real bands. */
    public static ModulatedDesign cosine(int bandCount) {
        return new ModulatedDesign(bandCount, 1);
    }

    /** Starts a request for the cosine bank that {@link dev.polyband.modulated.MdftBank#of} turns into one of an even size. */
    public static ModulatedDesign forMdft(int size) {
        Options.refuseIf(size % 2 != 0 || size < 4, "an MDFT's size must be even, and at least 4, not " + size);
        ModulatedDesign design = cosine(size / 2);
        design.request.forMdft = true;
        return design;
    }

    /** Starts a request for a bank of 2 to 4096 complex bands, oversampled 2 or 4 times. */
    public static ModulatedDesign oversampled(int bandCount, int oversampling) {
        return new ModulatedDesign(bandCount, Shape.checkedOversampling(bandCount, oversampling));
    }

    /** Sets the prototype's length. */
    public ModulatedDesign length(int taps) {
        request.length = taps;
        return this;
    }

    /** Gives a cosine bank's synthesis filters a prototype of their own, of this length. */
    public ModulatedDesign synthesisLength(int taps) {
        request.synthesisLength = taps;
        return this;
    }

    /**
     * Sets the bank's delay. One less than the length gives linear phase, less than that a low-delay bank, and more than that
     * such a bank reversed in time.
     */
    public ModulatedDesign delay(int samples) {
        request.delay = samples;
        return this;
    }

    /** Sets where the stopband starts. */
    public ModulatedDesign edge(double fractionOfPi) {
        request.edge = fractionOfPi;
        return this;
    }

    /** Adds a stopband that lasts until the next one. Its weight multiplies the squared response. */
    public ModulatedDesign stopband(double fromFractionOfPi, double weight) {
        if (!(weight >= 1e-12 && weight <= 1e12)) {
            throw new IllegalArgumentException("a stopband's weight must be from 1e-12 to 1e12, not " + weight);
        }
        request.stopbands.put(fromFractionOfPi, weight);
        return this;
    }

    /** Demands a stopband attenuation. Without a length, the designer finds the shortest bank that has it. */
    public ModulatedDesign attenuationDb(double db) {
        request.attenuationDb = Options.within("the attenuation in dB", db, 10, 160);
        return this;
    }

    public ModulatedDesign method(PrototypeMethod method) {
        request.method = method;
        return this;
    }

    public ModulatedDesign minimize(Objective objective) {
        request.objective = objective;
        return this;
    }

    /** Limits how far the unaliased response may be from a pure delay. */
    public ModulatedDesign maxDistortion(double amplitude) {
        request.maxDistortion = Options.within("the distortion limit", amplitude, 0, 0.5);
        return this;
    }

    /** Limits each aliasing term. */
    public ModulatedDesign maxAlias(double amplitude) {
        request.maxAlias = Options.within("the aliasing limit", amplitude, 0, 1);
        return this;
    }

    /** Limits the stopband, relative to the gain at 0. It is {@link #attenuationDb} as an amplitude. */
    public ModulatedDesign maxPeak(double amplitude) {
        request.maxPeak = Options.within("the peak limit", amplitude, 1e-8, 1);
        return this;
    }

    /** Limits how far the prototype may rise above its gain at 0, as low-delay ones do. */
    public ModulatedDesign maxOvershootDb(double db) {
        request.maxOvershootDb = Options.within("the overshoot limit in dB", db, 0.01, 60);
        return this;
    }

    /** Limits how far a low-delay cosine bank's outer bands may be from their nominal gain at 0 and at π. */
    public ModulatedDesign maxTiltDb(double db) {
        request.maxTiltDb = Options.within("the tilt limit in dB", db, 0.01, 60);
        return this;
    }

    /** Demands exact reconstruction. */
    public ModulatedDesign perfect() {
        request.perfect = true;
        return this;
    }

    /** Sets who hears, on the designing thread, a line after each stage. */
    public ModulatedDesign progress(Consumer<String> listener) {
        progress = listener;
        return this;
    }

    /**
     * Designs the bank, and measures it against the request.
     *
     * @throws IllegalArgumentException if the options are out of range or contradict each other
     * @throws DesignException if no bank that meets them was found
     */
    public ModulatedBank design() {
        request.check();
        request.balancedDistortion = null;
        if (request.balancesDistortion()) {
            request.balancedDistortion =
                    DefaultDistortion.of(request, request.problem().shape().length());
        }
        Problem problem = request.searchesLength() ? shortest() : request.problem();
        if (request.synthesisLength != null) {
            return withTwoPrototypes(problem, request.synthesisLength);
        }
        double[] taps = request.wantsWindow() ? Windows.sine(request.bands).prototype() : solve(problem);
        PrototypeFigures figures = problem.measure(taps);
        for (Problem looser : request.yielding(problem.shape().length())) {
            if (!problem.limits().misses(figures).isEmpty()
                    && !looser.equals(problem)
                    && figures.stopbandPeak() < MOST_GAINED * request.peakLimit()) {
                problem = looser;
                taps = solve(problem);
                figures = problem.measure(taps);
            }
        }
        List<String> misses = problem.limits().misses(figures);
        if (!misses.isEmpty()) {
            throw refusal(problem, misses);
        }
        Shape shape = problem.shape();
        ModulatedBank bank = request.isReversed()
                ? new Shape(
                                shape.bands(),
                                shape.oversampling(),
                                shape.length(),
                                2 * (shape.length() - 1) - shape.delay())
                        .bank(Polynomials.reverse(taps))
                : shape.bank(taps);
        return bank.withRequest(request.options());
    }

    /** Odd lengths do worse, and a large bank's taps count for little. Past three times a fixed delay, they no longer help. */
    private Problem shortest() {
        int most = request.delay == null ? request.longest() : Math.min(request.longest(), 3 * request.shortest());
        double db = -Vectors.db(request.peakLimit());
        return new LengthSearch(request.shortest(), most, 2 * Math.max(1, request.bands / 32), db, 0)
                .run(request.usualLength() * db / 100, request::problem, problem -> {
                    PrototypeFigures figures = problem.measure(solve(problem.withGoal(Goal.PROBE)));
                    double over = db + Vectors.db(figures.stopbandPeak() / OptimalPrototype.GRID_MARGIN);
                    return problem.limits().misses(figures).isEmpty() ? over : Math.max(over, 0.1);
                });
    }

    private ModulatedBank withTwoPrototypes(Problem problem, int synthesisLength) {
        Limits given = new Limits(
                Objects.requireNonNullElse(request.maxDistortion, 1.0),
                Objects.requireNonNullElse(request.maxAlias, 1.0),
                request.peakLimit());
        List<String> misses = List.of();
        for (Problem looser : request.yielding(problem.shape().length())) {
            ModulatedBank bank = TwoPrototypes.design(looser, synthesisLength).withRequest(request.options());
            Survey measured = Surveys.of(bank);
            misses = given.misses(
                    Vectors.fromDb(measured.weakerStopbandDb()), measured.get("distortion"), measured.get("alias"));
            if (misses.isEmpty()) {
                return bank;
            }
            if (Vectors.fromDb(measured.weakerStopbandDb()) > MOST_GAINED * request.peakLimit()) {
                break;
            }
        }
        throw refusal(problem, misses);
    }

    private DesignException refusal(Problem problem, List<String> misses) {
        return new DesignException("the closest design, of " + problem.shape().length() + " taps, has "
                + String.join(", and ", misses) + "; " + request.remedy());
    }

    private double[] solve(Problem problem) {
        return request.method == PrototypeMethod.EIGENFILTER
                ? Eigenfilter.design(problem.shape(), progress)
                : OptimalPrototype.design(problem, progress);
    }
}
