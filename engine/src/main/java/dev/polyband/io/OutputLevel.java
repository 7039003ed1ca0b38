package dev.polyband.io;

import dev.polyband.Encoding;
import dev.polyband.internal.ScratchFile;
import dev.polyband.io.internal.render.Normalizer;
import dev.polyband.io.internal.render.Replay;
import dev.polyband.io.internal.render.Sink;
import dev.polyband.io.internal.render.Spool;
import dev.polyband.level.LoudnessMeter;
import dev.polyband.spi.FileFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** A job's last step before its writer: it sets the loudness, and keeps integers from clipping. */
record OutputLevel(
        FileFormat format, AudioInfo info, OptionalInt bitrate, boolean dithers, boolean clips, OptionalDouble lufs) {
    /** Writes the audio, once, and returns its frames. */
    @FunctionalInterface
    interface Render {
        long into(Sink sink) throws IOException;
    }

    record Outcome(long frames, double overDb, Optional<Normalization> normalization) {}

    /** {@code warn} gets words that follow the output's name. */
    Outcome write(Render render, double ceilingDb, AudioWriter writer, Consumer<String> warn) throws IOException {
        Sink output = sink(clips ? writer : writer.limitOvers());
        long frames;
        Optional<Normalization> normalization = Optional.empty();
        if (lufs.isEmpty()) {
            frames = render.into(output);
        } else {
            Normalizer normalizer = new Normalizer(
                    lufs.getAsDouble(), ceilingDb, info.sampleRateHz(), info.channels(), info.channelMask());
            try (Spool spool = new Spool(info.channels())) {
                frames = render.into(spool);
                boolean changes = format.isLossy() || info.encoding() == Encoding.U8;
                normalization = normalizer.write(spool, changes ? this::measureCoded : null, output, warn);
            }
        }
        return new Outcome(frames, writer.finishLimiting(), normalization);
    }

    private Sink sink(AudioWriter writer) {
        return (dithers ? writer.dither() : writer)::write;
    }

    /** An encoder gives the same audio each time, so this is what the output will hold. */
    private LoudnessMeter measureCoded(Replay audio) throws IOException {
        try (ScratchFile scratch = new ScratchFile("." + format.extensions().get(0))) {
            Path file = scratch.path();
            try (AudioWriter writer = AudioWriter.create(file, info, Tags.NONE, bitrate, null, false)) {
                audio.play(sink(writer));
                writer.commit();
            }
            try (AudioReader reader = AudioReader.open(file)) {
                AudioInfo read = reader.info();
                LoudnessMeter meter = new LoudnessMeter(read.sampleRateHz(), read.channels(), read.channelMask());
                float[][] block = Sink.block(read.channels());
                for (int count; (count = reader.read(block, 0, block[0].length)) > 0; ) {
                    meter.add(block, 0, count);
                }
                return meter;
            }
        }
    }
}
