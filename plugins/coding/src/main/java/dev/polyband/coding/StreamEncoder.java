package dev.polyband.coding;

import dev.polyband.Analyzer;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.coding.internal.Coded;
import dev.polyband.coding.internal.Coding;
import dev.polyband.coding.internal.FixedHeader;
import dev.polyband.coding.internal.Grid;
import dev.polyband.coding.internal.Packet;
import dev.polyband.coding.internal.Payload;
import dev.polyband.coding.internal.PbcFile;
import dev.polyband.coding.internal.Spectrum;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Codes a stream on one bank, packet by packet, each at the noise level that keeps the file at its bit rate. */
final class StreamEncoder {
    private static final double PACKET_SECONDS = 0.5;
    private static final int PACKET_SAMPLES = 1 << 20;
    private static final double MOST_OCTAVES = 70;

    /** How far a packet may miss its share; later ones make up for it. */
    private static final double SLACK = 0.1;

    /** The same once the audio has ended. */
    private static final double FINAL_SLACK = 0.003;

    private final AudioReader reader;
    private final double bytesASample;
    private final FixedHeader header;
    private final Allocator allocator;
    private final OwnGroups rounding;
    private final Analyzer analyzer;
    private final Spectrum spectrum;
    private final MaskingModel.Masker[] maskers;
    private final Packet packet;
    private final Cells cells;

    /** For each channel, the audio that the bands still lag behind, and then the packet's own. */
    private final float[][] audio;

    private final int kept;
    private double octaves;

    StreamEncoder(AudioReader reader, Bank bank, Choices choices, double kilobitsPerSecond) {
        this.reader = reader;
        AudioInfo info = reader.info();
        bytesASample = 125 * kilobitsPerSecond / info.sampleRateHz();
        allocator = choices.allocator();
        rounding = choices.rounding();
        Grid grid = Grid.of(bank.bands(info.sampleRateHz()), info.sampleRateHz());
        header = new FixedHeader(
                info,
                bank,
                grid,
                (int) Math.max(
                        1,
                        Math.min(PACKET_SECONDS * info.sampleRateHz(), PACKET_SAMPLES / Math.max(2.0, info.channels()))
                                / grid.granule),
                choices.fillsNoise());
        analyzer = bank.analyzer(
                StreamSettings.of(info.sampleRateHz(), info.channels()).withMaxBlock(header.span()));
        spectrum = new Spectrum(info.sampleRateHz(), grid.granule);
        maskers = new MaskingModel.Masker[info.channels()];
        Arrays.setAll(
                maskers,
                channel -> choices.model()
                        .start(spectrum.bins, spectrum.binHz, (double) grid.granule / info.sampleRateHz()));
        packet = new Packet(header);
        cells = new Cells(header, packet);
        kept = bank.delaySamples() / 2 + spectrum.size;
        audio = new float[info.channels()][kept + header.span()];
    }

    /** Codes the whole stream. */
    Coded run(OutputStream out) throws IOException {
        PbcFile.HeaderSize size = PbcFile.writeHeader(header, out);
        int delay = header.bank().delaySamples();
        long frames = 0;
        double audioEnergy = 0;
        long written = size.otherBytes();
        for (int index = 0, length = header.span(); length == header.span(); index++) {
            int read = reader.read(audio, kept, header.span());
            frames += read;
            long start = (long) index * header.span();
            length = (int) Math.min(header.span(), frames + delay - start);
            audioEnergy += analyze(read, length);
            // The bank's tail needs bits too, so the budget lags until the length is known.
            double end = start + length;
            double earned =
                    read < header.span() ? frames * end / Math.max(1, frames + delay) : Math.max(end - delay, end / 2);
            Payload payload = fit(
                    (long) (bytesASample * earned) - written - PbcFile.PACKET_OVERHEAD,
                    read < header.span() ? FINAL_SLACK : SLACK);
            PbcFile.writePacket(index, length, payload.bytes(), out);
            written += payload.size() + PbcFile.PACKET_OVERHEAD;
        }
        return new Coded(frames, written, size.bankBytes(), cells.codingGainDb(audioEnergy), cells.entropyBits());
    }

    /** Returns the energy of the new audio. */
    private double analyze(int read, int length) {
        int granule = header.grid().granule;
        packet.cover(length);
        float[] hidden = new float[spectrum.bins];
        double energy = 0;
        for (int channel = 0; channel < audio.length; channel++) {
            float[] x = audio[channel];
            Arrays.fill(x, kept + read, x.length, 0);
            for (int n = kept; n < kept + read; n++) {
                x[n] = Math.abs(x[n]) < 1e9f ? x[n] : 0;
                energy += x[n] * x[n];
            }
            for (int t = 0; t < packet.granules(); t++) {
                maskers[channel].thresholds(
                        spectrum.around(x, kept - header.bank().delaySamples() / 2 + t * granule + granule / 2),
                        hidden);
                cells.setThresholds(channel, t, hidden, spectrum.binHz);
            }
        }
        Grid.read(analyzer.analyze(audio, kept, packet.granules() * granule), cells.values, 0);
        Coding.requireSane(analyzer);
        cells.prepare();
        for (float[] x : audio) {
            System.arraycopy(x, header.span(), x, 0, kept);
        }
        return energy;
    }

    /** Searches from the last packet's level. Where even the finest steps leave bytes over, it pads a file. */
    private Payload fit(long budget, double slackShare) {
        double tooFine = -MOST_OCTAVES;
        double tooCoarse = MOST_OCTAVES;
        double start = octaves;
        double slack = budget * slackShare;
        for (int attempt = 0; ; attempt++) {
            cells.quantize(allocator, rounding, Math.pow(2, octaves));
            Payload payload = packet.encode();
            long excess = payload.size() - budget;
            tooFine = excess > 0 ? octaves : tooFine;
            tooCoarse = excess > 0 ? tooCoarse : octaves;
            if (Math.abs(excess) <= slack) {
                return payload;
            }
            if (tooCoarse - tooFine < 0.02) {
                octaves = Math.abs(octaves) > MOST_OCTAVES - 1 ? start : octaves;
                int padded = (int) Math.min(budget, 4L * PACKET_SAMPLES);
                return excess > 0 || !rounding.suitsFiles()
                        ? payload
                        : new Payload(Arrays.copyOf(payload.bytes(), padded), padded);
            }
            // Doubling the noise saves half a bit on each value that is above it, of which there are about half the
            // bits.
            double guess = octaves
                    + 16.0
                            * excess
                            / Math.min(
                                    (double) audio.length * packet.granules() * header.grid().granule,
                                    4.0 * Math.max(payload.size(), budget) + 1);
            octaves = attempt < 4 && guess > tooFine && guess < tooCoarse ? guess : (tooFine + tooCoarse) / 2;
        }
    }
}
