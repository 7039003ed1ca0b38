package dev.polyband.coding.internal.listening;

import dev.polyband.coding.internal.signal.Alignment;
import dev.polyband.coding.internal.signal.Envelope;
import dev.polyband.coding.internal.signal.Likeness;
import dev.polyband.coding.internal.signal.Refiltered;
import dev.polyband.coding.internal.signal.ScratchAudio;
import dev.polyband.coding.internal.signal.Signal;
import dev.polyband.coding.internal.sweep.ListeningPage;
import dev.polyband.level.LoudnessMeter;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The stretch of a clip that a test plays, and how each version is brought in line with it. All versions have the whole stretch, so
 * none shows itself by a gap. It holds no audio: the files are read again when the page is written.
 */
public final class Excerpt {
    /** Opens a recording, and adds its warnings to a list. */
    public interface Opener {
        ScratchAudio open(Path file, List<String> warnings) throws IOException;
    }

    /** The anchors of ITU-R BS.1534 keep everything up to these, and nothing from a seventh higher. */
    private static final double[] ANCHORS_HZ = {3500, 7000};

    /** The rates that every browser plays. */
    private static final int LOWEST_RATE_HZ = 8000;

    private static final int HIGHEST_RATE_HZ = 96_000;
    private static final int USUAL_RATE_HZ = 48_000;
    private static final int MOST_CHANNELS = 8;
    private static final double SHORTEST_SECONDS = 0.1;

    /** The share of the wanted length that all versions must have. */
    private static final double LEAST_SHARE = 0.75;

    /** A browser may resample, which brings out the peaks between the samples. */
    private static final double CEILING_DB = -1;

    private record Version(Material material, long lag, double gain) {}

    /** The loudness, and the true peak in dB. */
    private record Level(double lufs, double peakDb) {}

    private final Opener opener;
    private final Material first;
    private final List<Double> anchors = new ArrayList<>();
    private final List<Version> versions = new ArrayList<>();
    private final int rateHz;
    private final long start;
    private final int length;

    /** The gain of all sounds alike, so that none clips. */
    private final double headroom;

    private int channels;

    /** Measures the versions of one clip, and refuses what cannot be tested. */
    public Excerpt(List<Material> all, double seconds, boolean anchored, Opener opener, List<String> warnings)
            throws IOException {
        this.opener = opener;
        first = all.get(0);
        try (ScratchAudio original = opener.open(first.reference(), warnings)) {
            rateHz = original.rateHz < LOWEST_RATE_HZ || original.rateHz > HIGHEST_RATE_HZ
                    ? USUAL_RATE_HZ
                    : original.rateHz;
            channels = original.channels;
            requirePlayable(first.swept() == null ? first.reference().toString() : first.clip(), original);
            Signal reference = Refiltered.atRate(original, rateHz);
            long wanted = Math.min(reference.frames, Math.round(seconds * rateHz));
            long from = 0;
            long to = reference.frames;
            for (Material material : all) {
                try (ScratchAudio audio = opener.open(material.file(), warnings)) {
                    Signal test = Refiltered.atRate(audio, rateHz);
                    Version version = align(material, reference, audio, warnings);
                    versions.add(version);
                    from = Math.max(from, -version.lag);
                    to = Math.min(to, test.frames - version.lag);
                }
                if (to - from < LEAST_SHARE * wanted) {
                    throw new IOException(material.file() + " leaves only "
                            + Numbers.format("%.1f", (double) Math.max(0, to - from) / rateHz) + " s of " + first.clip()
                            + " to compare; make it again, or ask for fewer --seconds");
                }
            }
            length = (int) Math.min(wanted, to - from);
            start = from + new Envelope(reference.part(from, to - from)).loudestStart(length);
            if (anchored) {
                chooseAnchors(original.rateHz, warnings);
            }
            headroom = Math.min(1, gainOf(CEILING_DB - matchLevels(reference.spread(channels))));
        }
    }

    private static void requirePlayable(String name, ScratchAudio audio) throws IOException {
        if (audio.silent || audio.frames < SHORTEST_SECONDS * audio.rateHz) {
            throw new IOException(name + (audio.silent ? " is silent" : " lasts under " + SHORTEST_SECONDS + " s")
                    + ", so nobody can judge it; leave it out");
        }
        if (audio.channels > MOST_CHANNELS) {
            throw new IOException(
                    name + " has more than " + MOST_CHANNELS + " channels, so a browser cannot play it; leave it out");
        }
    }

