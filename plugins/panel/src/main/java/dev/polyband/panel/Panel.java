package dev.polyband.panel;

import dev.polyband.live.LiveJob;
import dev.polyband.live.LiveSession;
import dev.polyband.live.SpectrumMeter;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A page for the browser that shows a live run, and changes its effects.
 *
 * <pre>{@code
 * EffectChain chain = EffectChain.of("eq:100=-6,8k=3", "compress");
 * try (Panel panel = Panel.open(chain, 0); LiveSession session = panel.start(new LiveJob().add(chain))) {
 *     System.out.println(panel.address());
 *     session.await();
 * }
 * }</pre>
 *
 * <p>It listens on the loopback addresses only, and answers only under its {@link #address}, which holds a random token. It never sets a
 * parameter that is a file or free text.
 *
 * <p>A chain that changes while the panel is open is kept in {@code polyband/chains} under {@code XDG_STATE_HOME}, or else under
 * {@code ~/.local/state}, and the pages of later runs offer it. Any thread may call the methods.
 */
public final class Panel implements AutoCloseable {
    private final SpectrumMeter spectrum = new SpectrumMeter();
    private final BandEnergies bands = new BandEnergies();
    private final OutputLoudness loudness = new OutputLoudness();
    private final Feed feed = new Feed();
    private final AtomicBoolean started = new AtomicBoolean();
    private final RemoteChain chain;
    private final KeptChains kept;
    private final Publisher publisher;
    private final Server server;

    Panel(EffectChain chain, int port, Path keptFolder) throws IOException {
        this.chain = new RemoteChain(chain);
        kept = new KeptChains(keptFolder, chain, this.chain::save);
        publisher = new Publisher(chain, this.chain, kept, spectrum, bands, loudness, feed);
        try {
            server = new Server(port, new Routes(this.chain, kept.earlier(), loudness, feed));
        } catch (IOException | RuntimeException e) {
            kept.close();
            throw e;
        }
    }

    /** Starts to listen on a port, or for 0, on any that is free. The page waits until a job is {@linkplain #start started}. */
    public static Panel open(EffectChain chain, int port) throws IOException {
        return new Panel(chain, port, KeptChains.usualFolder());
    }

    /** Names the preset that the job runs on. A chain that is saved from the page then says that it was tuned on it. */
    public Panel tunedOn(String preset) {
        chain.tunedOn(preset);
        return this;
    }

    /** Lets the page learn MIDI controllers. Call it before {@link #start}, if something feeds the chain's {@code receiveMidi}. */
    public Panel offerMidi() {
        chain.hearsMidi = true;
        return this;
    }

    /** Adds the panel's meters to a job that already has the chain, and starts it. A panel shows one job in its life. */
    public LiveSession start(LiveJob job) throws IOException {
        if (started.getAndSet(true)) {
            throw new IllegalStateException("this panel has shown a job already; open another");
        }
        Primer.prime(address());
        publisher.prime();
        LiveSession session = job.add(bands).add(loudness).tap(spectrum).start();
        chain.rehearse();
        publisher.start(session);
        return session;
    }

    /** Returns the address to open. Whoever has it, on this machine, can change the sound. */
    public URI address() {
        return server.address();
    }

    /** Stops serving the page. The sound goes on. */
    @Override
    public void close() {
        feed.close();
        server.close();
        kept.close();
    }
}
