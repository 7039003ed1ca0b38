package dev.polyband.coding.internal;

import dev.polyband.Analyzer;
import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.internal.Checks;
import dev.polyband.internal.FileErrors;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.Banks;
import dev.polyband.reports.internal.npy.NpzWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Writes and reads the {@code .npz} of a file's subbands. */
public final class SubbandArchive {
    private static final String FORMAT = "polyband-subbands";
    private static final int VERSION = 1;

    private SubbandArchive() {}

    /** Returns the audio's length. The listener sees each block. */
    public static long write(AudioReader reader, Bank bank, OutputStream out, Consumer<Subbands> listener)
            throws IOException {
        AudioInfo info = reader.info();
        List<Band> bands = bank.bands(info.sampleRateHz());
        try (Spool spool = new Spool(bands, info.channels())) {
            long frames = analyze(reader, bank, spool, listener);
            long length = frames + bank.delaySamples();
            NpzWriter npz = NpzWriter.plain(out);
            npz.text("format", FORMAT);
            npz.integer("version", VERSION);
            npz.text("bank", Banks.toJson(bank));
            npz.integer("rate", info.sampleRateHz());
            npz.integer("channels", info.channels());
            npz.integer("frames", frames);
            npz.integer("mask", info.channelMask());
            npz.text("encoding", info.encoding().name().toLowerCase(Locale.ROOT));
            npz.integer("delay", bank.delaySamples());
            npz.integers(
                    "decimations", bands.stream().mapToInt(Band::decimation).toArray());
            npz.start("centers", "<f8", bands.size());
            npz.interleave(bands.stream().mapToDouble(Band::centerHz).toArray());
            for (int k = 0; k < bands.size(); k++) {
                npz.start(
                        "band" + k, bands.get(k).complex() ? "<c8" : "<f4", info.channels(), spool.samples(k, length));
                for (int channel = 0; channel < info.channels(); channel++) {
                    for (long chunk = 0; spool.values(k, length, chunk) > 0; chunk++) {
                        npz.write(spool.get(chunk, channel, k, spool.values(k, length, chunk)));
                    }
                }
            }
            npz.finish();
            return frames;
        }
    }

    private static long analyze(AudioReader reader, Bank bank, Spool spool, Consumer<Subbands> listener)
            throws IOException {
        int span = spool.grid.granule;
        float[][] audio = new float[reader.info().channels()][span];
        Analyzer analyzer = bank.analyzer(
                StreamSettings.of(reader.info().sampleRateHz(), audio.length).withMaxBlock(span));
        float[][][] values = spool.grid.newValues(audio.length, 1);
        long frames = 0;
        for (long chunk = 0; ; chunk++) {
            int read = reader.read(audio, 0, span);
            frames += read;
            int length = (int) Math.min(span, frames + bank.delaySamples() - chunk * span);
            if (length <= 0) {
                return frames;
            }
            Arrays.stream(audio).forEach(channel -> Arrays.fill(channel, read, span, 0));
            Subbands block = analyzer.analyze(audio, 0, length);
            Coding.requireSane(analyzer);
            listener.accept(block);
            Grid.read(block, values, 0);
            for (int channel = 0; channel < audio.length; channel++) {
                for (int k = 0; k < values[channel].length; k++) {
                    spool.put(chunk, channel, k, values[channel][k]);
                }
            }
        }
    }

    /** Writes the audio of an archive. */
    public static DecodedFile.Result read(Path file, Path output, @Nullable Encoding encoding) throws IOException {
        boolean reading = true;
        try (ZipFile zip = new ZipFile(file.toFile())) {
            if (zip.getEntry("format.npy") != null && !text(zip, "format").equals(FORMAT)) {
                throw new IOException("it holds no subbands; `polyband analyze` writes those");
            }
            FileErrors.requireVersion(number(zip, "version"), VERSION);
            Bank bank = Banks.fromJson(text(zip, "bank"));
            AudioInfo info = info(zip);
            long length = number(zip, "frames") + bank.delaySamples();
            try (Spool spool = new Spool(bank.bands(info.sampleRateHz()), info.channels())) {
                long bad = 0;
                for (int k = 0; k < bank.bandCount(); k++) {
                    bad += load(zip, k, info.channels(), length, spool);
                }
                List<String> warnings = new ArrayList<>();
                if (bad > 0) {
                    warnings.add(file + " has " + bad + " values that are NaN or infinite, and were read as 0");
                }
                strayBand(zip, bank.bandCount())
                        .ifPresent(name -> warnings.add(file + " has an array " + name
                                + ", which was not used; the bands are band0 to band" + (bank.bandCount() - 1)));
                reading = false;
                try (DecodedFile sink = new DecodedFile(file, output, info, encoding, bank.delaySamples())) {
                    sink.limitOvers();
                    play(spool, length, new Playout(bank, info, spool.grid, 1, sink));
                    return sink.finish(warnings);
                }
            }
        } catch (ZipException | IllegalArgumentException e) { // The latter is for a name that is not UTF-8.
            if (!reading && e instanceof IllegalArgumentException ofOutput) {
                throw ofOutput;
            }
            throw FileErrors.cannotRead(file, new IOException("it is not an .npz file, or is damaged", e));
        } catch (IOException e) {
            throw reading ? FileErrors.cannotRead(file, e) : e;
        }
    }

