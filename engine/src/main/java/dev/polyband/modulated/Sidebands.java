package dev.polyband.modulated;

import dev.polyband.internal.kernel.BandRows;
import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.stream.Block;

/**
 * Turns the inner bands of a complex signal's two parts, {@code a} and {@code b}, into those at positive and negative
 * frequencies, {@code (a + jb)/√2} and {@code (a* + jb*)/√2}, and back. Each pair of channels is changed in place.
 */
final class Sidebands {
    private static final float GAIN = (float) Math.sqrt(0.5);

    private Sidebands() {}

    static void split(Block block, int first, int count) {
        mix(block, first, count, Flow.TO_BANDS);
    }

    static void join(Block block) {
        mix(block, 0, block.channels(), Flow.FROM_BANDS);
    }

    private static void mix(Block block, int first, int count, Flow flow) {
        boolean split = flow == Flow.TO_BANDS;
        int stride = BandRows.complexStride(block.bandCount());
        for (int channel = first; channel < first + count; channel += 2) {
            float[] a = block.rows(channel);
            float[] b = block.rows(channel + 1);
            int origin = block.origin(channel);
            int apart = block.origin(channel + 1) - origin;
            for (int row = origin; row < origin + block.frames() * stride; row += stride) {
                for (int re = row + 1, im = re + stride / 2; re < row + block.bandCount() - 1; re++, im++) {
                    float aRe = GAIN * a[re];
                    float aIm = GAIN * a[im];
                    float bRe = GAIN * b[re + apart];
                    float bIm = GAIN * b[im + apart];
                    a[re] = split ? aRe - bIm : aRe + bRe;
                    a[im] = split ? aIm + bRe : aIm - bIm;
                    b[re + apart] = split ? aRe + bIm : aIm + bIm;
                    b[im + apart] = split ? bRe - aIm : bRe - aRe;
                }
            }
        }
    }
}
