package dev.polyband.design;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.twochannel.FormFilters;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The coefficients that a bank runs on, or was factored into, as named arrays: far fewer than its filters have taps. */
final class Parts {
    /** The names under which a request lists a form's coefficients. In a cosine bank, each ends in its phase. */
    private static final Pattern FORM = Pattern.compile("(lattice|linear-phase-lattice|lifting-mix)(-\\d+)?");

    private Parts() {}

    /** Returns each part's form and arrays in one table. A tree's names start with their level, which also has a delay. */
    static Map<String, Object> flat(Bank bank) {
        Map<String, Object> table = new LinkedHashMap<>();
        List<Map<String, Object>> parts = of(bank);
        for (int level = 0; level < parts.size(); level++) {
            String prefix = bank instanceof TreeBank ? "level" + level + "_" : "";
            parts.get(level).forEach((name, value) -> table.put(prefix + name, value));
        }
        table.remove("delay");
        return table;
    }

    /** Returns a band's decimation and filters, and for a complex or shifted one, its shift and imaginary parts. */
    static Map<String, Object> band(Band band, BandFilters filters) {
        Map<String, Object> table = new LinkedHashMap<>();
        table.put("decimation", band.decimation());
        table.put("analysis", filters.analysis());
        table.put("synthesis", filters.synthesis());
        if (band.complex() || filters.shift() != 0) {
            table.put("shift", filters.shift());
            table.put("analysisImag", filters.analysisImag());
            table.put("synthesisImag", filters.synthesisImag());
        }
        return table;
    }

    /** Returns one part for each level of a tree, one for a two-channel or modulated bank, and none for a nonuniform one. */
    static List<Map<String, Object>> of(Bank bank) {
        if (bank instanceof TreeBank tree) {
            return tree.levels().stream().flatMap(level -> of(level).stream()).toList();
        }
        Map<String, Object> part = new LinkedHashMap<>();
        if (bank instanceof TwoChannelBank pair) {
            part.put("form", Options.word(pair.form()));
            part.put("delay", pair.delaySamples());
            part.putAll(pair.coefficients());
            addForms(pair, part, phase -> pair.filters(0).analysis());
        } else if ((bank instanceof MdftBank mdft ? mdft.cosine() : bank) instanceof ModulatedBank modulated) {
            part.put("form", "polyphase");
            part.put("delay", modulated.delaySamples());
            part.put("prototype", modulated.prototype());
            if (modulated.hasTwoPrototypes()) {
                part.put("synthesisPrototype", modulated.synthesisPrototype());
            }
            addForms(modulated, part, phase -> FormFilters.phase(modulated, phase));
        }
        return part.isEmpty() ? List.of() : List.of(part);
    }

    /** A file may have been edited, so each form must still give the {@code lowpass} filter of its phase. */
    private static void addForms(Bank bank, Map<String, Object> arrays, IntFunction<double[]> lowpass) {
        for (String key : bank.request().keySet()) {
            Matcher name = FORM.matcher(key);
            if (name.matches()) {
                String phase = Objects.requireNonNullElse(name.group(2), "");
                double[] own = lowpass.apply(phase.isEmpty() ? 0 : -Integer.parseInt(phase));
                double[] rebuilt = read(name.group(1), bank.request(), phase, arrays);
                Options.refuseIf(
                        !(Vectors.distanceButForSign(own, rebuilt) < 1e-9),
                        "the request's " + key
                                + " does not give this bank's filters; design the bank again, or remove that entry");
            }
        }
    }

    /** Adds a form's arrays, and returns its lowpass filter; no taps if the request is damaged. */
    private static double[] read(String form, Map<String, String> request, String phase, Map<String, Object> arrays) {
        Function<String, double[]> numbers = name -> Pattern.compile("[,:]")
                .splitAsStream(request.getOrDefault(name + phase, ""))
                .filter(text -> !text.isEmpty())
                .mapToDouble(Double::parseDouble)
                .toArray();
        BiConsumer<String, double[]> add = (name, values) -> arrays.put(name + phase.replace("-", ""), values);
        try {
            double[] values = numbers.apply(form);
            List<Double> list = Arrays.stream(values).boxed().toList();
            if (form.equals("lattice")) {
                add.accept("lattice", values);
                return FormFilters.lattice(list);
            }
            if (form.equals("linear-phase-lattice")) {
                double[] gain = numbers.apply("lattice-gain");
                add.accept("linearPhaseLattice", values);
                add.accept("latticeGain", gain);
                return Vectors.scaled(FormFilters.linearPhaseLattice(list, 1), gain[0]);
            }
            double[] delays = numbers.apply("lifting-delays");
            double[] steps = numbers.apply("lifting-steps");
            add.accept("liftingMix", values);
            add.accept("liftingDelays", delays);
            add.accept("liftingTargets", Vectors.of(steps.length / 3, s -> steps[3 * s]));
            add.accept("liftingLags", Vectors.of(steps.length / 3, s -> steps[3 * s + 1]));
            add.accept("liftingGains", Vectors.of(steps.length / 3, s -> steps[3 * s + 2]));
            return FormFilters.lifting(list, (int) delays[0], (int) delays[1], steps)[0];
        } catch (IllegalArgumentException | IndexOutOfBoundsException damaged) {
            return new double[0];
        }
    }
}
