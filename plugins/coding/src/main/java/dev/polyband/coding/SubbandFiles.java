package dev.polyband.coding;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.coding.internal.LevelPicture;
import dev.polyband.coding.internal.SubbandArchive;
import dev.polyband.io.AudioReader;
import dev.polyband.io.internal.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a file's subbands to a NumPy archive and back, with any bank, in constant memory. docs/codec.md lists the arrays. */
public final class SubbandFiles {
    private SubbandFiles() {}

    /**
     * Writes the archive, and returns a line for each kind of damage in the audio.
     *
     * @param picture where to draw the bands' levels over time, as a PNG; null for nowhere
     */
    public static List<String> analyze(Path audio, Bank bank, Path npz, @Nullable Path picture) throws IOException {
        try (AudioReader reader = AudioReader.open(audio)) {
            if (picture == null) {
                Output.write(npz, audio, out -> SubbandArchive.write(reader, bank, out, block -> {}));
            } else {
                LevelPicture levels = new LevelPicture(
                        bank.bands(reader.info().sampleRateHz()), reader.info().sampleRateHz());
                // The picture is opened first, so that a bad name for it wastes no work.
                Output.write(picture, audio, out -> {
                    Output.write(npz, audio, archive -> SubbandArchive.write(reader, bank, archive, levels));
                    levels.writeTo(out);
                    return picture;
                });
            }
            return reader.warnings();
        }
    }

    /** Writes the audio of an archive, which NumPy may have changed and saved again. A null encoding is that of the original. */
    public static Codec.Decoded synthesize(Path npz, Path audio, @Nullable Encoding encoding) throws IOException {
        return Codec.Decoded.of(SubbandArchive.read(npz, audio, encoding));
    }
}
