import dev.polyband.*;
import dev.polyband.plugin.*;
import java.util.*;
import java.util.function.Consumer;

/** Smears each band's power over time, so that attacks swell and notes hang on at their pitch. */
public class Blur implements Plugin {
    public String summary() {
        return "Blurs the spectrum in time.";
    }

    public List<Parameter> parameters() {
        return List.of(Parameter.number("time", Unit.MS, 1, 5000, 300, "The time constant.")
                .moving());
    }

    public double widestBandHz(Settings settings) {
        return 100; // so that `live` takes a fine bank too
    }

    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        if (!layout.isOversampled()) throw new IllegalArgumentException("it needs an oversampled bank");
        Moving time = settings.moving("time");
        int bands = layout.bands().size();
        Smear[] smears = new Smear[layout.channels() * bands];
        Arrays.setAll(smears, i -> new Smear());
        float[] re = new float[bands], im = new float[bands];
        return new SubbandProcessor() {
            public void process(Subbands block) {
                for (int frame = 0; frame < block.frames(); frame++) {
                    double pull = 1 - Math.exp(-1000 / (time.at(block, frame) * layout.frameRateHz()));
                    for (int channel = 0; channel < block.channels(); channel++) {
                        block.read(channel, frame, re, im);
                        for (int k = 0; k < bands; k++) smears[channel * bands + k].blur(re, im, k, pull);
                        block.write(channel, frame, re, im);
                    }
                }
            }

            public double holdSeconds() {
                return time.most() / 1000;
            }

            public void reset() {
                for (Smear smear : smears) smear.reset();
            }
        };
    }

    /** One band. Its phase follows the input, and once that has gone, turns on as it did. */
    private static class Smear {
        double power, inRe, inIm, turnRe, turnIm, outRe, outIm;

        void blur(float[] re, float[] im, int k, double pull) {
            double heard = re[k] * re[k] + im[k] * im[k];
            power += pull * (heard - power);
            double lead = heard > 0.9 * power ? 1 : 0; // The end of a note would only disturb the phase.
            turnRe += lead * pull * (re[k] * inRe + im[k] * inIm - turnRe);
            turnIm += lead * pull * (im[k] * inRe - re[k] * inIm - turnIm);
            inRe = re[k];
            inIm = im[k];
            double unit = 1 / Math.sqrt(turnRe * turnRe + turnIm * turnIm + 1e-100);
            double x = lead * inRe + unit * (outRe * turnRe - outIm * turnIm);
            double y = lead * inIm + unit * (outRe * turnIm + outIm * turnRe);
            double scale = Math.sqrt(power / (x * x + y * y + 1e-100));
            outRe = scale * x;
            outIm = scale * y;
            if (power < 1e-25) reset();
            re[k] = (float) outRe;
            im[k] = (float) outIm;
        }

        void reset() {
            power = inRe = inIm = turnRe = turnIm = outRe = outIm = 0;
        }
    }
}
