package dev.polyband.formats.internal.flac;

import dev.polyband.formats.internal.PacketDecoder;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A FLAC stream, held to its frames' numbers, its stated length and its MD5. */
public final class FlacDecoder extends PacketDecoder {
    /** No frame is smaller, which bounds the audio that damaged bytes can have held. */
    private static final int SMALLEST_FRAME = 10;

    private final FlacMetadata stream;
    private final FrameSource frames;
    private final FlacFrame frame;
    private final SampleMd5 signature;
    private final float[][] audio;
    private long lastNumber = -1;
    private int lastLength;
    private long decoded;
    private long places;
    private boolean signatureDiffers;

    public FlacDecoder(FlacMetadata stream, FrameSource frames) {
        this.stream = stream;
        this.frames = frames;
        frame = new FlacFrame(stream);
        signature = new SampleMd5(stream.bits);
        audio = new float[stream.info.channels()][0];
    }

    @Override
    public AudioInfo info() {
        return stream.info;
    }

    @Override
    public long statedFrames() {
        return stream.total == 0 ? -1 : stream.total;
    }

    @Override
    public Tags tags() {
        return stream.tags;
    }

    @Override
    protected boolean next() throws IOException {
        long skippedBefore = frames.bytesSkipped();
        if (!frames.next(frame)) {
            signatureDiffers =
                    !Arrays.equals(stream.md5, new byte[16]) && !Arrays.equals(stream.md5, signature.finish());
            return false;
        }
        if (frame.rate != stream.info.sampleRateHz() || frame.channels != audio.length || frame.bits != stream.bits) {
            throw change(
                    describe(stream.info.sampleRateHz(), audio.length, stream.bits),
                    describe(frame.rate, frame.channels, frame.bits));
        }
        bridge(frames.bytesSkipped() - skippedBefore);
        signature.add(frame.samples, audio.length, frame.length);
        float scale = Math.scalb(1f, 1 - stream.bits);
        for (int channel = 0; channel < audio.length; channel++) {
            float[] out = audio[channel].length < frame.length ? new float[frame.length] : audio[channel];
            long[] values = frame.samples[channel];
            for (int n = 0; n < frame.length; n++) {
                out[n] = scale * (float) (int) values[n];
            }
            audio[channel] = out;
        }
        decoded += frame.length;
        give(audio, 0, frame.length);
        return true;
    }

    private static String describe(int rate, int channels, int bits) {
        return channels + " ch of " + bits + " bits at " + rate + " Hz";
    }

    /** Counts a break in the numbers, and fills it. Old encoders count samples without saying so. */
    private void bridge(long skippedBytes) {
        boolean follows = lastNumber < 0 || frame.number == lastNumber + 1 || frame.number == lastNumber + lastLength;
        if (!follows || skippedBytes > 0) {
            places++;
            int usualLength = Math.max(lastLength, frame.length);
            long lost = frame.countsSamples
                    ? frame.number - Math.max(0, lastNumber) - lastLength
                    : (frame.number - lastNumber - 1) * usualLength;
            if (lost > 0 && lost <= (skippedBytes / SMALLEST_FRAME + 1) * usualLength) {
                giveSilence(lost);
                decoded += lost;
            }
        }
        lastNumber = frame.number;
        lastLength = frame.length;
    }

    @Override
    public List<String> damage() {
        List<String> damage = new ArrayList<>(frames.damage());
        if (places > 0) {
            damage.add(damagedIn(places));
        }
        if (stream.total > 0 && decoded > stream.total) {
            damage.add("holds more than the " + stream.total + " frames that it states");
        }
        if (signatureDiffers && damage.isEmpty() && decoded >= stream.total) {
            damage.add("does not match the MD5 checksum that it states");
        }
        return damage;
    }
}
