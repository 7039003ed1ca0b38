package dev.polyband.coding;

import dev.polyband.coding.internal.signal.Alignment;
import dev.polyband.coding.internal.signal.Envelope;
import dev.polyband.coding.internal.signal.Refiltered;
import dev.polyband.coding.internal.signal.ScratchAudio;
import dev.polyband.coding.internal.signal.Signal;
import dev.polyband.coding.internal.sweep.Decodes;
import dev.polyband.coding.internal.sweep.KeptDecode;
import dev.polyband.coding.internal.sweep.ListeningPage;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A blind test for a browser, made of the decodes that a {@link Sweep} has kept. It offers MUSHRA, with a hidden reference and two
 * anchors, and ABX. Its folder needs no server and no network, and the page saves the scores as CSV.
 *
 * @param clips how many of the corpus's files it has
 * @param versions how many decodes it has in all
 * @param warnings a line for each thing that makes the test less than it should be
 */
public record ListeningTest(int clips, int versions, List<String> warnings) {
    /** The anchors of ITU-R BS.1534 keep everything up to these, and nothing from a seventh higher. */
    private static final double[] ANCHORS_HZ = {3500, 7000};

    private static final double LONGEST_SECONDS = 60;

    /** The rates that every browser plays. */
    private static final int LOWEST_RATE_HZ = 8000;

    private static final int HIGHEST_RATE_HZ = 96_000;
    private static final int MOST_CHANNELS = 8;

    /**
     * Writes {@code index.html} and its audio to a folder. Every decode is lined up with its original and rid of its codec's fixed
     * gain, so that switching between them gives nothing away. One that is far from the rate that was asked for is left out.
     *
     * @param seconds of a longer file, the loudest stretch of this length is used
     */
    public static ListeningTest write(Path sweepFolder, Path folder, double seconds) throws IOException {
        if (!(seconds >= 1 && seconds <= LONGEST_SECONDS)) {
            throw new IllegalArgumentException(
                    "a clip must last from 1 to " + Numbers.text(LONGEST_SECONDS) + " s, not " + Numbers.text(seconds));
        }
        Path decodes = sweepFolder.resolve(Decodes.FOLDER);
        List<String> warnings = new ArrayList<>();
        List<KeptDecode> all = nearTheirRates(Decodes.readIndex(sweepFolder), warnings);
        Map<String, List<KeptDecode>> byFile = all.stream()
                .collect(Collectors.groupingBy(KeptDecode::reference, LinkedHashMap::new, Collectors.toList()));
        ListeningPage page = new ListeningPage(folder);
        for (List<KeptDecode> versions : byFile.values()) {
            try (ScratchAudio original =
                    Pair.open(decodes.resolve(versions.get(0).reference()), warnings)) {
                add(page, original, versions, decodes, seconds, warnings);
            }
        }
        page.finish();
        return new ListeningTest(byFile.size(), all.size(), List.copyOf(warnings));
    }

    private static List<KeptDecode> nearTheirRates(List<KeptDecode> all, List<String> warnings) throws IOException {
        List<KeptDecode> near = new ArrayList<>();
        for (KeptDecode kept : all) {
            if (KeptDecode.isNear(kept.payloadKbps(), kept.requestedKbps())) {
                near.add(kept);
            } else {
                warnings.add(kept.file() + " by " + kept.codec() + " is left out, since it takes "
                        + Numbers.format("%.1f", kept.payloadKbps()) + " kbit/s, not "
                        + Numbers.text(kept.requestedKbps()));
            }
        }
        if (near.isEmpty()) {
            throw new IOException("no decode is near its rate, so sweep at other rates; " + warnings.get(0));
        }
        return near;
    }

    private static void add(
            ListeningPage page,
            ScratchAudio original,
            List<KeptDecode> versions,
            Path decodes,
            double seconds,
            List<String> warnings)
            throws IOException {
        String file = versions.get(0).file();
        if (original.silent || original.channels > MOST_CHANNELS) {
            throw new IOException(
                    file + (original.silent ? " is silent" : " has more than " + MOST_CHANNELS + " channels")
                            + ", so a browser cannot play it; sweep without it");
        }
        int rateHz =
                original.rateHz < LOWEST_RATE_HZ || original.rateHz > HIGHEST_RATE_HZ ? Peaq.RATE_HZ : original.rateHz;
        Signal reference = Refiltered.atRate(original, rateHz);
        int length = (int) Math.min(reference.frames, Math.round(seconds * rateHz));
        long start = new Envelope(reference).loudestStart(length);
        ListeningPage.Clip clip =
                page.addClip(file, decodes.resolve(versions.get(0).reference()), rateHz, reference.read(start, length));
        for (double hz : ANCHORS_HZ) {
            if (hz * 8 / 7 < Math.min(rateHz, original.rateHz) / 2.0) {
                clip.addAnchor(
                        hz, Refiltered.lowPassed(reference, hz, hz * 8 / 7).read(start, length));
            } else {
                warnings.add(
                        file + " has too low a rate for the anchor of " + Numbers.text(hz) + " Hz, which is left out");
            }
        }
        for (KeptDecode version : versions) {
            Path path = decodes.resolve(version.decode());
            try (ScratchAudio decode = Pair.open(path, warnings)) {
                if (decode.frames == 0 || (decode.channels != reference.channels && decode.channels != 1)) {
                    throw new IOException(path + " is not a decode of " + file + "; run the sweep again with --keep");
                }
                Signal test = Refiltered.atRate(decode, rateHz).spread(reference.channels);
                Alignment alignment = new Alignment(reference, test);
                double gain = (alignment.inverted ? -1 : 1) / alignment.fixedGain;
                clip.addVersion(version, test.times(gain).read(start + alignment.lag, length));
            }
        }
    }
}
