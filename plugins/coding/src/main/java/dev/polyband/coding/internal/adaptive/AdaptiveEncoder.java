package dev.polyband.coding.internal.adaptive;

import dev.polyband.coding.internal.AdaptiveHeader;
import dev.polyband.coding.internal.Coded;
import dev.polyband.coding.internal.Payload;
import dev.polyband.coding.internal.PbcFile;
import dev.polyband.io.AudioReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Codes a stream so that the whole file stays within a bit rate. It looks about 11 s ahead, and gives each packet the level of
 * noise at which all of that would fit, so that hard passages get more bits than easy ones.
 */
public final class AdaptiveEncoder {
    private static final int AHEAD_PACKETS = 16;
    private static final int AHEAD_SAMPLES = 1 << 22;
    private static final int MOST_ATTEMPTS = 24;

    private static final double MEMORY = 0.8;

    /** The share of the later packets' bytes by which a packet may miss its plan. */
    private static final double LEEWAY = 0.15;

    /** Enough for a packet that says only that it is silent. */
    private static final double RESERVED_BYTES = 48;

    /** The share of the file that may stay unused. */
    private static final double SLACK = 0.003;

    /** Beyond this, the squares of lines overflow a float. */
    private static final float LOUDEST = 0x1p40f;

    private static final class Waiting {
        final List<PendingBlock> blocks = new ArrayList<>();
        final Demand demand = new Demand();
        int length;
    }

    private final AudioReader reader;
    private final AdaptiveHeader header;
    private final CodecParts parts;
    private final Tiling tiling;
    private final Analysis analysis;
    private final PacketWriter writer;
    private final CodingGains gains;
    private final double bytesASample;
    private final Deque<Waiting> waiting = new ArrayDeque<>();

    /** Of all that is waiting. */
    private final Demand demand = new Demand();

    /** The bytes that the waiting packets' payloads may take. */
    private double budget;

    /** The sums, which fade, of the bytes that packets took, and that their demand foretold. */
    private double taken = 1;

    private double foretold = 1;

    /** How many octaves the allocator's noise lies above the threshold at level 1. */
    private double allocatorOctaves;

    private long frames;
    private long analyzed;
    private long written;
    private int packets;

    public AdaptiveEncoder(AudioReader reader, CodecParts parts, double kilobitsPerSecond) {
        this.reader = reader;
        header = AdaptiveHeader.of(reader.info());
        this.parts = parts;
        tiling = new Tiling(header.info().sampleRateHz(), header.frame());
        analysis = new Analysis(tiling, header.info().channels(), parts, kilobitsPerSecond);
        writer = new PacketWriter(tiling, header.info().channels(), parts);
        gains = new CodingGains(tiling);
        bytesASample = 125 * kilobitsPerSecond / tiling.rateHz;
    }

    /** Codes the whole stream. */
    public Coded run(OutputStream out) throws IOException {
        written = PbcFile.writeHeader(header, out);
        budget = -written;
        int ahead = Math.max(2, Math.min(AHEAD_PACKETS, AHEAD_SAMPLES / (header.span() * analysis.audio.length)));
        open();
        for (long frame = 0; frame < Analysis.LAG || analyzed < frames; frame++) {
            read();
            double octaves = analyzed == 0 ? 0 : octaves();
            boolean follows = frame > 0 && (frame - 1) * tiling.frame < frames;
            List<PendingBlock> blocks =
                    analysis.advance(follows, Math.pow(2, Math.max(-30, Math.min(30, octaves + allocatorOctaves))));
            if (!blocks.isEmpty()) {
                hold(blocks, Math.pow(2, octaves));
            }
            if (waiting.size() > ahead) {
                send(out);
            }
        }
        while (!waiting.isEmpty()) {
            send(out);
        }
        return new Coded(frames, written, 0, gains.codingGainDb(), gains.entropyBits());
    }

    private void read() throws IOException {
        int start = 3 * tiling.frame;
        int count = reader.read(analysis.audio, start, tiling.frame);
        frames += count;
        for (float[] x : analysis.audio) {
            Arrays.fill(x, start + count, x.length, 0);
            for (int n = start; n < start + count; n++) {
                if (Math.abs(x[n]) > LOUDEST) {
                    throw new IllegalStateException("the input has samples above 2^40; it is damaged, or is not audio");
                }
            }
        }
    }

