package dev.polyband.io;

import dev.polyband.Encoding;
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
    private final boolean acceptsLoss;

    InPlace(Path source, Path output, boolean acceptsLoss) throws IOException {
        this.output = output;
        this.acceptsLoss = acceptsLoss;
        applies = isSame(source, output);
    }

    static boolean isSame(Path source, Path output) throws IOException {
        return !Input.isStandard(output)
                && Files.isRegularFile(source)
                && Files.exists(output)
                && Files.isSameFile(source, output);
    }

    boolean applies() {
        return applies;
    }

    /** Runs before the work. */
    void checkStart(AudioReader reader, Tags tags, FileFormat format, AudioInfo out) throws IOException {
        if (format.isLossy() && reader.isLossless()) {
            refuse("holds lossless audio, which would become lossy");
        }
        List<String> lost = tags.lostIn(format.name());
        if (!lost.isEmpty()) {
            refuse("would lose " + String.join(", ", lost));
        }
        if (out.channels() < reader.info().channels()) {
            refuse("would lose channels");
        }
        Encoding own = reader.info().encoding();
        if (format.isLossy()) {
            refuseUnlessAccepted("would lose detail by being coded as " + format.name() + " once more");
        } else if (out.encoding().bits() < own.bits()) {
            refuseUnlessAccepted(
                    "would go from " + own.bits() + " bits to " + out.encoding().bits());
        }
    }

    /** Runs after the input's last sample. */
    void checkEnd(AudioReader reader, boolean tagsWereMissed, boolean hadOvers) throws IOException {
        if (!reader.damage().isEmpty()) {
            refuse(reader.damage().get(0));
        }
        if (tagsWereMissed) {
            refuse("would lose the tags of its later parts");
        }
        if (hadOvers) {
            refuseUnlessAccepted("would go beyond full scale, and have its peaks limited or clipped");
        }
    }

    private void refuseUnlessAccepted(String reason) throws IOException {
        if (!acceptsLoss) {
            refuse(reason, ", or add -y");
        }
    }

    private void refuse(String reason) throws IOException {
        refuse(reason, "");
    }

    private void refuse(String reason, String otherRemedy) throws IOException {
        if (applies) {
            throw new IOException(
                    output + " " + reason + ", so it is left as it is; name another output" + otherRemedy);
        }
    }
}
