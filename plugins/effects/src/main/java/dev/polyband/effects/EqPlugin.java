package dev.polyband.effects;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The effect {@code eq}. */
public final class EqPlugin implements Plugin {
    private static final double TOLERANCE_DB = 0.5;

    public EqPlugin() {}

    @Override
    public String name() {
        return "eq";
    }

    @Override
    public String summary() {
        return "Follows a curve, straight between its points over log frequency and level past the ends.";
    }

    @Override
    public String example() {
        return "eq:100=-6,1k=0,8k=3";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.curve(-Levels.MAX_DB, Levels.MAX_DB, "A point of the curve."));
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        CurveFit fit = new CurveFit(new Curve(settings.points()), layout);
        CurveFit.Miss worst = fit.worstMiss(settings.number("from"), settings.number("to"));
        if (Math.abs(worst.db()) > TOLERANCE_DB) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "the curve is finer than this bank can resolve, and is missed by %.1f dB at %.0f Hz; use more bands",
                    Math.abs(worst.db()),
                    worst.hz()));
        }
        return new BandGains(fit.gains());
    }
}
