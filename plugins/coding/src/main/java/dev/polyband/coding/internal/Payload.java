package dev.polyband.coding.internal;

/**
 * A packet's code.
 *
 * @param size the bytes that count towards the rate: its length, unless the cost of its values was estimated
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Payload(byte[] bytes, int size) {
    public static final Payload EMPTY = new Payload(new byte[0], 0);
}
