package dev.polyband.cli.research;

import dev.polyband.cli.common.VectorModule;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A command that turns an audio file into something else. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
abstract class FromAudio implements Callable<Integer> {
    @Mixin
    Console console;

    @Parameters(index = "0", paramLabel = "IN", description = "The audio file to read.")
    Path input;

    @Parameters(index = "1", paramLabel = "OUT", description = "The file to write.")
    Path output;

    @Mixin
    private Overwrites overwrites;

    @Spec
    CommandSpec command;

    /** Checks the outputs, of which there may be a second. */
    void start(String bank, @Nullable Path second) throws IOException {
        Overwrites.refuse(input.toString(), output);
        Overwrites.refuse(bank, output);
        overwrites.confirmData(output, second);
        VectorModule.load();
    }
}
