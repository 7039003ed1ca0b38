package dev.polyband.io.internal.pcm;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Texts;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.Encoder;
import dev.polyband.spi.FileFormat;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** WAV, with RF64 and RIFX. */
public final class WavFormat implements FileFormat {
    @Override
    public String name() {
        return "WAV";
    }

    @Override
    public List<String> extensions() {
        return List.of("wav", "wave", "bwf", "rf64");
    }

    @Override
    public boolean recognizes(byte[] head) {
        return Texts.latin(head, 0, 12).matches("(?s)(RIFF|RIFX|RF64|BW64)....WAVE");
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        return WavReader.open(source);
    }

    @Override
    public boolean isWritable() {
        return true;
    }

    @Override
    public Optional<byte[]> withoutMeasurements(Tags.Block block) {
        return Chunks.withoutMeasurements(block);
    }

    @Override
    public Encoder encoder(ByteSink sink, AudioInfo info, Tags tags, OptionalInt kilobitsPerSecond) throws IOException {
        return tags.blocks().isEmpty()
                ? new PcmEncoder(
                        sink, info, ByteOrder.LITTLE_ENDIAN, WavTags.write(tags, info.sampleRateHz()), List.of())
                : new PcmEncoder(sink, info, ByteOrder.LITTLE_ENDIAN, tags.blocks(), List.of());
    }
}
