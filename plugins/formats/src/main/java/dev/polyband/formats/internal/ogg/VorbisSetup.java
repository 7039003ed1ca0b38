package dev.polyband.formats.internal.ogg;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Walks a Vorbis setup header before JOrbis gets it, as section 4.2.4 of the specification lays it out.
 *
 * <p>JOrbis would allocate whatever a codebook asks for. It also reads a channel's number with too few bits unless the count
 * is a power of two. So it is told the next such count, and here the lists of channels are filled up to match.
 */
final class VorbisSetup {
    private static final int MOST_ENTRIES = 1 << 20;
    private static final int MOST_VALUES = 1 << 23;
    private static final int MARK_BITS = 8 * 7;

    private final BitSet in;
    private final int size;
    private final int channels;
    private final BitSet out = new BitSet();
    private int read;
    private int written;
    private long entriesSoFar;
    private long valuesSoFar;
    private int[] dimensions = {};

    private VorbisSetup(byte[] header, int channels) {
        in = BitSet.valueOf(header);
        size = 8 * header.length;
        this.channels = channels;
    }

    static int roundedUp(int channels) {
        return 1 << bitsFor(channels - 1);
    }

    /**
     * Returns the header as it would be for {@link #roundedUp} channels.
     *
     * @throws IllegalArgumentException if it is damaged, or too large
     */
    static byte[] widen(byte[] header, int channels) {
        VorbisSetup setup = new VorbisSetup(header, channels);
        setup.skip(MARK_BITS);
        setup.dimensions = new int[setup.get(8) + 1];
        for (int i = 0; i < setup.dimensions.length; i++) {
            setup.dimensions[i] = setup.codebook();
        }
        setup.skip(16L * (setup.get(6) + 1));
        setup.repeat(setup::floor);
        setup.repeat(setup::residue);
        setup.repeat(setup::mapping);
        setup.skip(setup.size - setup.read);
        return Arrays.copyOf(setup.out.toByteArray(), (setup.written + 7) / 8);
    }

    private static int bitsFor(int value) {
        return 32 - Integer.numberOfLeadingZeros(value);
    }

    private static void require(boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException("a damaged or oversized Vorbis setup");
        }
    }

    /** Reads bits, the lowest first, and copies them. */
    private int get(int width) {
        require(read + width <= size);
        int value = 0;
        for (int i = 0; i < width; i++) {
            boolean bit = in.get(read++);
            out.set(written++, bit);
            value |= bit ? 1 << i : 0;
        }
        return value;
    }

    private void skip(long bits) {
        for (long left = bits; left > 0; left -= 16) {
            get((int) Math.min(16, left));
        }
    }

    private void repeat(Runnable item) {
        for (int count = get(6) + 1; count > 0; count--) {
            item.run();
        }
    }

    /** Returns the size of its vectors. */
    private int codebook() {
        skip(24);
        int dimension = get(16);
        int entries = get(24);
        entriesSoFar += entries;
        require(entriesSoFar <= MOST_ENTRIES && dimension > 0);
        if (get(1) == 1) {
            skip(5);
            for (int done = 0; done < entries; ) {
                done += get(bitsFor(entries - done));
            }
        } else {
            boolean sparse = get(1) == 1;
            for (int i = 0; i < entries; i++) {
                skip(!sparse || get(1) == 1 ? 5 : 0);
            }
        }
        int lookup = get(4);
        if (lookup != 0) {
            valuesSoFar += (long) entries * dimension;
            require(valuesSoFar <= MOST_VALUES && entries > 0 && dimension <= 32);
            skip(64);
            long width = get(4) + 1L;
            skip(1);
            int root = 0;
            while (Math.pow(root + 1, dimension) <= entries) {
                root++;
            }
            skip(width * (lookup == 1 ? root : entries * dimension));
        }
        return dimension;
    }

    private void floor() {
        if (get(16) == 0) {
            skip(54);
            skip(8L * (get(4) + 1));
            return;
        }
        int[] classes = new int[get(5)];
        int count = 0;
        for (int i = 0; i < classes.length; i++) {
            classes[i] = get(4);
            count = Math.max(count, classes[i] + 1);
        }
        int[] points = new int[count];
        for (int i = 0; i < count; i++) {
            points[i] = get(3) + 1;
            int subclasses = get(2);
            skip((subclasses == 0 ? 0 : 8) + (8 << subclasses));
        }
        skip(2);
        long width = get(4);
        for (int each : classes) {
            skip(width * points[each]);
        }
    }

    private void residue() {
        skip(16);
        int begin = get(24);
        int end = get(24);
        skip(24);
        int classes = get(6) + 1;
        int book = get(8);
        require(begin <= end && end <= 8192 * channels && book < dimensions.length);
        valuesSoFar += Math.round(Math.min(MOST_VALUES, Math.pow(classes, dimensions[book]))) * (dimensions[book] + 8);
        require(valuesSoFar <= MOST_VALUES);
        int books = 0;
        for (int i = 0; i < classes; i++) {
            books += Integer.bitCount(get(3));
            books += get(1) == 1 ? Integer.bitCount(get(5)) : 0;
        }
        skip(8L * books);
    }

    private void mapping() {
        skip(16);
        int submaps = get(1) == 1 ? get(4) + 1 : 1;
        skip(get(1) == 1 ? (get(8) + 1) * 2L * bitsFor(channels - 1) : 0);
        skip(2);
        if (submaps > 1) {
            skip(4L * channels);
            written += 4 * (roundedUp(channels) - channels);
        }
        skip(24L * submaps);
    }
}