    private Version align(Material material, Signal original, ScratchAudio audio, List<String> warnings)
            throws IOException {
        requirePlayable(material.file().toString(), audio);
        if (audio.channels != channels && Math.min(audio.channels, channels) > 1) {
            throw new IOException(material.file() + " has " + audio.channels + " channels, but " + first.clip()
                    + " has " + channels + "; convert one");
        }
        channels = Math.max(channels, audio.channels);
        Signal test = Refiltered.atRate(audio, rateHz);
        Alignment alignment = new Alignment(original.spread(channels), test.spread(channels));
        if (alignment.found) {
            return new Version(material, alignment.lag, (alignment.inverted ? -1 : 1) / alignment.fixedGain);
        }
        Likeness likeness = Likeness.of(original, test);
        if (likeness.alike()) {
            warnings.add(material.file() + " does not keep the waveform, so it is lined up only to a few ms");
            return new Version(material, likeness.lag(), 1);
        }
        if (material.swept() == null) {
            throw new IOException(material.file() + " is not the same recording as " + material.reference()
                    + "; replace it, or leave the clip out");
        }
        return new Version(material, 0, 1);
    }

    private void chooseAnchors(int originalRateHz, List<String> warnings) {
        for (double hz : ANCHORS_HZ) {
            if (hz * 8 / 7 < Math.min(rateHz, originalRateHz) / 2.0) {
                anchors.add(hz);
            } else {
                warnings.add(first.clip() + " has too low a rate for the anchor of " + Numbers.text(hz)
                        + " Hz, which is left out");
            }
        }
    }

    /** Gives each version the reference's loudness, and returns the highest true peak of all sounds, in dB. */
    private double matchLevels(Signal reference) throws IOException {
        Level wanted = levelOf(reference.read(start, length));
        double peakDb = wanted.peakDb;
        for (double hz : anchors) {
            peakDb = Math.max(peakDb, levelOf(anchor(reference, hz)).peakDb);
        }
        for (int i = 0; i < versions.size(); i++) {
            Version version = versions.get(i);
            Level level = levelOf(read(version, 1));
            // A sweep's decode is heard as it was measured: without its codec's fixed gain, but with what the coding
            // lost.
            double db = version.material.swept() == null ? wanted.lufs - level.lufs : 0;
            if (!Double.isFinite(db)) {
                throw new IOException(
                        version.material.file() + " or its reference is silent in the part that is played");
            }
            versions.set(i, new Version(version.material, version.lag, version.gain * gainOf(db)));
            peakDb = Math.max(peakDb, level.peakDb + db);
        }
        return peakDb;
    }

    /** The meter ignores what is faint or short, so it hears the sound at full scale, and in a loop as the listener does. */
    private Level levelOf(float[][] audio) throws IOException {
        float peak = Float.MIN_NORMAL;
        for (float[] channel : audio) {
            for (float sample : channel) {
                peak = Math.max(peak, Math.abs(sample));
            }
        }
        float[][] full = Signal.of(audio, rateHz).times(1 / peak).read(0, length);
        LoudnessMeter meter = new LoudnessMeter(rateHz, channels, 0);
        for (int heard = 0; heard < rateHz; heard += length) {
            meter.add(full, 0, length);
        }
        double db = 20 * Math.log10(peak);
        return new Level(meter.integratedLufs() + db, Math.max(0, meter.truePeakDb()) + db);
    }

    private static double gainOf(double db) {
        return Math.pow(10, db / 20);
    }

    private float[][] anchor(Signal reference, double hz) throws IOException {
        return Refiltered.lowPassed(reference, hz, hz * 8 / 7).read(start, length);
    }

    private float[][] read(Version version, double gain) throws IOException {
        try (ScratchAudio audio = opener.open(version.material.file(), new ArrayList<>())) {
            return Refiltered.atRate(audio, rateHz)
                    .spread(channels)
                    .times(gain * version.gain)
                    .read(start + version.lag, length);
        }
    }

    public void addTo(ListeningPage page) throws IOException {
        try (ScratchAudio original = opener.open(first.reference(), new ArrayList<>())) {
            Signal reference =
                    Refiltered.atRate(original, rateHz).spread(channels).times(headroom);
            ListeningPage.Clip clip =
                    page.addClip(first.clip(), first.reference(), rateHz, reference.read(start, length));
            for (double hz : anchors) {
                clip.addAnchor(hz, anchor(reference, hz));
            }
            for (Version version : versions) {
                Material material = version.material;
                clip.addVersion(material.condition(), material.swept(), material.file(), read(version, headroom));
            }
        }
    }
}
