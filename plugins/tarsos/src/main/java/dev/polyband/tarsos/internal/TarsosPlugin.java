package dev.polyband.tarsos.internal;

import be.tarsos.dsp.AudioProcessor;
import dev.polyband.Decimals;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import dev.polyband.tarsos.TarsosHook;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The effect {@code tarsos}: a TarsosDSP processor, named by its class, on every band. */
public final class TarsosPlugin implements Plugin {
    private static final List<String> PACKAGES = List.of(
            "", "be.tarsos.dsp.", "be.tarsos.dsp.effects.", "be.tarsos.dsp.filters.", "be.tarsos.dsp.synthesis.");
    private static final Set<Class<?>> NUMBERS = Set.of(double.class, float.class, int.class);
    private static final String RATE = "rate";

    @Override
    public String name() {
        return "tarsos";
    }

    @Override
    public String summary() {
        return "Runs a TarsosDSP processor on each band, as a stream at the band's own rate.";
    }

    @Override
    public String example() {
        return "tarsos:processor=DelayEffect,args=0.2 0.5 rate";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.text("processor", "", "The name of its class."),
                Parameter.text("args", "", "Its constructor's numbers, between spaces; `rate` is the band's."),
                Parameter.number(
                        "buffer", Unit.NUMBER, 1, 4096, 1, "Band samples a call; more than 1 delays the sound."));
    }

    @Override
    public double bandWidthHz(Settings settings) {
        return 200;
    }

    @Override
    public void check(Settings settings) {
        make(constructor(settings), arguments(settings), 1000);
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Constructor<?> constructor = constructor(settings);
        List<String> arguments = arguments(settings);
        return TarsosHook.onAllBands(band -> make(constructor, arguments, band.rateHz()))
                .bufferSize((int) settings.number("buffer"));
    }

    private static List<String> arguments(Settings settings) {
        return Pattern.compile("[\\s;]+")
                .splitAsStream(settings.text("args"))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private static Constructor<?> constructor(Settings settings) {
        String name = settings.text("processor");
        int count = arguments(settings).size();
        return Arrays.stream(type(name).getConstructors())
                .filter(c -> c.getParameterCount() == count && NUMBERS.containsAll(List.of(c.getParameterTypes())))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException(name + " has no constructor that takes " + count + " numbers"));
    }

    private static Class<?> type(String name) {
        for (String prefix : PACKAGES) {
            try {
                Class<?> type = Class.forName(prefix + name, false, TarsosPlugin.class.getClassLoader());
                if (AudioProcessor.class.isAssignableFrom(type)) {
                    return type;
                }
            } catch (ClassNotFoundException | NoClassDefFoundError elsewhere) {
                // On to the next package.
            }
        }
        throw new IllegalArgumentException("'" + name + "' is not a TarsosDSP processor");
    }

    private static AudioProcessor make(Constructor<?> constructor, List<String> arguments, double rateHz) {
        Object[] values = new Object[arguments.size()];
        for (int i = 0; i < values.length; i++) {
            String word = arguments.get(i);
            double value = word.equals(RATE)
                    ? rateHz
                    : Decimals.parse(word)
                            .orElseThrow(() ->
                                    new IllegalArgumentException("'" + word + "' is neither a number nor `rate`"));
            if (constructor.getParameterTypes()[i] == int.class) {
                values[i] = (int) Math.round(value);
            } else if (constructor.getParameterTypes()[i] == float.class) {
                values[i] = (float) value;
            } else {
                values[i] = value;
            }
        }
        try {
            return (AudioProcessor) constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(
                    "the processor refuses its numbers: " + Objects.requireNonNullElse(e.getCause(), e), e);
        }
    }
}
