package dev.polyband.io;

import dev.polyband.io.internal.Input;
import dev.polyband.spi.FileFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Keeps a job whose output is its input from destroying what the output would lack. For any other job it does nothing. */
final class InPlace {
    private final Path output;
    private final boolean applies;

    InPlace(Path input, Path output) throws IOException {
        this.output = output;
        Path source = Input.isStandard(input) ? Path.of("/dev/stdin") : input;
        applies = !Input.isStandard(output)
                && Files.isRegularFile(source)
                && Files.exists(output)
                && Files.isSameFile(source, output);
    }

    /** Runs before the work. */
    void checkStart(AudioReader reader, Tags tags, FileFormat format) throws IOException {
        if (format.isLossy() && reader.isLossless()) {
            refuse("holds lossless audio, which would become lossy");
        }
        List<String> lost = tags.lostIn(format.name());
        if (!lost.isEmpty()) {
            refuse("would lose " + String.join(", ", lost));
        }
    }

    /** Runs after the input's last sample. */
    void checkEnd(AudioReader reader, boolean tagsWereMissed) throws IOException {
        if (!reader.damage().isEmpty()) {
            refuse(reader.damage().get(0));
        }
        if (tagsWereMissed) {
            refuse("would lose the tags of its later parts");
        }
    }

    void refuse(String reason) throws IOException {
        if (applies) {
            throw new IOException(output + " " + reason + ", so it is left as it is; name another output");
        }
    }
}
