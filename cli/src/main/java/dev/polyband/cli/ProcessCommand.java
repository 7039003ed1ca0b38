package dev.polyband.cli;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.FileJob;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "process",
        description = {
            "Runs a WAV file through a bank and effects.",
            "The output keeps the input's length, rate, channels and encoding, and lines up with it. Without --bank, it"
                    + " takes the oversampled preset that suits the sample rate and the effects."
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class ProcessCommand implements Callable<Integer> {
    @Mixin
    private Console console;

    @Parameters(index = "0", paramLabel = "IN", description = "The WAV file to read.")
    private Path input;

    @Parameters(index = "1", paramLabel = "OUT", description = "The WAV file to write; it may be IN.")
    private Path output;

    @Mixin
    private ChainOptions chain;

    @Option(names = "--block", paramLabel = "FRAMES", description = "Frames processed at once; the output is the same.")
    private @Nullable Integer block;

    @Option(names = "--encoding", paramLabel = "u8|s16|s24|s32|f32|f64", description = "The output's sample format.")
    private @Nullable Encoding encoding;

    @Override
    public Integer call() throws IOException {
        FileJob job = new FileJob(input, output).add(chain.effects(console));
        chain.bank().ifPresent(job::bank);
        Optional.ofNullable(block).ifPresent(job::block);
        Optional.ofNullable(encoding).ifPresent(job::encoding);
        FileJob.Result result = job.kernel(chain.kernel(console)).run();

        chain.warnOfAliasing(result.bank(), console);
        result.warnings().forEach(console::warn);
        if (result.clippedSamples() > 0) {
            console.warn(result.clippedSamples() + " samples clipped; lower the gain, or use --encoding f32");
        }
        AudioInfo info = result.info();
        console.note("wrote " + output + ": " + result.frames() + " frames, " + info.channels() + " ch, "
                + info.sampleRateHz() + " Hz, " + Console.word(info.encoding()) + "; "
                + result.bank().bandCount()
                + " bands, " + Console.word(result.kernel()) + " kernel");
        return 0;
    }
}
