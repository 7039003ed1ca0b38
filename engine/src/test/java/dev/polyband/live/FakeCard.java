package dev.polyband.live;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.Line;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer;
import javax.sound.sampled.SourceDataLine;

/** A 16-bit-only mixer that captures a constant and remembers the last sample played. Its capture keeps real time. */
final class FakeCard {
    static final short LEVEL = 8000;

    final AtomicInteger openLines = new AtomicInteger();
    final AtomicInteger lastPlayed = new AtomicInteger();
    final AtomicBoolean reportUnderrun = new AtomicBoolean();
    final AtomicBoolean reportOverrun = new AtomicBoolean();
    volatile boolean outputBusy;

    volatile boolean unplugged;

    Mixer mixer(String name) {
        Mixer.Info info = new Mixer.Info(name, "", "a fake", "") {};
        return proxy(Mixer.class, (self, method, args) -> switch (method.getName()) {
            case "getMixerInfo" -> info;
            case "isLineSupported" -> true;
            case "getLine" -> line((DataLine.Info) args[0]);
            default -> throw new UnsupportedOperationException(method.getName());
        });
    }

    private Line line(DataLine.Info info) {
        if (info.getFormats()[0].getSampleSizeInBits() != 16) {
            throw new IllegalArgumentException("unsupported format");
        }
        boolean output = info.getLineClass() == SourceDataLine.class;
        AtomicInteger size = new AtomicInteger();
        return (Line) proxy(info.getLineClass(), (self, method, args) -> switch (method.getName()) {
            case "open" -> {
                if (output && outputBusy) {
                    throw new LineUnavailableException("busy");
                }
                size.set((int) args[1]);
                yield openLines.incrementAndGet();
            }
            case "close" -> size.getAndSet(0) > 0 ? openLines.decrementAndGet() : 0;
            case "getBufferSize" -> size.get();
            case "available" -> (output ? reportUnderrun : reportOverrun).get() ? size.get() : 0;
            case "read" -> read((byte[]) args[0]);
            case "write" -> write((byte[]) args[0]);
            default -> null;
        });
    }

    private int read(byte[] bytes) {
        LockSupport.parkNanos(bytes.length / 4 * 1_000_000_000L / 48_000);
        ByteBuffer samples = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        while (samples.hasRemaining()) {
            samples.putShort(LEVEL);
        }
        return unplugged ? 0 : bytes.length;
    }

    private int write(byte[] bytes) {
        reportUnderrun.set(false);
        lastPlayed.set(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getShort());
        return bytes.length;
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(FakeCard.class.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
