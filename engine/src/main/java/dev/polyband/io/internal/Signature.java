package dev.polyband.io.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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

    private static final Set<String> READ_ONCE = Set.of("CAF", "Wave64", "Monkey's Audio", "TTA", "WMA", "DSD");
    private static final int MARK_BYTES = 8;
    private static final int STRETCH = 1 << 15;

    private Signature() {}

    /** Tells whether another file of the same format follows, which FFmpeg would pass over in silence. */
    static boolean recurs(Input file) throws IOException {
        if (of(file.peek(MARK_BYTES)).filter(READ_ONCE::contains).isEmpty()) {
            return false;
        }
        String mark = new String(file.readNBytes(MARK_BYTES), StandardCharsets.ISO_8859_1);
        for (byte[] bytes = file.peek(STRETCH); bytes.length > MARK_BYTES; bytes = file.peek(STRETCH)) {
            if (new String(bytes, StandardCharsets.ISO_8859_1).contains(mark)) {
                return true;
            }
            file.seek(file.position() + bytes.length - MARK_BYTES);
        }
        return false;
    }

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
