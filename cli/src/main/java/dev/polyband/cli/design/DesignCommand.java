package dev.polyband.cli.design;

import dev.polyband.design.modulated.ModulatedDesign;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "design",
        description = "Designs a bank and saves it as a bank file.",
        subcommands = {
            DesignCommand.Cosine.class,
            DesignCommand.Oversampled.class,
            DesignCommand.Mdft.class,
            TreeCommands.TwoChannel.class,
            TreeCommands.Wavelet.class,
            TreeCommands.Tree.class,
            TreeCommands.Octave.class,
            NonuniformCommand.class
        })
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class DesignCommand {
    @Command(name = "cosine", description = "A critically sampled cosine-modulated bank, for coding and analysis.")
    static final class Cosine implements Callable<Integer> {

        @Mixin
        private ModulatedOptions options;

        @Override
        public Integer call() throws IOException {
            return options.run(ModulatedDesign::cosine, 1, bank -> bank);
        }
    }

    @Command(name = "oversampled", description = "An oversampled complex bank, for effects.")
    static final class Oversampled implements Callable<Integer> {

        @Mixin
        private ModulatedOptions options;

        @Option(
                names = "--oversampling",
                paramLabel = "2|4",
                description = "4 takes less delay and more work (default: 2).")
        private int oversampling = 2;

        @Override
        public Integer call() throws IOException {
            return options.run(bands -> ModulatedDesign.oversampled(bands, oversampling), 1, this::oversampled);
        }

        /** A window comes as a cosine bank, whose prototype serves as it is. */
        private ModulatedBank oversampled(ModulatedBank bank) {

            return ModulatedBank.oversampled(bank.bandCount(), oversampling, bank.prototype(), bank.delaySamples())
                    .withRequest(bank.request());
        }
    }

    @Command(
            name = "mdft",
            description = {
                "A critically sampled DFT bank with linear-phase filters.",
                "--bands is the DFT's size M. The other options are those of the cosine bank of M/2 bands, whose delay grows by M/2."
            })
    static final class Mdft implements Callable<Integer> {

        @Mixin
        private ModulatedOptions options;

        @Option(names = "--complex", description = "Take pairs of channels as one complex signal.")
        private boolean complex;

        static int half(int size) {
            if (size % 2 != 0 || size < 4) {
                throw new IllegalArgumentException("an MDFT's size must be even, and at least 4, not " + size);
            }
            return size / 2;
        }

        @Override
        public Integer call() throws IOException {
            return options.run(ModulatedDesign::forMdft, 2, complex ? MdftBank::forComplexInput : MdftBank::of);
        }
    }
}
