package dev.polyband.io.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Names a format from a file's first bytes. */
public final class Signature {
    public static final String UNKNOWN = "of no known audio format";

    private static final List<Map.Entry<String, String>> PATTERNS = List.of(
            Map.entry("(RIFF|RIFX|RF64|BW64)....WAVE", "WAV"),
            Map.entry("FORM....AIF[FC]", "AIFF"),
            Map.entry("\\.snd", "AU"),
            Map.entry("fLaC", "FLAC"),
            Map.entry("OggS.{24}\\x01vorbis", "Ogg Vorbis"),
            Map.entry("OggS.{24}OpusHead", "Opus"),
            Map.entry("OggS", "Ogg"),
            Map.entry("\\xff[\\xe2-\\xe7\\xf2-\\xf7\\xfa-\\xff][\\x10-\\xeb]", "MP3"),
            Map.entry("\\xff[\\xf0\\xf1\\xf8\\xf9]", "AAC"),
            Map.entry("....ftyp", "MP4 or M4A"),
            Map.entry("caff", "CAF"),
            Map.entry("wvpk", "WavPack"),
            Map.entry("riff", "Wave64"),
            Map.entry("MAC ", "Monkey's Audio"),
            Map.entry("\\x0b\\x77", "AC-3"),
            Map.entry("\\x1a\\x45\\xdf\\xa3", "Matroska or WebM"),
            Map.entry("\\x30\\x26\\xb2\\x75", "WMA"),
            Map.entry("RIFF....AVI ", "AVI"),
            Map.entry("#!AMR", "AMR"));

    private Signature() {}

    static String of(byte[] head) {
        String text = new String(head, StandardCharsets.ISO_8859_1);
        for (Map.Entry<String, String> pattern : PATTERNS) {
            if (Pattern.compile(pattern.getKey(), Pattern.DOTALL).matcher(text).lookingAt()) {
                return pattern.getValue();
            }
        }
        return UNKNOWN;
    }
}
