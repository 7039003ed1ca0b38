package dev.polyband.coding.internal.adaptive;

import dev.polyband.coding.internal.AdaptiveHeader;
import dev.polyband.coding.internal.DecodedFile;
import dev.polyband.coding.internal.Groups;
import dev.polyband.coding.internal.Hiss;
import dev.polyband.coding.internal.Player;
import dev.polyband.coding.internal.RangeCoder;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns packets into audio. The last half frame of each waits for the block that overlaps it. */
public final class AdaptivePlayer implements Player {
    private final AdaptiveHeader header;
    private final DecodedFile sink;
    private final @Nullable Groups groups;
    private final Tiling tiling;
    private final Lapped lapped;
    private final Hiss hiss = new Hiss();
    private final float[][] lines;
    private final int[][] angles;

    /** By channel, the half frame that waits, and then the packet. */
    private final float[][] audio;

    private final int held;

    /** Negative at the start of the stream. */
    private int depthBefore = -1;

    private int depth;

    private final Syntax.Side reader = new Syntax.Side() {
        @Override
        public void take(Group group, int[] values) {
            float[] own = lines[group.channel];
            if (!group.coded) {
                Arrays.fill(values, group.from, group.to, 0);
            }
            float step = group.stepSize();
            if (groups != null && group.coded) {
                float[] steps =
                        groups.restore(group.place(tiling, depth), Arrays.copyOfRange(values, group.from, group.to));
                for (int k = group.from; k < group.to; k++) {
                    own[k] = step * steps[k - group.from];
                }
            } else {
                for (int k = group.from; k < group.to; k++) {
                    own[k] = step * (float) values[k];
                }
            }
            hiss.fill(own, group.from, group.to, group.noiseSize());
        }
    };

    /** The sink must drop the header's delay. */
    public AdaptivePlayer(AdaptiveHeader header, DecodedFile sink, @Nullable Groups groups) {
        this.groups = groups;
        this.header = header;
        this.sink = sink;
        int channels = header.info().channels();
        tiling = new Tiling(header.info().sampleRateHz(), header.frame());
        lapped = new Lapped(tiling);
        lines = new float[channels][tiling.frame];
        angles = new int[channels / 2][tiling.groups(0)];
        held = header.delaySamples();
        audio = new float[channels][held + header.span()];
    }

    @Override
    public void play(int index, int length, byte[] payload) throws IOException {
        Syntax syntax = new Syntax(tiling, lines.length, new RangeCoder.Reader(payload));
        hiss.restart(index);
        int end = (length + tiling.frame - 1) / tiling.frame * tiling.frame;
        for (int start = 0; start < end; start += tiling.size(depthBefore)) {
            depth = syntax.depth(0);
            syntax.block(angles, reader);
            int[] edges = tiling.edges[depth];
            for (int pair = 0; pair < angles.length; pair++) {
                for (int g = 0; g + 1 < edges.length; g++) {
                    Stereo.rotate(lines[2 * pair], lines[2 * pair + 1], edges[g], edges[g + 1], angles[pair][g], -1);
                }
            }
            for (int c = 0; c < lines.length; c++) {
                lapped.transform(lines[c], depth, audio[c], held + start);
                if (depthBefore >= 0) {
                    lapped.unfold(audio[c], held + start, Math.max(depth, depthBefore));
                }
            }
            depthBefore = depth;
        }
        pass(length < header.span() ? held + length : length);
    }

    @Override
    public void playSilence() throws IOException {
        for (float[] x : audio) {
            Arrays.fill(x, held, x.length, 0);
            lapped.unfold(x, held, Math.max(0, depthBefore));
        }
        depthBefore = 0;
        pass(header.span());
    }

    private void pass(int length) throws IOException {
        sink.write(audio, length);
        for (float[] x : audio) {
            System.arraycopy(x, header.span(), x, 0, held);
        }
    }
}
