package dev.polyband.design.modulated;

import dev.polyband.design.DesignException;
import dev.polyband.design.Objective;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.modulated.Problem;
import dev.polyband.design.internal.modulated.Solver;
import dev.polyband.design.internal.modulated.Spacing;
import dev.polyband.modulated.ModulatedBank;
import java.util.List;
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
    /** How the prototype is found. */
    public enum Method {
        /** Constrained optimisation of the stopband. */
        OPTIMAL(Solver.OPTIMAL),
        /** The same under Nguyen's 2M-th band condition: no distortion at all, and linear phase. */
        NGUYEN(Solver.NGUYEN),
        /** Argenti and Del Re's reweighted eigenfilter: quick, linear phase, and with no say over the errors. */
        EIGENFILTER(Solver.EIGENFILTER);

        private final Solver solver;

        Method(Solver solver) {
            this.solver = solver;
        }
    }

    private final Request request;
    private Consumer<String> progress = line -> {};

    private ModulatedDesign(Spacing spacing) {
        request = new Request(spacing);
    }

    /** Starts a request for a critically sampled bank of 2 to 4096 real bands. */
    public static ModulatedDesign cosine(int bandCount) {
        return new ModulatedDesign(Spacing.cosine(bandCount));
    }

    /** Starts a request for a bank of 2 to 4096 complex bands, oversampled 2 or 4 times. */
    public static ModulatedDesign oversampled(int bandCount, int oversampling) {
        return new ModulatedDesign(Spacing.oversampled(bandCount, oversampling));
    }

    /** Sets the prototype's length. */
    public ModulatedDesign length(int taps) {
        request.length = taps;
        return this;
    }

    /** Sets the bank's delay. One less than the length gives linear phase, and less than that a low-delay bank. */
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

    public ModulatedDesign method(Method method) {
        request.method = method.solver;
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
        Problem problem = request.searchesLength() ? LengthSearch.shortest(request, this::solve) : request.problem();
        double[] taps = solve(problem);
        List<String> misses = problem.limits().misses(problem.measure(taps));
        if (!misses.isEmpty()) {
            throw new DesignException(
                    "the closest design, of " + problem.shape().length() + " taps, has " + String.join(", and ", misses)
                            + "; " + request.remedy());
        }
        return problem.shape().bank(taps).withRequest(request.options());
    }

    private double[] solve(Problem problem) {
        return request.method.solve(problem, progress);
    }
}
