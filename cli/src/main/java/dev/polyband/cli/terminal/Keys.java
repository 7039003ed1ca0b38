package dev.polyband.cli.terminal;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;

/**
 * Standard input for a program that may be put in the background. Reading a terminal from there would stop the whole process,
 * sound and all, so this waits until there is something to read and the program may read it. It never ends.
 */
public final class Keys extends InputStream {
    private static final long POLL_MILLIS = 10;

    @Override
    public int read() throws IOException {
        await();
        return System.in.read();
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        return length == 0 ? 0 : System.in.read(bytes, offset, Math.min(length, await()));
    }

    private static int await() throws IOException {
        try {
            int ready;
            while ((ready = System.in.available()) <= 0 || !Terminal.mayRead()) {
                Thread.sleep(POLL_MILLIS);
            }
            return ready;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}
