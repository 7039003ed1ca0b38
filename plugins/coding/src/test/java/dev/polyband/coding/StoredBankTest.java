package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.polyband.coding.internal.StoredBank;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredBankTest {
    @TempDir
    Path folder;

    /** Files name these banks, so a preset that is designed anew needs a new name. */
    @Tag("slow")
    @Test
    void namedBanksNeverChange() throws IOException {
        Map<String, String> checksums = new TreeMap<>();
        for (String name : Banks.presetNames()) {
            if (!Banks.preset(name).isOversampled()) {
                checksums.put(name, Integer.toHexString(StoredBank.checksum(name)));
            }
        }
        checksums.put("sine:48", Integer.toHexString(StoredBank.checksum("sine:48")));
        checksums.put("kbd:48:2.5", Integer.toHexString(StoredBank.checksum("kbd:48:2.5")));
        assertThat(checksums)
                .hasToString("{bark-24=774ca7f0, cosine-32=5be09edd, kbd:48:2.5=38b4d053, mdct-1024=3a759f0,"
                        + " mdct-256=d2ce1af8, mdft-64=b7cc06e2, octave=b5a34596, sine:48=d051266b, tree=e170e7dc,"
                        + " two-channel=44b7c025}");
    }

    @Tag("slow")
    @Test
    void aPresetTakesNoRoomEvenFromAFileAndAChangedOneIsStoredWhole() throws IOException {
        Path wav = Sounds.write(folder.resolve("in.wav"), Sounds.music(2, Sounds.RATE));
        Path pbc = folder.resolve("a.pbc");
        Codec.of(Banks.fromJson(Banks.toJson(Banks.preset("bark-24")))).encode(wav, pbc, 64);
        assertThat(Files.size(pbc)).isBetween(7900L, 8100L);
        String changed = Banks.toJson(Banks.preset("mdct-256")).replaceFirst("1\\.35585", "1.35586");
        assertThat(Codec.of(Banks.fromJson(changed)).encode(wav, pbc, 64).bankBytes())
                .isGreaterThan(2000);
    }

    @Test
    void aNameThatMeansAnotherBankOrNoneIsRefused() throws IOException {
        Path pbc = folder.resolve("a.pbc");
        Codec.of(Banks.preset("cosine-32")).encode(Sounds.write(folder.resolve("in.wav"), new float[9]), pbc, 64);
        String text = Files.readString(pbc, StandardCharsets.ISO_8859_1);
        Map.of("cosine-33", "cosine-33, which is unknown", "mdct-1024", "another bank")
                .forEach((name, cause) -> {
                    ByteBuffer bytes =
                            ByteBuffer.wrap(text.replace("cosine-32", name).getBytes(StandardCharsets.ISO_8859_1));
                    CRC32 crc = new CRC32();
                    crc.update(bytes.array(), 0, 12 + bytes.getInt(8));
                    bytes.putInt(12 + bytes.getInt(8), (int) crc.getValue());
                    assertThatIOException()
                            .isThrownBy(() ->
                                    Codec.decode(Files.write(pbc, bytes.array()), folder.resolve("out.wav"), null))
                            .withMessageContaining(cause);
                });
    }
}
