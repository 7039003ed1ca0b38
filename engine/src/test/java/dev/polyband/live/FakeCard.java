package dev.polyband.live;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer;
import javax.sound.sampled.SourceDataLine;

/** A 16-bit mixer in real time. It captures a constant, in mono only, and remembers the last sound played in stereo. */
final class FakeCard {
    static final short LEVEL = 8000;

    final AtomicInteger openLines = new AtomicInteger();
    volatile List<Short> lastPlayed = List.of();
    volatile boolean outputBusy;
    volatile boolean unplugged;
    volatile boolean frozen;
    /** How far the card's clock has jumped ahead, as it seems to after a stall. */
    final AtomicLong skippedNanos = new AtomicLong();

    volatile int bufferBytes;

    Mixer mixer(String name) {
        Mixer.Info info = new Mixer.Info(name, "", "a fake", "") {};
        return proxy(Mixer.class, (self, method, args) -> switch (method.getName()) {
            case "getMixerInfo" -> info;
            case "isLineSupported" -> true;
            case "getLine" -> line((DataLine.Info) args[0]);
            default -> throw new UnsupportedOperationException(method.getName());
        });
    }

    private Object line(DataLine.Info info) {
        boolean output = info.getLineClass() == SourceDataLine.class;
        AudioFormat format = info.getFormats()[0];
        if (format.getSampleSizeInBits() != 16
                || format.getChannels() != (output ? 2 : 1)
                || format.getSampleRate() != 44_100) {
            throw new IllegalArgumentException("unsupported format");
        }
        AtomicInteger size = new AtomicInteger();
        AtomicLong moved = new AtomicLong();
        long start = nanos();
        LongSupplier position = () -> Math.round((nanos() - start) / 1e9 * 44_100) * format.getFrameSize();
        return proxy(info.getLineClass(), (self, method, args) -> switch (method.getName()) {
            case "open" -> {
                if (output && outputBusy) {
                    throw new LineUnavailableException("busy");
                }
                size.set((int) args[1]);
                bufferBytes = size.get();
                yield openLines.incrementAndGet();
            }
            case "close" -> size.getAndSet(0) > 0 ? openLines.decrementAndGet() : 0;
            case "getBufferSize" -> size.get();
            case "available" -> {
                long at = position.getAsLong();
                moved.set(Math.max(moved.get(), output ? at : at - size.get()));
                yield frozen && !output ? 0 : (int) (at - moved.get() + (output ? size.get() : 0));
            }
            case "read", "write" -> {
                moved.addAndGet((int) args[2]);
                ByteBuffer samples = ByteBuffer.wrap((byte[]) args[0]).order(ByteOrder.LITTLE_ENDIAN);
                yield transfer(samples, output) ? args[2] : 0;
            }
            default -> null;
        });
    }

    /** Tells whether both speakers last played a level, give or take the ripple that the bank leaves on a constant. */
    boolean plays(int level) {
        List<Short> last = lastPlayed;
        return !last.isEmpty() && last.stream().allMatch(sample -> Math.abs(sample - level) <= 2);
    }

    private long nanos() {
        return System.nanoTime() + skippedNanos.get();
    }

    private boolean transfer(ByteBuffer samples, boolean output) {
        if (output && samples.getShort(0) != 0) {
            lastPlayed = List.of(samples.getShort(0), samples.getShort(2));
        }
        while (!output && samples.hasRemaining()) {
            samples.putShort(LEVEL);
        }
        return output || !unplugged;
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(FakeCard.class.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
