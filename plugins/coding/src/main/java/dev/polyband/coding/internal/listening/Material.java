package dev.polyband.coding.internal.listening;

import dev.polyband.coding.internal.sweep.Decodes;
import dev.polyband.coding.internal.sweep.KeptDecode;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of one clip under one condition.
 *
 * @param swept what a sweep knows of it, or null if it is from a folder of the user's
 */
public record Material(
        String clip,
        Path reference,
        String condition,
        Path file,
        @Nullable KeptDecode swept) {
    /** Returns the decodes that a sweep has kept. */
    public static List<Material> ofSweep(Path sweepFolder) throws IOException {
        Path folder = sweepFolder.resolve(Decodes.FOLDER);
        return Decodes.readIndex(sweepFolder).stream()
                .map(kept -> new Material(
                        kept.file(),
                        folder.resolve(kept.reference()),
                        kept.codec(),
                        folder.resolve(kept.decode()),
                        kept))
                .toList();
    }

    /** Leaves out the decodes that are known to be far from the rate that was asked for. */
    public static List<Material> nearTheirRates(List<Material> all, List<String> warnings) throws IOException {
        List<Material> near = new ArrayList<>();
        for (Material one : all) {
            KeptDecode kept = one.swept;
            if (kept != null
                    && !one.rate().isEmpty()
                    && !Double.isNaN(kept.payloadKbps())
                    && !KeptDecode.isNear(kept.payloadKbps(), kept.requestedKbps())) {
                warnings.add(kept.file() + " by " + kept.codec() + " is left out, since it takes "
                        + Numbers.format("%.1f", kept.payloadKbps()) + " kbit/s, not "
                        + Numbers.text(kept.requestedKbps()));
            } else {
                near.add(one);
            }
        }
        if (near.isEmpty()) {
            throw new IOException("no decode is near its rate, so sweep at other rates; " + warnings.get(0));
        }
        return near;
    }

    /** Returns the rate that was asked for, or an empty text. */
    public String rate() {
        return swept != null && !Double.isNaN(swept.requestedKbps()) ? Numbers.text(swept.requestedKbps()) : "";
    }
}
