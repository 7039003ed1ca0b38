package dev.polyband.io.internal;

import java.io.IOException;
import java.util.Optional;
import java.util.ServiceLoader;

/** Picks the decoder for a file by its content. */
public final class Decoders {
    private static final int HEAD = 64;

    private Decoders() {}

    /** Tries our own decoders, and then FFmpeg. Closing the decoder leaves the input open. */
    public static Decoder open(Input input) throws IOException {
        try {
            return own(input);
        } catch (ForeignFormatException e) {
            return Ffmpeg.open(input, String.valueOf(e.getMessage()));
        }
    }

    /** Tries our own decoders alone. */
    public static Decoder own(Input input) throws IOException {
        boolean tagged = skipTags(input);
        byte[] head = input.peek(HEAD);
        if (head.length == 0) {
            throw new IOException(tagged ? "it holds tags but no audio" : "it is empty");
        }
        String format = Signature.of(head);
        try {
            return switch (format) {
                case "WAV" -> WavParser.parse(input);
                case "AIFF" -> AiffParser.parse(input);
                case "AU" -> AuParser.parse(input);
                default -> installed(tagged && format.equals(Signature.UNKNOWN) ? "MP3" : format, input);
            };
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static Decoder installed(String format, Input input) throws IOException {
        for (Formats formats : ServiceLoader.load(Formats.class)) {
            Optional<Decoder> decoder = formats.decoder(format, input);
            if (decoder.isPresent()) {
                return decoder.get();
            }
        }
        throw new ForeignFormatException(format);
    }

    /** Taggers put ID3 ahead of any format. */
    private static boolean skipTags(Input input) throws IOException {
        long start = input.position();
        for (byte[] tag = input.peek(10);
                tag.length == 10 && tag[0] == 'I' && tag[1] == 'D' && tag[2] == '3';
                tag = input.peek(10)) {
            int size = (tag[6] & 127) << 21 | (tag[7] & 127) << 14 | (tag[8] & 127) << 7 | (tag[9] & 127);
            input.skipTo(input.position() + 10 + size + ((tag[5] & 16) == 0 ? 0 : 10));
        }
        return input.position() > start;
    }
}
