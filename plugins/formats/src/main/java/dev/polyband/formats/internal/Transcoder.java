package dev.polyband.formats.internal;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.io.internal.ffmpeg.Program;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.Encoder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Has {@code ffmpeg} code the audio to a temporary file without tags, from which a format then makes its own. */
public final class Transcoder implements Encoder {
    private static final Set<String> COUNTED_IN_FRAMES = Set.of("LOOPSTART", "LOOPLENGTH", "TIME_REFERENCE");
    private static final int LFE = 0x8;
    private static final int FRONT_AND_LFE = 0xf;
    private static final int BACK = 0x30;
    private static final int SIDE = 0x600;

    /**
     * What to ask of {@code ffmpeg}.
     *
     * @param name the format's, for messages
     * @param rate the nearest that the format has
     * @param mask the layout that the format has for these channels, or 0 for any
     */
    public record Target(String name, int rate, int mask, List<String> options) {}

    /** Writes the coded audio to the sink, with its tags. */
    @FunctionalInterface
    public interface Finisher {
        void finish(Path coded, Tags tags, double seconds) throws IOException;
    }

    private final AudioInfo info;
    private final Tags tags;
    private final Finisher finisher;
    private final Path coded;
    private final Program ffmpeg;
    private final List<String> remarks = new ArrayList<>();
    private long bytes;

    public Transcoder(ByteSink sink, AudioInfo info, Tags tags, Target target, Finisher finisher) throws IOException {
        this.info = info;
        this.tags = atRate(tags, (double) target.rate / info.sampleRateHz());
        this.finisher = finisher;
        coded = sink.scratchFile();
        if (target.rate != info.sampleRateHz()) {
            remarks.add("was resampled to " + target.rate + " Hz, since " + target.name + " has no "
                    + info.sampleRateHz() + " Hz");
        }
        int mask = info.channelMask();
        int surroundsAtBack = (mask & BACK) == 0 && (mask & SIDE) == SIDE ? mask ^ SIDE ^ BACK : mask;
        if (info.channels() > 2 && mask != target.mask && surroundsAtBack != target.mask) {
            if ((target.mask & LFE) != 0 && (mask & FRONT_AND_LFE) != FRONT_AND_LFE) {
                if (mask != 0) {
                    throw new IllegalArgumentException(target.name
                            + " would keep only the bass of channel 4, which in this audio is no LFE; use WAV,"
                            + " AIFF or FLAC");
                }
                remarks.add("has " + target.name + "'s own speaker layout, in which channel 4 keeps only its bass");
            } else if (mask != 0) {
                remarks.add("has " + target.name + "'s own speaker layout, which is not the input's");
            }
        }
        List<String> command = new ArrayList<>(List.of("-y", "-f", rawFormat(info.encoding())));
        command.addAll(List.of("-ar", String.valueOf(info.sampleRateHz()), "-ac", String.valueOf(info.channels())));
        command.addAll(
                target.mask == 0 ? List.of() : List.of("-channel_layout", "0x" + Integer.toHexString(target.mask)));
        command.addAll(List.of("-i", "pipe:0", "-ar", String.valueOf(target.rate)));
        command.addAll(target.options);
        command.add("file:" + coded);
        try {
            ffmpeg = Program.ffmpeg(command);
        } catch (IOException e) {
            throw new IOException("install ffmpeg to write " + target.name + ", or name it .wav, .aiff or .flac", e);
        }
    }

    /** Returns the first of some ascending rates that is no lower than the audio's, or else the last. */
    public static int nearestRate(AudioInfo info, List<Integer> rates) {
        return rates.stream()
                .filter(rate -> rate >= info.sampleRateHz())
                .findFirst()
                .orElse(rates.get(rates.size() - 1));
    }

    private static String rawFormat(Encoding encoding) {
        return encoding.name().toLowerCase(Locale.ROOT) + (encoding == Encoding.U8 ? "" : "le");
    }

    private static Tags atRate(Tags tags, double ratio) {
        Tags.Builder scaled = Tags.builder();
        for (Tags.Field field : tags.fields()) {
            if (ratio != 1
                    && COUNTED_IN_FRAMES.contains(field.name())
                    && field.value().matches("\\d{1,15}")) {
                scaled.field(field.name(), String.valueOf(Math.round(Double.parseDouble(field.value()) * ratio)));
            }
        }
        return scaled.complete(tags).build();
    }

    /** Adds a remark of the format's own. */
    public Transcoder remark(String line) {
        remarks.add(line);
        return this;
    }

    @Override
    public void write(byte[] samples, int length) throws IOException {
        try {
            ffmpeg.input().write(samples, 0, length);
        } catch (IOException e) {
            throw ffmpeg.failure();
        }
        bytes += length;
    }

    @Override
    public void finish() throws IOException {
        if (bytes == 0) {
            throw new IOException("there is no audio to code; only WAV, AIFF and FLAC files can be empty");
        }
        try {
            ffmpeg.input().close();
        } catch (IOException e) {
            throw ffmpeg.failure();
        }
        if (!ffmpeg.succeeded() || !ffmpeg.complaint().isEmpty()) {
            throw ffmpeg.failure();
        }
        finisher.finish(coded, tags, 8.0 * bytes / info.encoding().bits() / info.channels() / info.sampleRateHz());
    }

    /** Copies the rest of a stream, or as much of it as is asked. */
    public static void copy(InputStream from, long count, ByteSink to) throws IOException {
        byte[] buffer = new byte[1 << 16];
        for (long left = count, read;
                (read = from.readNBytes(buffer, 0, (int) Math.min(left, buffer.length))) > 0;
                left -= read) {
            to.append(ByteBuffer.wrap(buffer, 0, (int) read));
        }
    }

    @Override
    public List<String> remarks() {
        return remarks;
    }

    @Override
    public void close() {
        ffmpeg.close();
    }
}
