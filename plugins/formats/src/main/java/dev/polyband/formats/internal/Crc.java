package dev.polyband.formats.internal;

/** A cyclic redundancy check that takes the highest bit first. */
public final class Crc {
    /** Of a FLAC frame's header. */
    public static final Crc EIGHT = new Crc(0x07, 8);

    /** Of FLAC's and MPEG's frames. */
    public static final Crc SIXTEEN = new Crc(0x8005, 16);

    /** Of an Ogg page. */
    public static final Crc THIRTY_TWO = new Crc(0x04c1_1db7, 32);

    private final int polynomial;
    private final int width;

    /** What a byte does to the state, in four tables: if it is the last byte, the last but one, and so on. */
    private final int[] table = new int[4 * 256];

    /** The state is kept at the top of an int, so that one loop serves every width. */
    private Crc(int polynomial, int width) {
        this.polynomial = polynomial << (32 - width);
        this.width = width;
        for (int i = 0; i < table.length; i++) {
            table[i] = i < 256 ? shift(i << 24, 8) : table[i - 256] << 8 ^ table[table[i - 256] >>> 24];
        }
    }

    private int shift(int state, int bits) {
        int result = state;
        for (int i = 0; i < bits; i++) {
            result = result << 1 ^ (result >> 31 & polynomial);
        }
        return result;
    }

    int width() {
        return width;
    }

    /** Carries a check on over some bytes. */
    public int update(int crc, byte[] bytes, int from, int to) {
        int state = crc << (32 - width);
        int i = from;
        for (; i < to - 3; i += 4) {
            state = table[768 + (state >>> 24 ^ (bytes[i] & 0xff))]
                    ^ table[512 + ((state >> 16 ^ bytes[i + 1]) & 0xff)]
                    ^ table[256 + ((state >> 8 ^ bytes[i + 2]) & 0xff)]
                    ^ table[(state ^ bytes[i + 3]) & 0xff];
        }
        for (; i < to; i++) {
            state = state << 8 ^ table[state >>> 24 ^ (bytes[i] & 0xff)];
        }
        return state >>> (32 - width);
    }

    /** Carries a check on over the highest bits of a byte. */
    public int update(int crc, byte partial, int bits) {
        return shift(crc << (32 - width) ^ (partial & 0xff00 >> bits & 0xff) << 24, bits) >>> (32 - width);
    }
}
