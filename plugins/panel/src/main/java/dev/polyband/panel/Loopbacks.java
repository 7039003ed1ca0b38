package dev.polyband.panel;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** Listens on both 127.0.0.1 and ::1 where one is asked for, since a client's {@code localhost} may mean either. */
final class Loopbacks {
    static final InetAddress FOUR = literal("127.0.0.1");
    static final InetAddress SIX = literal("::1");
    private static final int MOST_TRIES = 8;

    interface Binder<T> {
        T bind(InetSocketAddress address) throws IOException;
    }

    private Loopbacks() {}

    private static InetAddress literal(String address) {
        try {
            return InetAddress.getAllByName(address)[0];
        } catch (UnknownHostException e) {
            throw new AssertionError(e);
        }
    }

    /** Returns the listener on the address, and after it that on the same port of the other loopback, if the machine has one. */
    static <T> List<T> bind(InetSocketAddress address, Binder<T> binder, ToIntFunction<T> port, Consumer<T> close)
            throws IOException {
        InetAddress other = FOUR.equals(address.getAddress()) ? SIX : SIX.equals(address.getAddress()) ? FOUR : null;
        if (other == null || NetworkInterface.getByInetAddress(other) == null) {
            return List.of(binder.bind(address));
        }
        for (int tries = 1; ; tries++) {
            T first = binder.bind(address);
            try {
                return List.of(first, binder.bind(new InetSocketAddress(other, port.applyAsInt(first))));
            } catch (IOException e) {
                close.accept(first);
                // A port that the system picked is known to be free on one of the two only.
                if (!(e instanceof BindException) || address.getPort() != 0 || tries == MOST_TRIES) {
                    throw e;
                }
            }
        }
    }
}
