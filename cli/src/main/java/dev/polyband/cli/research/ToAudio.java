package dev.polyband.cli.research;

import dev.polyband.Encoding;
import dev.polyband.cli.common.VectorModule;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.coding.Codec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that turns subbands back into audio. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
abstract class ToAudio implements Callable<Integer> {
    @Mixin
    private Console console;

    @Parameters(index = "0", paramLabel = "IN", description = "The file to read.")
    Path input;

    @Parameters(
            index = "1",
            paramLabel = "OUT",
            description = "The audio file to write; its extension gives the format.")
    Path output;

    @Option(
            names = "--encoding",
            paramLabel = "u8|s16|s24|s32|f32|f64",
            description = "The sample format (default: the original's).")
    @Nullable
    Encoding encoding;

    @Mixin
    private Overwrites overwrites;

    abstract Codec.Decoded run() throws IOException;

    @Override
    public Integer call() throws IOException {
        Overwrites.refuse(input.toString(), output);
        overwrites.confirm(List.of(output));
        VectorModule.load();
        Codec.Decoded result = run();
        result.warnings().forEach(console::warn);
        if (result.clippedSamples() > 0) {
            console.warn(result.clippedSamples() + " samples clipped; use --encoding f32");
        }
        console.note("wrote " + output + ": " + result.frames() + " frames");
        return 0;
    }
}
