import dev.polyband.*;
import dev.polyband.plugin.*;
import java.util.*;
import java.util.function.Consumer;

/**
 * Squeezes the levels from 0 to 100 dB SPL into the range between an ear's threshold and 100 dB, octave by octave. A soft sound gets
 * most of the hearing loss as its gain, and a loud one none. It shows the principle, and is no medical device: start quietly.
 */
public class HearingAid implements Plugin {
    private static final double LOUD_DB = 100;
    private static final double SOFT_DB = 40; // Below this the gain stays, so that hiss is not raised further.
    private static final double RELEASE_SECONDS = 0.05;

    public String summary() {
        return "Makes up for the hearing loss of an audiogram.";
    }

    public String example() {
        return "hearing-aid:250=10,1k=20,4k=50,8k=60";
    }

    public List<Parameter> parameters() {
        return List.of(
                Parameter.curve(-10, 100, "The audiogram: the hearing loss at this frequency."),
                Parameter.number("full-scale", Unit.DB, 60, 130, 100, "The SPL of a full-scale sine.")
                        .moving());
    }

    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Moving fullScale = settings.moving("full-scale");
        GroupGains octaves = new GroupGains(layout, 177, 354, 707, 1414, 2828, 5657); // around 125 Hz to 8 kHz
        double[] losses = new double[octaves.count()];
        Arrays.setAll(losses, g -> Math.max(0, lossAt(125 << g, settings.points())));
        double release = Math.exp(-1 / (RELEASE_SECONDS * layout.frameRateHz()));
        double[][] peaks = new double[layout.channels()][losses.length];
        float[] values = new float[losses.length];
        return new SubbandProcessor() {
            public void process(Subbands block) {
                for (int frame = 0; frame < block.frames(); frame++) {
                    for (int channel = 0; channel < block.channels(); channel++) {
                        double[] peak = peaks[channel];
                        octaves.powers(block, channel, frame, values);
                        for (int g = 0; g < values.length; g++) {
                            peak[g] = Math.max(values[g] + 1e-20, release * peak[g]);
                            double spl = fullScale.at(block, frame) + 10 * Math.log10(peak[g]);
                            double softness = Math.max(0, 1 - Math.max(spl, SOFT_DB) / LOUD_DB);
                            values[g] = (float) Math.pow(10, losses[g] * softness / 20);
                        }
                        octaves.scale(block, channel, frame, values);
                    }
                }
            }

            public void reset() {
                octaves.reset();
                for (double[] peak : peaks) Arrays.fill(peak, 0);
            }
        };
    }

    /** Joins the points by straight lines, as an audiogram draws them. */
    private static double lossAt(double hz, NavigableMap<Double, Double> audiogram) {
        double low = Objects.requireNonNullElse(audiogram.floorKey(hz), audiogram.firstKey());
        double high = Objects.requireNonNullElse(audiogram.ceilingKey(hz), audiogram.lastKey());
        double part = low == high ? 0 : Math.log(hz / low) / Math.log(high / low);
        return audiogram.get(low) + part * (audiogram.get(high) - audiogram.get(low));
    }
}
