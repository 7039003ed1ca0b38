package dev.polyband.panel;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The latest message of each kind, which every open page is sent as lines of JSON. Nothing queues: a page that falls behind
 * skips to the latest, and its thread is the only one that waits for it.
 */
final class Feed {
    static final int MOST_VIEWERS = 16;

    /** In the order in which a page needs them. */
    enum Kind {
        SETUP,
        CHAIN,
        STATUS,
        FRAME
    }

    private static final byte[] NOTHING = {};
    private static final byte[] HEARTBEAT = {'\n'};

    private final AtomicLong revision = new AtomicLong();
    private final byte[][] latest = nothing();
    private int viewers;
    private boolean closed;

    private static byte[][] nothing() {
        byte[][] messages = new byte[Kind.values().length][];
        Arrays.fill(messages, NOTHING);
        return messages;
    }

    /** Counts a change that a page made, and returns its number. The chain's messages tell up to which they hold. */
    long revise() {
        return revision.incrementAndGet();
    }

    long revision() {
        return revision.get();
    }

    @SuppressWarnings("EnumOrdinal") // It is the order of sending.
    synchronized void put(Kind kind, CharSequence json) {
        latest[kind.ordinal()] = (json + "\n").getBytes(StandardCharsets.UTF_8);
        notifyAll();
    }

    synchronized int viewers() {
        return viewers;
    }

    /** Waits until a page is open, and returns false once the feed is closed. */
    synchronized boolean awaitViewer() throws InterruptedException {
        while (viewers == 0 && !closed) {
            wait();
        }
        return !closed;
    }

    /** Answers a request for as long as its page reads. */
    void stream(Request request) throws IOException {
        if (!join()) {
            request.answer(503, "The panel is open in " + MOST_VIEWERS + " places already; close one.");
            return;
        }
        try {
            request.header("Content-Type", "application/x-ndjson");
            request.exchange().sendResponseHeaders(200, 0);
            OutputStream out = request.exchange().getResponseBody();
            byte[][] sent = nothing();
            for (byte[][] due = next(sent); due.length > 0; due = next(sent)) {
                if (Arrays.equals(due, sent)) {
                    out.write(HEARTBEAT);
                }
                for (int kind = 0; kind < due.length; kind++) {
                    out.write(due[kind] == sent[kind] ? NOTHING : due[kind]);
                }
                out.flush();
                request.progress().run();
                sent = due;
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        } finally {
            leave();
        }
    }

    /** Returns the latest messages when one is new, or after a second; none once the feed is closed. */
    @SuppressWarnings("WaitNotInLoop") // Waking early only sends a heartbeat.
    private synchronized byte[][] next(byte[][] sent) throws InterruptedException {
        if (!closed && Arrays.equals(latest, sent)) {
            wait(1000);
        }
        return closed ? new byte[0][] : latest.clone();
    }

    private synchronized boolean join() {
        if (viewers == MOST_VIEWERS) {
            return false;
        }
        viewers++;
        notifyAll();
        return true;
    }

    private synchronized void leave() {
        viewers--;
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }
}
