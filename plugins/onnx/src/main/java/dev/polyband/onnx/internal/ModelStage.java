package dev.polyband.onnx.internal;

import dev.polyband.AudioStage;
import dev.polyband.Subbands;
import java.util.Arrays;

/** Runs a model on each channel's frames. What lies above the model's bins gets the gain that their highest quarter got. */
final class ModelStage implements AudioStage {
    /** The latest frame of input, and the sum of the frames of output, whose first hop is complete. */
    private static final class Channel {
        final Inference inference;
        final float[] frame;
        final float[] sum;

        Channel(Model model, int size) {
            inference = new Inference(model);
            frame = new float[size];
            sum = new float[size];
        }
    }

    private final Framing framing;
    private final Channel[] channels;
    private final float[] given;
    private final float[] taken;
    private int samplesInHop;

    ModelStage(Model model, Framing framing, int count) {
        this.framing = framing;
        channels = new Channel[count];
        Arrays.setAll(channels, c -> new Channel(model, framing.size));
        given = new float[2 * model.bins];
        taken = new float[2 * model.bins];
    }

    @Override
    public void process(Subbands block) {
        for (int at = 0; at < block.frames(); ) {
            int count = Math.min(block.frames() - at, framing.hop - samplesInHop);
            for (int c = 0; c < channels.length; c++) {
                float[] audio = AudioStage.samples(block, c);
                System.arraycopy(audio, at, channels[c].frame, framing.size - framing.hop + samplesInHop, count);
                System.arraycopy(channels[c].sum, samplesInHop, audio, at, count);
                if (samplesInHop + count == framing.hop) {
                    treat(channels[c]);
                }
            }
            at += count;
            samplesInHop = (samplesInHop + count) % framing.hop;
        }
    }

    private void treat(Channel channel) {
        framing.analyze(channel.frame, given);
        channel.inference.run(given, taken);
        // The whole frame passes at this gain, so the bins carry only what differs from that.
        float gain = (float) Math.min(1, Math.sqrt(highPower(taken) / highPower(given)));
        for (int i = 0; i < taken.length; i++) {
            taken[i] -= gain * given[i];
        }
        advance(channel.sum);
        framing.synthesize(taken, channel.frame, gain, channel.sum);
        advance(channel.frame);
    }

    private double highPower(float[] spectrum) {
        double power = Double.MIN_NORMAL;
        for (int i = 2 * (3 * framing.bins / 4); i < 2 * framing.bins; i++) {
            power += (double) spectrum[i] * spectrum[i];
        }
        return power;
    }

    private void advance(float[] samples) {
        System.arraycopy(samples, framing.hop, samples, 0, framing.size - framing.hop);
        Arrays.fill(samples, framing.size - framing.hop, framing.size, 0);
    }

    @Override
    public int latencySamples() {
        return framing.size;
    }

    @Override
    public void reset() {
        for (Channel channel : channels) {
            channel.inference.reset();
            Arrays.fill(channel.frame, 0);
            Arrays.fill(channel.sum, 0);
        }
        samplesInHop = 0;
    }
}
