package dev.polyband.coding;

import dev.polyband.Encoding;
import dev.polyband.internal.ScratchFile;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The audio that a {@link Coder} is given, as arrays or as a file. For one thread at a time. */
public final class Clip implements Closeable {
    private record Copied(AudioInfo info, long frames, boolean sounds, List<String> warnings) {}

    private final List<ScratchFile> files = new ArrayList<>();
    private final Path source;
    private final Path wav;
    private final Copied copied;

    private Clip(Path source, float gain) throws IOException {
        this.source = source;
        wav = scratchFile(".wav");
        try {
            copied = copy(source, wav, gain);
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Takes a copy of an audio file, on which to try a coder outside a sweep. */
    public static Clip of(Path audio) throws IOException {
        return new Clip(audio, 1);
    }

    static Clip of(Path audio, float gain) throws IOException {
        return new Clip(audio, gain);
    }

    /** Returns the file that it was copied from. */
    public Path source() {
        return source;
    }

    /** Returns the format of {@link #wav}: 16 bits if the source has no more, and otherwise floats. */
    public AudioInfo info() {
        return copied.info;
    }

    /** Returns the length in samples a channel. */
    public long frames() {
        return copied.frames;
    }

    /** Returns new arrays, one a channel, in which full scale is 1. */
    public float[][] samples() throws IOException {
        try (AudioReader reader = AudioReader.open(wav)) {
            return reader.readAll();
        }
    }

    /** Returns a WAV file without tags, which is only to be read. */
    public Path wav() {
        return wav;
    }

    /** Makes an empty private file whose name has an ending such as {@code .wav}. It lasts until this clip is closed. */
    public Path scratchFile(String ending) throws IOException {
        ScratchFile file = new ScratchFile(ending);
        files.add(file);
        return file.path();
    }

    boolean isSilent() {
        return !copied.sounds;
    }

    /** Returns what was wrong with the source. */
    List<String> warnings() {
        return copied.warnings;
    }

    /** Deletes its files. A sweep closes the clips that it hands out. */
    @Override
    public void close() throws IOException {
        for (ScratchFile file : files) {
            file.close();
        }
    }

    /** Audio of up to 16 bits stays so unless it is given a gain, which could clip it. */
    private static Copied copy(Path file, Path wav, float gain) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            AudioInfo own = reader.info();
            boolean sixteenBits = own.encoding().bits() <= 16 && gain == 1;
            AudioInfo info = new AudioInfo(
                    own.sampleRateHz(), own.channels(), sixteenBits ? Encoding.S16 : Encoding.F32, own.channelMask());
            float[][] block = new float[info.channels()][4096];
            long frames = 0;
            boolean sounds = false;
            try (AudioWriter writer = AudioWriter.create(wav, info)) {
                for (int count; (count = reader.read(block, 0, block[0].length)) > 0; frames += count) {
                    for (float[] channel : block) {
                        for (int n = 0; n < count; n++) {
                            channel[n] *= gain;
                            sounds |= Math.abs(channel[n]) > (sixteenBits ? 0x1p-16f : 0);
                        }
                    }
                    writer.write(block, 0, count);
                }
                writer.commit();
            }
            return new Copied(info, frames, sounds, reader.warnings());
        }
    }
}
