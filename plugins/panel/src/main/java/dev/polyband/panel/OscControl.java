package dev.polyband.panel;

import com.illposed.osc.OSCMessage;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Slot;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Changes a chain by Open Sound Control messages, over UDP.
 *
 * <p>{@code /fx/2/ratio 8} sets a parameter of the second effect, and {@code /fx/1/1000 -6} one point of a curve. {@code /mix}
 * and {@code /bypass} act on the whole chain. No message sets a parameter that is a file or free text. Bundles are applied as
 * they arrive, whatever their time. Any thread may call the methods.
 */
public final class OscControl implements AutoCloseable {
    private static final int MOST_BYTES = 1 << 16;
    private static final int MOST_WAITING = 4096;

    private final BlockingQueue<OSCMessage> waiting = new ArrayBlockingQueue<>(MOST_WAITING);
    private final AtomicLong accepted = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private final Thread applier = Daemons.named("osc-apply", this::applyAll);
    private final EffectChain chain;
    private final OscAddresses addresses;
    private final List<DatagramSocket> sockets;
    private final InetSocketAddress address;
    private final Consumer<String> listener;

    private OscControl(EffectChain chain, List<DatagramSocket> sockets, Consumer<String> listener) {
        this.chain = chain;
        addresses = new OscAddresses(chain);
        this.sockets = sockets;
        address = new InetSocketAddress(
                sockets.get(0).getLocalAddress(), sockets.get(0).getLocalPort());
        this.listener = listener;
    }

    /**
     * Starts to listen. OSC has no passwords, so whoever can reach the address can change the sound.
     *
     * @param address usually of 127.0.0.1 or ::1, either of which stands for both; its port may be 0 for any that is free
     * @param onDropped hears what was dropped and why, on a thread of this class
     */
    public static OscControl open(EffectChain chain, InetSocketAddress address, Consumer<String> onDropped)
            throws IOException {
        List<DatagramSocket> sockets;
        try {
            sockets = Loopbacks.bind(address, DatagramSocket::new, DatagramSocket::getLocalPort, DatagramSocket::close);
        } catch (IOException e) {
            throw new IOException(
                    "OSC cannot listen on " + address.getHostString() + ":" + address.getPort() + ": " + e.getMessage()
                            + "; name another port or address",
                    e);
        }
        OscControl control = new OscControl(chain, sockets, onDropped);
        control.applier.start();
        sockets.forEach(socket ->
                Daemons.named("osc-receive", () -> control.receiveAll(socket)).start());
        return control;
    }

    /** Returns where it listens. */
    public InetSocketAddress address() {
        return address;
    }

    /** Counts the messages that were applied, or overtaken by a later one for the same address. */
    public long accepted() {
        return accepted.get();
    }

    /** Counts the packets that were not OSC, and the messages that were refused. */
    public long dropped() {
        return dropped.get();
    }

    @Override
    public void close() {
        sockets.forEach(DatagramSocket::close);
        applier.interrupt();
    }

    private void receiveAll(DatagramSocket socket) {
        OscPackets packets = new OscPackets(this::enqueue, this::drop);
        byte[] bytes = new byte[MOST_BYTES];
        while (!socket.isClosed()) {
            DatagramPacket packet = new DatagramPacket(bytes, bytes.length);
            try {
                socket.receive(packet);
            } catch (IOException closed) {
                continue;
            }
            packets.unpack(ByteBuffer.wrap(bytes, 0, packet.getLength()));
        }
    }

    private void enqueue(OSCMessage message) {
        if (!waiting.offer(message)) {
            drop("a message, since they come faster than they can be applied");
        }
    }

    /** A fader may send faster than a curve is fitted, so of the numbers that wait for one address, only the last is applied. */
    private void applyAll() {
        List<OSCMessage> batch = new ArrayList<>();
        try {
            while (!sockets.get(0).isClosed()) {
                batch.clear();
                batch.add(waiting.take());
                waiting.drainTo(batch);
                boolean[] plain = new boolean[batch.size()];
                List<Slot> slots = plain.length > 1 ? chain.slots() : List.of();
                Map<String, Integer> last = new HashMap<>();
                for (int i = 0; i < plain.length; i++) {
                    plain[i] = OscAddresses.isNumberInRange(batch.get(i), slots);
                    if (plain[i]) {
                        last.put(batch.get(i).getAddress(), i);
                    }
                }
                for (int i = 0; i < plain.length; i++) {
                    if (plain[i] && last.getOrDefault(batch.get(i).getAddress(), i) > i) {
                        accepted.incrementAndGet();
                    } else {
                        apply(batch.get(i));
                    }
                }
            }
        } catch (InterruptedException closed) {
            // What still waits came too late.
        }
    }

    private void apply(OSCMessage message) {
        try {
            addresses.apply(message);
            accepted.incrementAndGet();
        } catch (RuntimeException e) {
            drop(OscPackets.about(message.getAddress(), RemoteRules.reason(e)));
        }
    }

    private void drop(String reason) {
        dropped.incrementAndGet();
        try {
            listener.accept(reason);
        } catch (RuntimeException e) {
            // A listener's mistake must not end the control.
        }
    }
}
