import dev.polyband.*;
import dev.polyband.plugin.*;
import java.util.*;
import java.util.function.Consumer;

/** Turns down each band that stands out from the half octave around it, as a ringing room or a whistle does. */
public class Deresonate implements Plugin {
    private static final double SMOOTHING_SECONDS = 0.1;
    private static final double SPARED_DB = 6; // Noise stands out this far by chance.

    public String summary() {
        return "Suppresses resonances.";
    }

    public List<Parameter> parameters() {
        return List.of(Parameter.number("depth", Unit.DB, 0, 40, 12, "The deepest cut.")
                .moving());
    }

    public double widestBandHz(Settings settings) {
        return 100; // so that `live` takes a fine bank too
    }

    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Moving depth = settings.moving("depth");
        int bands = layout.bands().size();
        double pull = 1 - Math.exp(-1 / (SMOOTHING_SECONDS * layout.frameRateHz()));
        double[][] powers = new double[layout.channels()][bands];
        double[] dbSums = new double[bands + 1]; // of the bands below each
        float[] values = new float[bands];
        return new SubbandProcessor() {
            public void process(Subbands block) {
                for (int frame = 0; frame < block.frames(); frame++) {
                    double deepest = depth.at(block, frame);
                    for (int channel = 0; channel < block.channels(); channel++) {
                        double[] power = powers[channel];
                        block.powers(channel, frame, values);
                        for (int k = 0; k < bands; k++) {
                            power[k] += pull * (values[k] + 1e-20 - power[k]);
                            dbSums[k + 1] = dbSums[k] + 10 * Math.log10(power[k]);
                        }
                        for (int k = 0; k < bands; k++) {
                            // As far down as up, so that a slope is no peak.
                            int reach = Math.min(Math.max(8, k / 6), Math.min(k, bands - 1 - k));
                            double around = (dbSums[k + reach + 1] - dbSums[k - reach]) / (2 * reach + 1);
                            double excess = dbSums[k + 1] - dbSums[k] - around - SPARED_DB;
                            values[k] = excess <= 0 ? 1 : (float) Math.pow(10, -Math.min(excess, deepest) / 20);
                        }
                        block.scale(channel, frame, values);
                    }
                }
            }

            public void reset() {
                for (double[] power : powers) Arrays.fill(power, 0);
            }
        };
    }
}
