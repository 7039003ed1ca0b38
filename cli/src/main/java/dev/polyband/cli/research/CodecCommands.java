package dev.polyband.cli.research;

import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.common.VectorModule;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.coding.Codec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The commands between audio and coded files. */
public final class CodecCommands {
    private CodecCommands() {}

    @Command(name = "encode", description = "Codes an audio file as a .pbc file.")
    @SuppressWarnings("NullAway.Init") // picocli fills the fields in.
    public static final class Encode implements Callable<Integer> {
        @Mixin
        private Console console;

        @Parameters(index = "0", paramLabel = "IN", description = "The audio file to read.")
        private Path input;

        @Parameters(index = "1", paramLabel = "OUT", description = "The file to write.")
        private Path output;

        @Option(
                names = "--bitrate",
                paramLabel = "KBPS",
                required = true,
                description = "In kbit/s, for all channels together.")
        private double bitrate;

        @Option(
                names = "--bank",
                paramLabel = "BANK",
                description = "A preset's name or a bank file, to code on that fixed bank (default: "
                        + BankArgument.ADAPTIVE + ", which follows the signal).")
        private String bank = BankArgument.ADAPTIVE;

        @Option(
                names = "--no-fill",
                description = "Leave silent what is rounded to zero, rather than fill it with noise.")
        private boolean unfilled;

        @Mixin
        private Overwrites overwrites;

        @Spec
        private CommandSpec command;

        @Override
        public Integer call() throws IOException {
            Overwrites.refuse(input.toString(), output);
            Overwrites.refuse(bank, output);
            overwrites.confirmData(output);
            VectorModule.load();
            Codec codec = BankArgument.codec(bank, command.commandLine());
            Codec.Encoded result = (unfilled ? codec.withoutNoiseFilling() : codec).encode(input, output, bitrate);
            result.warnings().forEach(console::warn);
            if (output.toString().matches("(?i).*\\.(wav|aiff?|au|flac|mp[23]|ogg|opus|m4a|aac)")) {
                console.warn(output + " is a .pbc file, whatever its name; `polyband decode` makes audio of it");
            }
            console.note(String.format(
                    Locale.ROOT,
                    "wrote %s: %d frames at %.1f kbit/s%s",
                    output,
                    result.frames(),
                    result.kilobitsPerSecond(),
                    result.bankBytes() == 0 ? "" : ", and " + result.bankBytes() + " bytes of bank"));
            return 0;
        }
    }

    @Command(name = "decode", description = "Makes audio of what is intact of a .pbc file.")
    public static final class Decode extends ToAudio {
        @Override
        Codec.Decoded run() throws IOException {
            return Codec.decode(input, output, encoding);
        }
    }
}
