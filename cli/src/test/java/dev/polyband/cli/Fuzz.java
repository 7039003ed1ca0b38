package dev.polyband.cli;

import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.coding.Codec;
import dev.polyband.coding.SubbandFiles;
import dev.polyband.design.internal.CoefficientText;
import dev.polyband.internal.TextFiles;
import dev.polyband.io.Banks;
import dev.polyband.io.internal.Decoder;
import dev.polyband.io.internal.Decoders;
import dev.polyband.io.internal.Input;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** The parsers as fuzz targets. Each may refuse its input as the commands expect, but may throw nothing else. */
public enum Fuzz {
    AUDIO("testdata/fuzz", ".*") {
        @Override
        void parse(Path file) throws IOException {
            try (Input input = Input.open(file);
                    Decoder decoder = Decoders.own(input)) {
                float[][] audio = new float[decoder.info().channels()][256];
                for (int blocks = 0; blocks < 200 && decoder.read(audio, 0, 256) > 0; ) {
                    blocks++;
                }
            }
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
