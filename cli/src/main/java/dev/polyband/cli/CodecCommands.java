package dev.polyband.cli;

import dev.polyband.coding.Codec;
import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands between audio and coded files. */
final class CodecCommands {
    private CodecCommands() {}

    @Command(name = "encode", description = "Codes an audio file as a .pbc file, which carries its bank.")
    static final class Encode extends FromAudio {
        @Option(
                names = "--bitrate",
                paramLabel = "KBPS",
                required = true,
                description = "In kbit/s, for all channels together.")
        private double bitrate;

        @Override
        public Integer call() throws IOException {
            Codec.Encoded result = Codec.of(start(null)).encode(input, output, bitrate);
            result.warnings().forEach(console::warn);
            console.note(String.format(
                    Locale.ROOT,
                    "wrote %s: %d frames at %.1f kbit/s, and %d bytes of bank",
                    output,
                    result.frames(),
                    result.kilobitsPerSecond(),
                    result.bankBytes()));
            return 0;
        }
    }

    @Command(name = "decode", description = "Makes audio of what is intact of a .pbc file.")
    static final class Decode extends ToAudio {
        @Override
        Codec.Decoded run() throws IOException {
            return Codec.decode(input, output, encoding);
        }
    }
}
