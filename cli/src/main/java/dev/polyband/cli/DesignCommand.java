package dev.polyband.cli;

import dev.polyband.design.modulated.ModulatedDesign;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "design",
        description = "Designs a bank and saves it as a bank file.",
        subcommands = {DesignCommand.Cosine.class, DesignCommand.Oversampled.class})
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class DesignCommand {
    @Command(name = "cosine", description = "A critically sampled cosine-modulated bank, for coding and analysis.")
    static final class Cosine implements Callable<Integer> {
        @Mixin
        private Console console;

        @Mixin
        private ModulatedOptions options;

        @Override
        public Integer call() throws IOException {
            return options.run(ModulatedDesign::cosine, console);
        }
    }

    @Command(name = "oversampled", description = "An oversampled complex bank, for effects.")
    static final class Oversampled implements Callable<Integer> {
        @Mixin
        private Console console;

        @Mixin
        private ModulatedOptions options;

        @Option(
                names = "--oversampling",
                paramLabel = "2|4",
                description = "4 takes less delay and more work (default: 2).")
        private int oversampling = 2;

        @Override
        public Integer call() throws IOException {
            return options.run(bands -> ModulatedDesign.oversampled(bands, oversampling), console);
        }
    }
}
