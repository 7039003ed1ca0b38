package example.plain;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.io.FileJob;
import dev.polyband.live.Benchmark;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** Uses each of the engine's libraries and resources. The arguments are a WAV file and the kernel that should run. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws IOException {
        boolean vector = args[1].equals("vector");
        check(Kernel.whyNoVector().isEmpty() == vector, "the kernel is not " + args[1] + ": " + Kernel.whyNoVector());
        StreamSettings settings = StreamSettings.of(48_000, 1).withKernel(vector ? Kernel.VECTOR : Kernel.AUTO);
        for (String preset : new String[] {"default", "cosine-32", "mdft-64", "octave"}) {
            Bank bank = Banks.fromJson(Banks.toJson(Banks.preset(preset)));
            float[] impulse = new float[100];
            impulse[7] = 1;
            float returned = new Engine(bank, settings).render(impulse)[0][7];
            check(Math.abs(returned - 1) < 1e-3, preset + " returns an impulse as " + returned);
        }
        check(new FileJob(Path.of(args[0]), Path.of("out.wav")).run().frames() == 48_000, "the file lost frames");
        Benchmark.run(new Engine(Banks.preset("live"), settings), 64, Duration.ofMillis(20));
    }

    private static void check(boolean right, String otherwise) {
        if (!right) {
            throw new AssertionError(otherwise);
        }
    }
}
