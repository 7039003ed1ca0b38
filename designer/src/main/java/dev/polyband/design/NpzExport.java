package dev.polyband.design;

import dev.polyband.BandFilters;
import dev.polyband.modulated.ModulatedBank;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.function.Function;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A bank as a NumPy archive that loads without pickle. */
final class NpzExport {
    private static final int VERSION = 1;

    private final ZipOutputStream zip;

    private NpzExport(OutputStream out) {
        zip = new ZipOutputStream(out);
        zip.setLevel(1);
    }

    static void write(ModulatedBank bank, OutputStream out) throws IOException {
        NpzExport npz = new NpzExport(out);
        npz.text("format", "polyband-filters");
        npz.integer("version", VERSION);
        npz.text("family", bank.family());
        npz.integer("bands", bank.bandCount());
        npz.integer("decimation", bank.decimation());
        npz.integer("delay", bank.delaySamples());
        npz.start("prototype", "<f8", "(" + bank.prototype().length + ",)");
        npz.interleave(bank.prototype());
        npz.filters("analysis", bank, BandFilters::analysis, BandFilters::analysisImag);
        npz.filters("synthesis", bank, BandFilters::synthesis, BandFilters::synthesisImag);
        npz.zip.finish();
    }

    private void filters(
            String name, ModulatedBank bank, Function<BandFilters, double[]> real, Function<BandFilters, double[]> imag)
            throws IOException {
        start(
                name,
                bank.isOversampled() ? "<c16" : "<f8",
                "(" + bank.bandCount() + ", " + bank.prototype().length + ")");
        for (int band = 0; band < bank.bandCount(); band++) {
            BandFilters filters = bank.filters(band);
            if (bank.isOversampled()) {
                interleave(real.apply(filters), imag.apply(filters));
            } else {
                interleave(real.apply(filters));
            }
        }
    }

    private void integer(String name, long value) throws IOException {
        start(name, "<i8", "()");
        zip.write(ByteBuffer.allocate(8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(value)
                .array());
    }

    private void text(String name, String value) throws IOException {
        start(name, "<U" + value.length(), "()");
        zip.write(value.getBytes(Charset.forName("UTF-32LE")));
    }

    private void interleave(double[]... parts) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(8 * parts.length * parts[0].length);
        bytes.order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < parts[0].length; n++) {
            for (double[] part : parts) {
                bytes.putDouble(part[n]);
            }
        }
        zip.write(bytes.array());
    }

    /** Opens an array in version 1.0 of the .npy format, whose data starts at a multiple of 64 bytes. */
    private void start(String name, String type, String shape) throws IOException {
        ZipEntry entry = new ZipEntry(name + ".npy");
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0)); // The same bank gives the same bytes.
        zip.putNextEntry(entry);
        String fields = "{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + ", }";
        String header = fields + " ".repeat(Math.floorMod(-11 - fields.length(), 64)) + "\n";
        zip.write("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1));
        zip.write(new byte[] {(byte) header.length(), (byte) (header.length() >> 8)});
        zip.write(header.getBytes(StandardCharsets.US_ASCII));
    }
}
