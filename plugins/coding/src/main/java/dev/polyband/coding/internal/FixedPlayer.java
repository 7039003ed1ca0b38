package dev.polyband.coding.internal;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns the packets of a stream on one bank into audio. */
public final class FixedPlayer implements Player {
    private final FixedHeader header;
    private final @Nullable Groups groups;
    private final Packet packet;
    private final Playout playout;
    private final Hiss hiss = new Hiss();

    public FixedPlayer(FixedHeader header, DecodedFile sink, @Nullable Groups groups) {
        this.groups = groups;
        this.header = header;
        packet = new Packet(header);
        playout = new Playout(header.bank(), header.info(), header.grid(), header.granules(), sink);
    }

    @Override
    public void play(int index, int length, byte[] payload) throws IOException {
        packet.cover(length);
        packet.decode(payload);
        hiss.restart(index);
        packet.reconstruct(playout.values, hiss, groups);
        playout.play(length);
    }

    @Override
    public void playSilence() throws IOException {
        Arrays.stream(playout.values).flatMap(Arrays::stream).forEach(band -> Arrays.fill(band, 0));
        playout.play(header.span());
    }
}
