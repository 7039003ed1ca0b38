package dev.polyband.cli.research;

import dev.polyband.Bank;
import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.coding.Codec;
import dev.polyband.coding.SubbandFiles;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands between audio and NumPy archives. */
public final class SubbandCommands {
    private SubbandCommands() {}

    @Command(name = "analyze", description = "Writes an audio file's subbands as a NumPy archive (.npz).")
    public static final class Analyze extends FromAudio {
        @Option(
                names = "--bank",
                paramLabel = "BANK",
                description = "A preset's name or a bank file (default: " + BankArgument.FOR_ANALYSIS + ").")
        private String bankName = BankArgument.FOR_ANALYSIS;

        @Option(names = "--png", paramLabel = "FILE", description = "Also draw the bands' levels over time.")
        private @Nullable Path picture;

        @Override
        public Integer call() throws IOException {
            if (picture != null) {
                Overwrites.refuse(input.toString(), picture);
            }
            start(bankName, picture);
            Bank bank = BankArgument.load(bankName, command.commandLine());
            SubbandFiles.analyze(input, bank, output, picture).forEach(console::warn);
            console.note("wrote " + output + ": band0 to band" + (bank.bandCount() - 1));
            return 0;
        }
    }

    @Command(name = "synthesize", description = "Makes audio of such an archive, which NumPy may have changed.")
    public static final class Synthesize extends ToAudio {
        @Override
        Codec.Decoded run() throws IOException {
            return SubbandFiles.synthesize(input, output, encoding);
        }
    }
}
