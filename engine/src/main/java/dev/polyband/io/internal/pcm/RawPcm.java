package dev.polyband.io.internal.pcm;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import java.nio.ByteOrder;
import java.util.List;

/** Samples without a header, of an encoding as javax.sound names it. */
public record RawPcm(String encoding, int sampleBytes, ByteOrder order) {
    /** Takes a negative length as unknown. */
    public Decoder decoder(ByteSource source, int rate, int channels, long frames) {
        Packing.Kind kind =
                switch (encoding) {
                    case "PCM_SIGNED" -> Packing.Kind.SIGNED;
                    case "PCM_UNSIGNED" -> Packing.Kind.UNSIGNED;
                    case "PCM_FLOAT" -> Packing.Kind.FLOAT;
                    case "ULAW" -> Packing.Kind.MU_LAW;
                    case "ALAW" -> Packing.Kind.A_LAW;
                    default -> throw unreadable();
                };
        if (sampleBytes < 1 || (kind == Packing.Kind.UNSIGNED && sampleBytes > 1)) {
            throw unreadable();
        }
        Packing packing = new Packing(kind, sampleBytes, order);
        return new PcmDecoder(
                source,
                new Bare(Tags.NONE, List.of()),
                new AudioInfo(rate, channels, packing.encoding()),
                packing,
                frames < 0 ? PcmDecoder.UNKNOWN : frames * channels * sampleBytes);
    }

    private IllegalArgumentException unreadable() {
        return new IllegalArgumentException(
                "the stream holds " + encoding + "; convert it to PCM_SIGNED with AudioSystem.getAudioInputStream");
    }

    private record Bare(Tags tags, List<String> damage) implements PcmDecoder.Container {
        @Override
        public void readRest() {}
    }
}
