package dev.polyband.formats.internal;

import dev.polyband.io.internal.Decoder;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A decoder that gives its audio a packet at a time. What a library throws at bad data ends the audio with a warning. */
abstract class PacketDecoder implements Decoder {
    /** The latest packet, of which {@code start} to {@code end} is still to be read. */
    float[][] samples = {};

    int start;
    int end;
    long badPackets;

    private long frames;
    private boolean ended;
    private @Nullable String failure;

    /** Decodes the next packet, which may be empty, and tells whether there was one. */
    abstract boolean next() throws IOException;

    /** Ends the audio here, for a reason that follows the file's name. */
    boolean stop(String reason) {
        failure = reason + " at frame " + frames + ", and was read up to there";
        return false;
    }

    @Override
    public int read(float[][] audio, int offset, int length) throws IOException {
        while (start >= end && !ended) {
            try {
                ended = !next();
            } catch (RuntimeException e) {
                start = end;
                ended = !stop("is damaged");
            }
        }
        int count = Math.max(0, Math.min(length, end - start));
        for (int channel = 0; count > 0 && channel < audio.length; channel++) {
            System.arraycopy(samples[channel], start, audio[channel], offset, count);
        }
        start += count;
        frames += count;
        return count;
    }

    @Override
    public List<String> damage() {
        return Stream.concat(
                        Stream.ofNullable(failure),
                        badPackets == 0 ? Stream.empty() : Stream.of("is damaged in " + badPackets + " places"))
                .toList();
    }
}