    /** Finds an array whose name is a slip for a band's. */
    private static Optional<String> strayBand(ZipFile zip, int bands) {
        return zip.stream()
                .map(entry -> entry.getName().replaceFirst("\\.npy$", ""))
                .filter(name -> name.matches("(?i)bands?[ _-]?\\d{1,9}"))
                .filter(name -> !name.matches("band(0|[1-9]\\d*)") || Integer.parseInt(name.substring(4)) >= bands)
                .findFirst();
    }

    private static AudioInfo info(ZipFile zip) throws IOException {
        try {
            long frames = number(zip, "frames");
            if (frames < 0) {
                throw new IOException("frames must be 0 or more, not " + frames);
            }
            return new AudioInfo(
                    setting(zip, "rate"),
                    setting(zip, "channels"),
                    encoding(text(zip, "encoding")),
                    setting(zip, "mask"));
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static int setting(ZipFile zip, String name) throws IOException {
        long value = number(zip, name);
        if (value != (int) value) {
            throw new IOException(name + " cannot be " + value);
        }
        return (int) value;
    }

    private static Encoding encoding(String word) throws IOException {
        return Arrays.stream(Encoding.values())
                .filter(encoding -> encoding.name().equalsIgnoreCase(word))
                .findAny()
                .orElseThrow(() -> new IOException("encoding must be one of "
                        + Arrays.toString(Encoding.values()).toLowerCase(Locale.ROOT)));
    }

    private static void play(Spool spool, long length, Playout playout) throws IOException {
        for (long chunk = 0; chunk * spool.grid.granule < length; chunk++) {
            for (int channel = 0; channel < playout.values.length; channel++) {
                for (int k = 0; k < playout.values[channel].length; k++) {
                    int count = spool.values(k, length, chunk);
                    spool.get(chunk, channel, k, count)
                            .flip()
                            .asFloatBuffer()
                            .get(playout.values[channel][k], 0, count);
                }
            }
            playout.play((int) Math.min(spool.grid.granule, length - chunk * spool.grid.granule));
        }
    }

    /** Returns how many values were bad. In Fortran order, all channels come at once. */
    private static long load(ZipFile zip, int band, int channels, long length, Spool spool) throws IOException {
        try (NpyArray array = new NpyArray(zip, "band" + band)) {
            long[] shape = {channels, spool.samples(band, length)};
            int parts = Grid.parts(spool.grid.bands.get(band));
            if (!array.hasShape(shape)) {
                throw new IOException(
                        "band" + band + " has the shape " + text(array.shape) + ", but must have " + text(shape));
            }
            if (array.isComplex() && parts == 1) {
                throw new IOException("band" + band + " is complex, but the band is real");
            }
            float[][] values = new float[array.fortranOrder ? channels : 1][spool.grid.sizes[band]];
            long bad = 0;
            for (int first = 0; first < channels; first += values.length) {
                for (long chunk = 0; spool.values(band, length, chunk) > 0; chunk++) {
                    for (int i = 0, count = spool.values(band, length, chunk); i < count; i += parts) {
                        for (float[] channel : values) {
                            for (int part = 0; part < parts; part++) {
                                double value = part == 0 || array.isComplex() ? array.next() : 0;
                                boolean sound = Math.abs(value) <= Checks.LARGEST_SOUND;
                                channel[i + part] = sound ? (float) value : 0;
                                bad += sound ? 0 : 1;
                            }
                        }
                    }
                    for (int c = 0; c < values.length; c++) {
                        spool.put(chunk, first + c, band, values[c]);
                    }
                }
            }
            return bad;
        }
    }

    private static String text(long[] shape) {
        return Arrays.toString(shape).replace('[', '(').replace(']', ')');
    }

    private static String text(ZipFile zip, String name) throws IOException {
        try (NpyArray array = new NpyArray(zip, name)) {
            return array.text();
        }
    }

    private static long number(ZipFile zip, String name) throws IOException {
        try (NpyArray array = new NpyArray(zip, name)) {
            return array.integer();
        }
    }
}
