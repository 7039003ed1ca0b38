package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.internal.Allocations;
import dev.polyband.io.Banks;
import dev.polyband.modulated.MdftBank;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ThreadsTest {
    private static final int LENGTH = 12_000;

    static Stream<Bank> banks() {
        return Stream.concat(
                Stream.of("live", "cosine-32", "mdft-64", "octave", "bark-24").map(Banks::preset),
                Stream.of(MdftBank.forComplexInput(((MdftBank) Banks.preset("mdft-64")).cosine())));
    }

    @ParameterizedTest
    @MethodSource("banks")
    void threadsChangeNoBit(Bank bank) {
        StreamSettings settings =
                Signals.settings(6, Kernel.SCALAR).withSideChannels(2).withOutputChannels(4);
        assertThat(run(bank, settings.withThreads(3))).isDeepEqualTo(run(bank, settings));
    }

    @Test
    void streamsThatShareTheHelpersKeepTheirOwnSound() {
        Bank bank = Banks.preset("live");
        StreamSettings settings = Signals.settings(6, Kernel.SCALAR).withSideChannels(2);
        float[][] alone = run(bank, settings);
        assertThat(IntStream.range(0, 6).parallel().mapToObj(i -> run(bank, settings.withThreads(2))))
                .allSatisfy(shared -> assertThat(shared).isDeepEqualTo(alone));
    }

    @Test
    void sharingAllocatesNothing() {
        Engine engine = new Engine(
                Banks.preset("live"), Signals.settings(4, Kernel.SCALAR).withThreads(2));
        float[][] audio = Signals.noise(4, 128, 1);
        engine.warmUp();
        long before = Allocations.ofThisThread();
        for (int i = 0; i < 2000; i++) {
            engine.process(audio);
        }
        // The JVM itself may allocate a little, once. One object a block would be 32 kB.
        assertThat(Allocations.ofThisThread() - before).isLessThan(5000);
    }

    @Test
    void noThreadsAreRefused() {
        assertThatThrownBy(() -> StreamSettings.of(48_000, 2).withThreads(0)).hasMessageContaining("threads");
    }

    private static float[][] run(Bank bank, StreamSettings settings) {
        Engine engine = new Engine(bank, settings, block -> block.scale(1, 0.5f));
        float[][] input = Signals.noise(settings.channels(), LENGTH, 1);
        float[][] side = Signals.noise(settings.sideChannels(), LENGTH, 2);
        float[][] output = new float[settings.outputChannels()][LENGTH];
        SplittableRandom random = new SplittableRandom(3);
        int done = 0;
        while (done < LENGTH) {
            int length = Math.min(LENGTH - done, random.nextInt(300));
            engine.process(input, side, output, done, length);
            done += length;
        }
        return output;
    }
}
