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

/** AIFF and AIFC. */
public final class AiffFormat implements FileFormat {
    @Override
    public String name() {
        return "AIFF";
    }

    @Override
    public List<String> extensions() {
        return List.of("aiff", "aif", "aifc");
    }

    @Override
    public boolean recognizes(byte[] head) {
        return Texts.latin(head, 0, 12).matches("(?s)FORM....AIF[FC]");
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        return AiffReader.open(source);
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
        boolean own = !tags.blocks().isEmpty();
        List<Tags.Block> chunks = own ? tags.blocks() : AiffTags.write(tags, info.sampleRateHz());
        return new PcmEncoder(
                sink,
                info,
                ByteOrder.BIG_ENDIAN,
                AiffTags.withLayout(chunks, info.channelMask()),
                own ? List.of() : AiffTags.remarks(tags));
    }
}
