package dev.polyband.io.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names, from a file's first bytes, a format that no installed decoder knows. */
final class Signature {
    private static final List<Map.Entry<String, String>> PATTERNS = List.of(
            Map.entry("fLaC", "FLAC"),
            Map.entry("OggS.{24}\\x01vorbis", "Ogg Vorbis"),
            Map.entry("OggS.{24}OpusHead", "Opus"),
            Map.entry("OggS", "Ogg"),
            Map.entry("\\xff[\\xe2-\\xe7\\xf2-\\xf7\\xfa-\\xfd][\\x00-\\xeb]", "MP3"),
            Map.entry("\\xff[\\xf0\\xf1\\xf8\\xf9]", "AAC"),
            Map.entry("....(ftyp(?!hei|avi[fs]|mif1|crx)|moov|mdat|wide)", "MP4 or M4A"),
            Map.entry("caff", "CAF"),
            Map.entry("wvpk", "WavPack"),
            Map.entry("riff\\x2e", "Wave64"),
            Map.entry("MAC ", "Monkey's Audio"),
            Map.entry("TTA1", "TTA"),
            Map.entry("DSD |FRM8", "DSD"),
            Map.entry("\\x0b\\x77", "AC-3"),
            Map.entry("\\x1a\\x45\\xdf\\xa3", "Matroska or WebM"),
            Map.entry("\\x30\\x26\\xb2\\x75", "WMA"),
            Map.entry("RIFF....AVI ", "AVI"),
            Map.entry("\\x00\\x00\\x01\\xba", "an MPEG video"),
            Map.entry("FLV\\x01", "Flash video"),
            Map.entry("#!AMR", "AMR"));

    private Signature() {}

    static Optional<String> of(byte[] head) {
        String text = new String(head, StandardCharsets.ISO_8859_1);
        return PATTERNS.stream()
                .filter(pattern -> Pattern.compile(pattern.getKey(), Pattern.DOTALL)
                        .matcher(text)
                        .lookingAt())
                .map(Map.Entry::getValue)
                .findFirst();
    }
}
