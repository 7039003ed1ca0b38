package dev.polyband.io.internal.tags;

import java.io.ByteArrayOutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Knows the tags that state a measurement of the audio, such as its loudness, peak or checksum, which an effect makes false. */
public final class Measurements {
    /** Fields, ID3 frames and chunks. */
    private static final Pattern NAME =
            Pattern.compile("(?i)(REPLAY_?GAIN|R128|MP3GAIN|ACCURATERIP|CTDB|RG_).*|iTunNORM|.*(LOUDNESS|TRUE["
                    + " _]?PEAK|DYNAMIC[ _]RANGE).*|(AUDIO[ _]?)?(MD5|CRC(32)?)|(MAX["
                    + " _]?)?PEAK(VALUE)?|AVERAGELEVEL|Serato (Autotags|Overview)|RVA[2D]?|XRVA|RGAD|TLEN?|ovwf");

    /** As iXML, its ASWG part, the Audio Definition Model and XMP name them. */
    private static final Pattern IN_XML = Pattern.compile("(?i)loudness|true_?peak|maxPeak|rmsPower");

    /** A whole attribute that holds a number, or the start of an element, and its name. */
    private static final Pattern PART = Pattern.compile("\\s([\\w:]++)=\"[-+.\\d]++\"|<([\\w:]++)(?=[^<>]*+(?<!/)>)");

    /** Bytes as one character each, without a copy. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Letters(byte[] bytes) implements CharSequence {
        @Override
        public int length() {
            return bytes.length;
        }

        @Override
        public char charAt(int index) {
            return (char) (bytes[index] & 0xff);
        }

        @Override
        public String subSequence(int start, int end) {
            return Texts.latin(bytes, start, end - start);
        }

        @Override
        public String toString() {
            return subSequence(0, bytes.length);
        }
    }

    private Measurements() {}

    public static boolean isOne(String name) {
        return NAME.matcher(name).matches();
    }

    /** Returns an XML text without the elements and attributes that state one, and otherwise byte for byte. */
    public static byte[] removeFromXml(byte[] xml) {
        Letters text = new Letters(xml);
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        int from = 0;
        Matcher part = PART.matcher(text);
        for (int at = 0; part.find(at); at = Math.max(from, part.end())) {
            String element = part.group(2);
            if (IN_XML.matcher(element == null ? part.group(1) : element).find()) {
                Matcher closing = Pattern.compile("</" + element + ">").matcher(text);
                if (element != null && !closing.find(part.end())) {
                    break;
                }
                kept.write(xml, from, part.start() - from);
                from = element == null ? part.end() : closing.end();
            }
        }
        if (from == 0) {
            return xml;
        }
        kept.write(xml, from, xml.length - from);
        return kept.toByteArray();
    }
}
