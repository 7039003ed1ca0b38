package dev.polyband.coding.internal.signal;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Audio that can be read at any place, and is silent before its start and after its end. For one thread at a time. */
public abstract class Signal {
    public final int rateHz;
    public final int channels;
    public final long frames;

    Signal(int rateHz, int channels, long frames) {
        this.rateHz = rateHz;
        this.channels = channels;
        this.frames = frames;
    }

    /** Returns a view of arrays of one length. */
    public static Signal of(float[][] audio, int rateHz) {
        return new Signal(rateHz, audio.length, audio[0].length) {
            @Override
            void readInside(long start, float[][] out, int offset, int count) {
                for (int c = 0; c < channels; c++) {
                    System.arraycopy(audio[c], (int) start, out[c], offset, count);
                }
            }
        };
    }

    static double dot(float[] x, float[] y) {
        double sum = 0;
        for (int n = 0; n < x.length; n++) {
            sum += (double) x[n] * y[n];
        }
        return sum;
    }

    static double dot(float[][] x, float[][] y) {
        return IntStream.range(0, x.length).mapToDouble(c -> dot(x[c], y[c])).sum();
    }

    abstract void readInside(long start, float[][] out, int offset, int count) throws IOException;

    public final void read(long start, float[][] out, int offset, int count) throws IOException {
        int before = (int) Math.max(0, Math.min(count, -start));
        int inside = (int) Math.max(0, Math.min(count - before, frames - start - before));
        for (float[] channel : out) {
            Arrays.fill(channel, offset, offset + before, 0);
            Arrays.fill(channel, offset + before + inside, offset + count, 0);
        }
        if (inside > 0) {
            readInside(start + before, out, offset + before, inside);
        }
    }

    public final float[][] read(long start, int count) throws IOException {
        float[][] audio = new float[channels][count];
        read(start, audio, 0, count);
        return audio;
    }

    /** Returns a length for blocks of all channels that take little memory. */
    public final int blockLength() {
        return Math.max(256, (1 << 16) / channels);
    }

    /** Returns a stretch of this signal, which may reach past its ends. */
    public final Signal part(long first, long length) {
        Signal whole = this;
        return new Signal(rateHz, channels, length) {
            @Override
            void readInside(long start, float[][] out, int offset, int count) throws IOException {
                whole.read(first + start, out, offset, count);
            }
        };
    }

    public final Signal times(double gain) {
        Signal plain = this;
        return new Signal(rateHz, channels, frames) {
            @Override
            void readInside(long start, float[][] out, int offset, int count) throws IOException {
                plain.read(start, out, offset, count);
                for (float[] channel : out) {
                    for (int n = offset; n < offset + count; n++) {
                        channel[n] *= (float) gain;
                    }
                }
            }
        };
    }

    /** Returns this signal, or if it is mono, as many copies of it as are wanted. */
    public final Signal spread(int wanted) {
        Signal mono = this;
        return wanted == channels
                ? this
                : new Signal(rateHz, wanted, frames) {
                    @Override
                    void readInside(long start, float[][] out, int offset, int count) throws IOException {
                        mono.read(start, new float[][] {out[0]}, offset, count);
                        for (int c = 1; c < channels; c++) {
                            System.arraycopy(out[0], offset, out[c], offset, count);
                        }
                    }
                };
    }
}
