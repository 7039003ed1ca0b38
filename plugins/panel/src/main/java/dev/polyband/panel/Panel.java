package dev.polyband.panel;

import dev.polyband.live.LiveJob;
import dev.polyband.live.LiveSession;
import dev.polyband.live.SpectrumMeter;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.net.URI;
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
 * <p>It listens on 127.0.0.1 only, and answers only under its {@link #address}, which holds a random token. It never sets a
 * parameter that is a file or free text. Any thread may call its methods.
 */
public final class Panel implements AutoCloseable {
    private final SpectrumMeter spectrum = new SpectrumMeter();
    private final BandEnergies bands = new BandEnergies();
    private final Feed feed = new Feed();
    private final AtomicBoolean started = new AtomicBoolean();
    private final RemoteChain chain;
    private final Publisher publisher;
    private final Server server;

    private Panel(EffectChain chain, int port) throws IOException {
        this.chain = new RemoteChain(chain);
        publisher = new Publisher(chain, spectrum, bands, feed);
        server = new Server(port, new Routes(this.chain, feed));
    }

    /** Starts to listen on a port, or for 0, on any that is free. The page waits until a job is {@linkplain #start started}. */
    public static Panel open(EffectChain chain, int port) throws IOException {
        return new Panel(chain, port);
    }

    /** Names the preset that the job runs on. A chain that is saved from the page then says that it was tuned on it. */
    public Panel tunedOn(String preset) {
        chain.tunedOn(preset);
        return this;
    }

    /** Adds the panel's meters to a job that already has the chain, and starts it. A panel shows one job in its life. */
    public LiveSession start(LiveJob job) throws IOException {
        if (started.getAndSet(true)) {
            throw new IllegalStateException("this panel has shown a job already; open another");
        }
        Primer.prime(address());
        publisher.prime();
        LiveSession session = job.add(bands).tap(spectrum).start();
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
    }
}
