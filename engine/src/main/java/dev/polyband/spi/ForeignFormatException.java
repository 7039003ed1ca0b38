package dev.polyband.spi;

import dev.polyband.io.Tags;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file of a kind that a format recognises but does not decode. It is then left to {@code ffmpeg}. */
public final class ForeignFormatException extends IOException {
    private static final long serialVersionUID = 1;

    /**
     * What a format learnt from the file's container.
     *
     * @param frames the exact length that the file states, in samples a channel, or -1
     * @param damage as {@link Decoder#damage}
     */
    public record Findings(Tags tags, long frames, List<String> damage) {}

    private final transient @Nullable Findings findings;

    /** Takes words that can follow "it is": "a compressed WAV file". */
    public ForeignFormatException(String kind) {
        super(kind);
        findings = null;
    }

    public ForeignFormatException(String kind, Findings findings) {
        super(kind);
        this.findings = findings;
    }

    public Optional<Findings> findings() {
        return Optional.ofNullable(findings);
    }
}
