package dev.polyband.modulated;

import dev.polyband.internal.kernel.BandSigns;
import dev.polyband.internal.kernel.Idft;
import dev.polyband.internal.kernel.Phasors;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;

/**
 * The transform as one IDFT of size {@code M}, for any size and delay; the real bank keeps the real part.
 *
 * <p>The two halves of a row form one complex sequence, {@code z[n] = (w[n] + j·w[n + M])·exp(jπn/2M)}, whose IDFT holds
 * the even carriers {@code 0, 2, …, 2M − 2}. Carrier {@code 2M − 1 − k} is the conjugate of carrier {@code k}, so those
 * past {@code M} supply the odd bands.
 */
final class IdftModulation implements Modulation {
    private final int bandCount;
    private final boolean complex;
    private final int rowStride;
    private final int bandStride;
    private final Idft idft;
    private final Phasors columnTurns;
    /** Each band's phase at column 0, with {@code s_k} in a real bank. */
    private final Phasors bandTurns;

    private final float[] work;

    IdftModulation(Carriers carriers) {
        bandCount = carriers.bandCount;
        complex = carriers.complex;
        rowStride = carriers.rowStride;
        bandStride = carriers.bandStride;
        idft = Idft.ofSize(bandCount);
        columnTurns = Phasors.ofAngles(bandCount, n -> Math.PI * n / (2 * carriers.bandCount));
        bandTurns = Phasors.ofAngles(
                bandCount, k -> carriers.angle(k, 0) + (carriers.complex || BandSigns.of(k) > 0 ? 0 : Math.PI));
        work = new float[2 * bandCount];
    }

    @Override
    public RowKernel toBands() {
        return RowKernel.eachRow(new Strides(rowStride, bandStride), (row, rowAt, bands, bandsAt) -> {
            packRow(row, rowAt);
            idft.transform(work);
            unpackBands(bands, bandsAt, bandStride / 2);
        });
    }

    @Override
    public RowKernel fromBands() {
        return RowKernel.eachRow(new Strides(bandStride, rowStride), (bands, bandsAt, row, rowAt) -> {
            packBands(bands, bandsAt, bandStride / 2);
            idft.transform(work);
            unpackRow(row, rowAt);
        });
    }

    private void packRow(float[] row, int at) {
        for (int n = 0; n < bandCount; n++) {
            float re = row[at + n];
            float im = row[at + bandCount + n];
            work[2 * n] = columnTurns.real(n, re, im);
            work[2 * n + 1] = columnTurns.imag(n, re, im);
        }
    }

    private void unpackBands(float[] bands, int at, int imagOffset) {
        for (int k = 0; k < bandCount; k++) {
            float re = work[slot(k)];
            float im = orientation(k) * work[slot(k) + 1];
            bands[at + k] = bandTurns.real(k, re, im);
            if (complex) {
                bands[at + imagOffset + k] = -bandTurns.imag(k, re, im);
            }
        }
    }

    private void packBands(float[] bands, int at, int imagOffset) {
        for (int k = 0; k < bandCount; k++) {
            float re = bands[at + k];
            float im = complex ? bands[at + imagOffset + k] : 0;
            work[slot(k)] = bandTurns.real(k, re, im);
            work[slot(k) + 1] = orientation(k) * bandTurns.imag(k, re, im);
        }
    }

    private void unpackRow(float[] row, int at) {
        for (int n = 0; n < bandCount; n++) {
            float re = work[2 * n];
            float im = work[2 * n + 1];
            row[at + n] = columnTurns.real(n, re, im);
            row[at + bandCount + n] = -columnTurns.imag(n, re, im);
        }
    }

    /** Returns where in the IDFT's interleaved array a band lies. */
    private int slot(int band) {
        return (band & 1) == 0 ? band : 2 * bandCount - 1 - band;
    }

    /** Returns −1 for the bands that lie there conjugated. */
    private static float orientation(int band) {
        return (band & 1) == 0 ? 1 : -1;
    }
}
