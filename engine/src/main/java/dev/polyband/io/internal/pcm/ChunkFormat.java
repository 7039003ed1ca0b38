package dev.polyband.io.internal.pcm;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Id3Editor;
import dev.polyband.io.internal.tags.Measurements;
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

/** The formats that are made of chunks. */
public enum ChunkFormat implements FileFormat {
    /** With RF64 and RIFX. */
    WAV("(RIFF|RIFX|RF64|BW64)....WAVE", "wav wave bwf rf64"),
    /** With AIFC. */
    AIFF("FORM....AIF[FC]", "aiff aif aifc");

    private final String start;
    private final String extensions;

    ChunkFormat(String start, String extensions) {
        this.start = start;
        this.extensions = extensions;
    }

    @Override
    public List<String> extensions() {
        return List.of(extensions.split(" ", -1));
    }

    @Override
    public boolean recognizes(byte[] head) {
        return Texts.latin(head, 0, 12).matches("(?s)" + start);
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        return this == WAV ? WavReader.open(source) : AiffReader.open(source);
    }

    @Override
    public boolean isWritable() {
        return true;
    }

    @Override
    public Optional<byte[]> withoutMeasurements(Tags.Block chunk) {
        return switch (chunk.name()) {
            case "bext" -> Optional.of(Bext.withoutLoudness(chunk.data()));
            case "id3 ", "ID3 " -> Optional.of(Id3Editor.withoutMeasurements(chunk.data()));
            case "iXML", "axml", "_PMX" -> Optional.of(Measurements.removeFromXml(chunk.data()));
            default -> Measurements.isOne(chunk.name().strip()) ? Optional.empty() : Optional.of(chunk.data());
        };
    }

    @Override
    public Encoder encoder(ByteSink sink, AudioInfo info, Tags tags, OptionalInt kilobitsPerSecond) throws IOException {
        boolean own = !tags.blocks().isEmpty();
        if (this == WAV) {
            List<Tags.Block> chunks = own ? tags.blocks() : WavTags.write(tags, info.sampleRateHz());
            return new PcmEncoder(sink, info, ByteOrder.LITTLE_ENDIAN, chunks, List.of());
        }
        List<Tags.Block> chunks = own ? tags.blocks() : AiffTags.write(tags, info.sampleRateHz());
        List<String> remarks = own ? List.of() : AiffTags.remarks(tags);
        return new PcmEncoder(
                sink, info, ByteOrder.BIG_ENDIAN, AiffTags.withLayout(chunks, info.channelMask()), remarks);
    }
}