    private void open() {
        waiting.add(new Waiting());
        budget -= PbcFile.PACKET_OVERHEAD;
    }

    /** Adds a frame to the newest packet. A full packet is followed by another, if only by an empty one that marks the end. */
    private void hold(List<PendingBlock> blocks, double level) {
        Waiting packet = waiting.getLast();
        demand.add(packet.demand, -1);
        for (PendingBlock block : blocks) {
            allocatorOctaves = packet.demand.add(block, tiling, parts, level);
            gains.add(block);
        }
        demand.add(packet.demand, 1);
        packet.blocks.addAll(blocks);
        int length = (int) Math.min(tiling.frame, frames - analyzed);
        packet.length += length;
        analyzed += length;
        // What a long silence leaves over is given up, rather than heaped on the sound after it.
        budget = Math.min(budget + bytesASample * length, 2 * bytesASample * header.span() * AHEAD_PACKETS);
        if (packet.length == header.span()) {
            open();
        }
    }

    private double octaves() {
        return demand.octaves(budget * foretold / taken);
    }

    private void send(OutputStream out) throws IOException {
        Waiting packet = waiting.removeFirst();
        if (packets == 0 && packet.length > 0) {
            calibrate(packet);
        }
        Payload payload = packet.length == 0 ? Payload.EMPTY : fit(packet);
        PbcFile.writePacket(packets++, packet.length, payload.bytes(), out);
        demand.add(packet.demand, -1);
        budget -= payload.size();
        written += payload.size() + PbcFile.PACKET_OVERHEAD;
    }

    /** Codes the first packet once for nothing, to learn how far its demand is from the truth. */
    private void calibrate(Waiting packet) {
        double octaves = octaves();
        learn(writer.write(packet.blocks, Math.pow(2, octaves)).size(), packet.demand.bytes(octaves));
    }

    private void learn(int bytes, double expected) {
        taken = MEMORY * taken + bytes;
        foretold = MEMORY * foretold + Math.max(expected, bytes / 4.0);
    }

    /** Codes a packet, and again at another level if it leaves the later ones much more or much less than they need. */
    private Payload fit(Waiting packet) {
        double octaves = octaves();
        double planned = Math.min(budget, packet.demand.bytes(octaves) * taken / foretold);
        double reserve = Math.min(
                budget / 2,
                RESERVED_BYTES
                        * waiting.stream().filter(later -> later.length > 0).count());
        double most = Math.min(budget - reserve, planned + LEEWAY * (budget - planned));
        double least = Math.min(most, planned - LEEWAY * (budget - planned))
                - SLACK * Math.min(written + budget, bytesASample * header.span() * AHEAD_PACKETS);
        double tooFine = -Demand.MOST_OCTAVES;
        double tooCoarse = Demand.MOST_OCTAVES;
        double early = Double.NaN;
        Payload best = Payload.EMPTY;
        for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            Payload payload = writer.write(
                    packet.blocks, Math.pow(2, Double.isNaN(early) ? octaves : early), Math.pow(2, octaves));
            double expected = packet.demand.bytes(octaves);
            if (attempt == 0) {
                learn(payload.size(), expected);
            }
            boolean fits = payload.size() <= most;
            // More bytes cannot be had from silence, or at the finest steps.
            if (fits && (payload.size() >= least || payload.size() == best.size())) {
                return payload;
            }
            best = fits && payload.size() > best.size() ? payload : best;
            tooFine = fits ? tooFine : octaves;
            tooCoarse = fits ? octaves : tooCoarse;
            if (tooCoarse - tooFine < 0.005) {
                if (!Double.isNaN(early) || best.size() == 0) {
                    break;
                }
                // The size jumps here, as steps lean on earlier ones. So the second half alone gets what is left.
                early = tooCoarse;
                tooFine -= 1;
            }
            double guess = packet.demand.octaves(expected * (Math.max(0, least) + most) / 2 / payload.size());
            octaves = attempt < 4 && guess > tooFine && guess < tooCoarse ? guess : (tooFine + tooCoarse) / 2;
        }
        return best.size() > 0 ? best : writer.write(packet.blocks, Math.pow(2, Demand.MOST_OCTAVES));
    }
}
