package dev.polyband.formats.internal.flac;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** FLAC's checksum: the MD5 of the samples, interleaved, signed and little-endian, in whole bytes. */
final class SampleMd5 {
    private final MessageDigest digest;
    private final int sampleBytes;
    private byte[] bytes = {};

    SampleMd5(int bits) {
        sampleBytes = (bits + 7) / 8;
        try {
            digest = MessageDigest.getInstance("MD5");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    void add(long[][] samples, int channels, int length) {
        int frameBytes = channels * sampleBytes;
        bytes = bytes.length < length * frameBytes ? new byte[length * frameBytes] : bytes;
        for (int channel = 0; channel < channels; channel++) {
            spread(samples[channel], length, channel * sampleBytes, frameBytes);
        }
        digest.update(bytes, 0, length * frameBytes);
    }

    /** Takes samples as a WAV file holds them, where only single bytes are unsigned. */
    void addPcm(byte[] pcm, int length) {
        if (sampleBytes > 1) {
            digest.update(pcm, 0, length);
            return;
        }
        for (int i = 0; i < length; i++) {
            digest.update((byte) (pcm[i] ^ 128));
        }
    }

    private void spread(long[] values, int length, int first, int frameBytes) {
        for (int b = 0; b < sampleBytes - 1; b += 2) {
            for (int n = 0, at = first + b; n < length; n++, at += frameBytes) {
                long value = values[n] >> (8 * b);
                bytes[at] = (byte) value;
                bytes[at + 1] = (byte) (value >> 8);
            }
        }
        for (int n = 0, at = first + sampleBytes - 1; sampleBytes % 2 == 1 && n < length; n++, at += frameBytes) {
            bytes[at] = (byte) (values[n] >> (8 * sampleBytes - 8));
        }
    }

    byte[] finish() {
        return digest.digest();
    }
}
