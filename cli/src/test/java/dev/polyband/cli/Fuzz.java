package dev.polyband.cli;

import dev.polyband.Encoding;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.coding.Codec;
import dev.polyband.coding.SubbandFiles;
import dev.polyband.design.internal.CoefficientText;
import dev.polyband.formats.internal.Crc;
import dev.polyband.internal.TextFiles;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import dev.polyband.io.Banks;
import dev.polyband.io.Tags;
import dev.polyband.io.internal.Formats;
import dev.polyband.io.internal.Input;
import dev.polyband.plugin.EffectChain;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.ForeignFormatException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** The parsers as fuzz targets. Each may refuse its input as the commands expect, but may throw nothing else. */
public enum Fuzz {
    AUDIO("testdata/fuzz", ".*\\.(wav|aiff|au|m4a)") {
        @Override
        void parse(Path file) throws IOException {
            parseAudio(file);
        }
    },
    FLAC("testdata/fuzz", ".*\\.flac") {
        @Override
        void parse(Path file) throws IOException {
            parseAudio(file);
        }
    },
    MPEG("testdata/fuzz", ".*\\.mp[23]") {
        @Override
        void parse(Path file) throws IOException {
            parseAudio(file);
        }
    },
    OGG("testdata/fuzz", ".*\\.(ogg|oga|opus)") {
        @Override
        void parse(Path file) throws IOException {
            parseAudio(Files.write(file, withRightPageChecksums(Files.readAllBytes(file))));
        }
    },
    BANK("testdata", ".*\\.json") {
        @Override
        void parse(Path file) throws IOException {
            new Engine(
                            Banks.read(file),
                            StreamSettings.of(8000, 1).withMaxBlock(64).withKernel(Kernel.SCALAR))
                    .process(new float[64]);
        }
    },
    PBC("testdata/fuzz", ".*\\.pbc") {
        @Override
        void parse(Path file) throws IOException {
            Files.write(file, withRightChecksums(Files.readAllBytes(file)));
            Codec.decode(file, file.resolveSibling("out.wav"), null);
        }
    },
    NPZ("testdata", ".*\\.npz") {
        @Override
        void parse(Path file) throws IOException {
            SubbandFiles.synthesize(file, file.resolveSibling("out.wav"), null);
        }
    },
    COEFFICIENTS("testdata", "prototype\\.txt") {
        @Override
        void parse(Path file) throws IOException {
            CoefficientText.parse(TextFiles.read(file));
        }
    },
    EQUALIZER("testdata", "equalizer\\.txt") {
        @Override
        void parse(Path file) throws IOException {
            if (new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1)
                    .replace("\0", "")
                    .matches("(?is).*clude.*")) {
                throw new IOException("an Include would lead out of the fuzzer's folder");
            }
            try {
                new Engine(
                        Banks.preset("live-3ms"),
                        StreamSettings.of(8000, 2).withMaxBlock(64).withKernel(Kernel.SCALAR),
                        EffectChain.of("eq:file=" + file));
            } catch (IllegalArgumentException refused) {
                throw new IOException(refused);
            }
        }
    },
    EFFECTS("testdata", "changes\\.txt") {
        @Override
        void parse(Path file) throws IOException {
            try {
                EffectChain chain = EffectChain.of();
                new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                        .lines()
                        .limit(8)
                        .forEach(chain::apply);
                new Engine(
                                Banks.preset("live"),
                                StreamSettings.of(8000, 1).withMaxBlock(64).withKernel(Kernel.SCALAR),
                                chain)
                        .process(new float[64]);
            } catch (IllegalArgumentException refused) {
                throw new IOException(refused);
            }
        }
    };

    private final String folder;
    private final String names;

    Fuzz(String folder, String names) {
        this.folder = folder;
        this.names = names;
    }

    abstract void parse(Path file) throws IOException;

    List<Path> seeds() throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("polyband.root"), folder))) {
            return files.filter(file -> file.getFileName().toString().matches(names))
                    .sorted()
                    .toList();
        }
    }

    /** Tells whether the input was taken. */
    boolean takes(byte[] bytes, Path scratch) {
        try {
            parse(Files.write(scratch.resolve("input"), bytes));
            return true;
        } catch (IOException refused) {
            return false;
        }
    }

    /** Jazzer's entry, for scripts/fuzz, which runs it in a folder of its own. */
    public static void fuzzerTestOneInput(byte[] bytes) {
        valueOf(System.getProperty("fuzz.target")).takes(bytes, Path.of("."));
    }

    /** Prints a target's seeds. */
    public static void main(String[] args) throws IOException {
        valueOf(args[0]).seeds().forEach(System.out::println);
    }

    /** Reads audio from a file and from a pipe, and writes its tags in each format that needs no other program. */
    static void parseAudio(Path file) throws IOException {
        try (Input pipe = Input.of(Files.newInputStream(file))) {
            decode(pipe);
        } catch (IOException refused) {
            // A file can be read in ways that a pipe cannot.
        }
        try (Input input = Input.open(file)) {
            Tags tags = decode(input);
            Tags.Builder common = Tags.builder();
            tags.fields().forEach(field -> common.field(field.name(), field.value()));
            tags.cues().forEach(cue -> common.cue(cue.seconds(), cue.name()));
            tags.pictures().forEach(common::picture);
            for (String format : tags.blocks().isEmpty() ? List.<String>of() : List.of("wav", "aiff", "flac")) {
                AudioInfo info = new AudioInfo(8000, 1, Encoding.S16);
                AudioWriter.create(OutputStream.nullOutputStream(), format, info, common.build())
                        .close();
            }
        }
    }

    private static Tags decode(Input input) throws IOException {
        try (Decoder decoder = Formats.openWithoutFfmpeg(input)) {
            float[][] audio = new float[decoder.info().channels()][256];
            for (int blocks = 0; blocks < 200 && decoder.read(audio, 0, 256) > 0; ) {
                blocks++;
            }
            return Tags.builder()
                    .complete(decoder.tags())
                    .complete(input.tags())
                    .build();
        } catch (ForeignFormatException e) {
            return e.findings().orElseThrow(() -> e).tags();
        }
    }

    private static byte[] withRightPageChecksums(byte[] bytes) {
        ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 0, end; at + 27 < bytes.length; at = end) {
            int body = at + 27 + (bytes[at + 26] & 0xff);
            end = body;
            for (int i = at + 27; i < Math.min(body, bytes.length); i++) {
                end += bytes[i] & 0xff;
            }
            file.putInt(at + 22, 0).putInt(at + 22, Crc.THIRTY_TWO.update(0, bytes, at, Math.min(end, bytes.length)));
        }
        return bytes;
    }

    /** Without them, no change would get past the container. */
    private static byte[] withRightChecksums(byte[] bytes) {
        ByteBuffer file = ByteBuffer.wrap(bytes);
        for (int at = bytes.length < 12 ? -1 : seal(bytes, 0, 12L + file.getInt(8));
                at > 0 && seal(bytes, at, 16) > 0; ) {
            at = seal(bytes, at + 20, file.getInt(at + 12));
        }
        return bytes;
    }

    /** Returns the end of the checksum, or -1 if it has no room. */
    private static int seal(byte[] bytes, int from, long length) {
        if (length < 0 || from + length + 4 > bytes.length) {
            return -1;
        }
        CRC32 crc = new CRC32();
        crc.update(bytes, from, (int) length);
        return ByteBuffer.wrap(bytes)
                .position(from + (int) length)
                .putInt((int) crc.getValue())
                .position();
    }
}
