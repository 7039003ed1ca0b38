package dev.polyband.design.twochannel;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.twochannel.FormFilters;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * An exact FIR bank as lifting steps, which are exact whatever their gains. The two signals start as a mix of {@code x[2m]} and
 * {@code x[2m − 1]}, each with a delay of its own. The steps follow, and one factor restores the gain.
 *
 * @param mix the weights of those two samples in the lowpass signal, and then in the highpass one
 */
public record Lifting(List<Double> mix, int lowDelay, int highDelay, List<Step> steps) {
    private static final double NEGLIGIBLE = 1e-12;

    /** Adds the other signal, times the gain and {@code lag} samples late, to the lowpass signal (0) or the highpass one (1). */
    public record Step(int target, int lag, double gain) {}

    public Lifting {
        mix = List.copyOf(mix);
        steps = List.copyOf(steps);
    }

    /**
     * Factors an exact FIR bank by Euclid's algorithm. While the polyphase determinant is a single term, the filters' first
     * or last pairs of taps are proportional, so a step can remove one from the longer filter. The smallest gain goes first.
     */
    public static Lifting of(TwoChannelBank bank) {
        Options.refuseIf(bank.form() != TwoChannelBank.Form.FIR, "only an FIR bank has a lifting form of this kind");
        double[][] h = {bank.filters(0).analysis(), bank.filters(1).analysis()};
        int[] first = new int[2];
        int[] last = new int[2];
        for (int i = 0; i < 2; i++) {
            h[i] = Arrays.copyOf(h[i], (h[i].length + 1) & -2);
            last[i] = h[i].length / 2 - 1;
        }
        int centre = bank.delaySamples() / 2;
        Deque<Step> steps = new ArrayDeque<>();
        while (true) {
            for (int i = 0; i < 2; i++) {
                while (first[i] < last[i] && Fourier.power(h[i], first[i]) < NEGLIGIBLE * NEGLIGIBLE) {
                    first[i]++;
                }
                while (first[i] < last[i] && Fourier.power(h[i], last[i]) < NEGLIGIBLE * NEGLIGIBLE) {
                    last[i]--;
                }
            }
            Step best = null;
            boolean atFirst = false;
            for (int i = 0; i < 2; i++) {
                for (int[] end : List.of(first, last)) {
                    if (last[i] - first[i] >= Math.max(1, last[1 - i] - first[1 - i]) && end[0] + end[1] != centre) {
                        int own = 2 * end[i];
                        int other = 2 * end[1 - i];
                        double gain = (h[i][own] * h[1 - i][other] + h[i][own + 1] * h[1 - i][other + 1])
                                / Fourier.power(h[1 - i], end[1 - i]);
                        if (best == null || Math.abs(gain) < Math.abs(best.gain)) {
                            best = new Step(i, end[i] - end[1 - i], gain);
                            atFirst = end[i] == first[i];
                        }
                    }
                }
            }
            if (best == null) {
                break;
            }
            int i = best.target;
            for (int n = 2 * first[1 - i]; n < 2 * last[1 - i] + 2; n++) {
                h[i][n + 2 * best.lag] -= best.gain * h[1 - i][n];
            }
            first[i] += atFirst ? 1 : 0;
            last[i] -= atFirst ? 0 : 1;
            steps.addFirst(best);
        }
        Lifting lifting = new Lifting(
                List.of(h[0][2 * first[0]], h[0][2 * first[0] + 1], h[1][2 * first[1]], h[1][2 * first[1] + 1]),
                first[0],
                first[1],
                List.copyOf(steps));
        Options.refuseIf(
                first[0] + first[1] != centre
                        || !(Math.abs(lifting.determinant()) > 0)
                        || !Forms.agree(lifting.bank(), bank),
                "only an exact bank of modest length has a lifting form");
        return lifting;
    }

    private double determinant() {
        return mix.get(0) * mix.get(3) - mix.get(1) * mix.get(2);
    }

    /** Rounds each weight and gain to a multiple of {@code 2^−bits}. */
    public Lifting quantized(int bits) {
        return new Lifting(
                mix.stream().map(weight -> Forms.round(weight, bits)).toList(),
                lowDelay,
                highDelay,
                steps.stream()
                        .map(step -> new Step(step.target, step.lag, Forms.round(step.gain, bits)))
                        .toList());
    }

    /** Returns the bank, whose request lists the coefficients. */
    public TwoChannelBank bank() {
        Options.refuseIf(determinant() == 0, "the lifting form's mix has become singular; allow more bits");
        double[] numbers = steps.stream()
                .flatMapToDouble(step -> DoubleStream.of(step.target, step.lag, step.gain))
                .toArray();
        double[][] h = FormFilters.lifting(mix, lowDelay, highDelay, numbers);
        return TwoChannelBank.fir(h[0], h[1], 2 * (lowDelay + highDelay) + 1)
                .withRequest(new Options()
                        .with("lifting-mix", Forms.text(mix))
                        .with("lifting-delays", lowDelay + "," + highDelay)
                        .with(
                                "lifting-steps",
                                steps.stream()
                                        .map(s -> s.target + ":" + s.lag + ":" + Numbers.text(s.gain))
                                        .collect(Collectors.joining(",")))
                        .table());
    }

    /**
     * Returns the bank that runs these steps from integers to integers, as {@link TwoChannelBank#integerLifting} describes. The
     * mix becomes three or four more steps.
     */
    public TwoChannelBank integerBank() {
        List<Step> all = new ArrayList<>();
        // Steps keep the determinant at 1, so the highpass signal changes its sign where the mix would.
        double sign = Math.signum(determinant());
        Options.refuseIf(sign == 0, "the lifting form's mix has become singular; allow more bits");
        double factor = 1 / Math.sqrt(Math.abs(determinant()));
        double[] m = Vectors.of(4, i -> factor * (i < 2 ? 1 : sign) * mix.get(i));
        double first = Math.abs(m[2]) < 0.5 ? Math.copySign(1, -m[2] * m[3]) : 0; // Keeps the pivot away from zero.
        double corner = m[0] - first * m[1];
        double pivot = m[2] - first * m[3];
        all.add(new Step(1, 0, first));
        all.add(new Step(0, 0, (m[3] - 1) / pivot));
        all.add(new Step(1, 0, pivot));
        all.add(new Step(0, 0, (corner - 1) / pivot));
        int mixing = all.size();
        steps.forEach(step -> all.add(new Step(step.target, step.lag, sign * step.gain)));
        all.addAll(List.of(new Step(0, 0, 0), new Step(1, 0, 0))); // These pay the delays that are left.

        // A step may read ahead in the other signal, so each delay is put off until a step needs it.
        int[] owed = {0, 0};
        int[] delays = new int[all.size()];
        int[] lags = new int[all.size()];
        for (int s = 0; s < all.size(); s++) {
            if (s == mixing) {
                owed = new int[] {lowDelay, highDelay};
            }
            Step step = all.get(s);
            int arrival = s >= all.size() - 2 ? 0 : step.lag + owed[1 - step.target];
            int left = Math.min(owed[step.target], arrival);
            delays[s] = owed[step.target] - left;
            lags[s] = arrival - left;
            owed[step.target] = left;
        }
        return TwoChannelBank.integerLifting(
                all.stream().mapToInt(Step::target).toArray(),
                delays,
                lags,
                all.stream().mapToDouble(Step::gain).toArray());
    }
}
