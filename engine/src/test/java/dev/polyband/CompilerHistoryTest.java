package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.internal.Allocations;
import dev.polyband.internal.kernel.KernelLoader;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.io.Banks;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What C2 learned from earlier vector code must not make the kernels allocate. It takes a JVM that has learned nothing. */
class CompilerHistoryTest {
    @Tag("slow")
    @Test
    void kernelsAllocateNothingAfterC2GuessedWrongInTheVectorApi() throws Exception {
        Jvm misled = Jvm.with(
                Jvm.VECTOR_MODULE,
                "--add-opens=jdk.incubator.vector/jdk.incubator.vector=ALL-UNNAMED",
                // Reflection stays native, so each method that it calls is compiled by itself.
                "-Dsun.reflect.inflationThreshold=" + Integer.MAX_VALUE,
                // Their caller waits for the compiler.
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=BackgroundCompilation,jdk.incubator.vector.VectorOperators*::*,false",
                // C2 gives up after fewer wrong guesses, so the small kernels meet what the large ones do.
                "-XX:PerMethodTrapLimit=50");
        assertThat(misled.run(
                        CompilerHistoryTest.class, "operators", "32", "64", "512", "live", "two-channel", "bark-24"))
                .hasSize(6)
                .allMatch(line -> line.endsWith(": 0 bytes"));
    }

    @Tag("slow")
    @Test
    void kernelsAllocateNothingAfterC2HasSeenOnlyFma() throws Exception {
        assertThat(Jvm.with(Jvm.VECTOR_MODULE).run(CompilerHistoryTest.class, "fma", "32", "64", "512"))
                .containsExactly("32: 0 bytes", "64: 0 bytes", "512: 0 bytes");
    }

    @Tag("slow")
    @Test
    void aWarmStreamMakesNoGarbageAfterBadInputOrAnotherStream() throws Exception {
        // The JVM interns the strings of a class that gets hot, once. Discarded vector code makes megabytes.
        assertThat(Jvm.with(Jvm.VECTOR_MODULE).run(Surprises.class))
                .hasSize(3)
                .allSatisfy(bytes -> assertThat(Long.parseLong(bytes)).isLessThan(5000));
    }

    @Tag("slow")
    @Test
    void groupsThatWereLevelDuringTheWarmUpMakeNoGarbageOnceTheyMove() throws Exception {
        assertThat(Jvm.with(Jvm.VECTOR_MODULE).run(LevelGroups.class))
                .singleElement()
                .satisfies(bytes -> assertThat(Long.parseLong(bytes)).isLessThan(5000));
    }

    /** Prints what a hook allocates when it first gives its groups different gains. */
    public static final class LevelGroups implements SubbandProcessor {
        private final float[] gains = {1, 1, 1};
        private GroupGains groups;
        private float step;

        public static void main(String[] args) {
            LevelGroups hook = new LevelGroups();
            Engine engine = new Engine(Banks.preset("live"), StreamSettings.of(48_000, 1), hook);
            engine.warmUp();
            float[][] audio = Signals.noise(1, 48_000, 1);
            hook.step = 1e-4f;
            long before = Allocations.ofThisThread();
            engine.process(audio);
            System.out.println(Allocations.ofThisThread() - before);
        }

        @Override
        public void prepare(SubbandLayout layout) {
            groups = new GroupGains(layout, 120, 500);
        }

        @Override
        public void process(Subbands block) {
            for (int frame = 0; frame < block.frames(); frame++) {
                gains[0] -= step;
                groups.scale(block, 0, frame, gains);
            }
        }
    }

    /** Prints what a warm stream allocates after each of some things that its warm-up might have missed. */
    public static final class Surprises {
        private Surprises() {}

        public static void main(String[] args) {
            Engine engine = scaling(Banks.preset("live"));
            engine.warmUp();
            float[][] audio = Signals.noise(1, 128, 1);
            float[][] output = new float[1][128];
            for (float bad : new float[] {Float.NaN, 1e30f, 0}) {
                if (bad == 0) {
                    scaling(Signals.randomBank(21, 1, 168, 167)).process(audio, output, 0, 128);
                }
                audio[0][5] = bad;
                long before = Allocations.ofThisThread();
                for (int i = 0; i < 400; i++) {
                    engine.process(audio, output, 0, 128);
                    audio[0][5] = 0;
                }
                System.out.println(Allocations.ofThisThread() - before);
            }
        }

        private static Engine scaling(Bank bank) {
            float[] gains = new float[bank.bandCount()];
            return new Engine(bank, Signals.settings(1, Kernel.VECTOR).withMaxBlock(128), block -> {
                block.powers(0, 0, gains);
                block.scale(gains);
            });
        }
    }

    /** Takes the history to give C2, and then the banks to try. */
    public static void main(String[] args) throws Exception {
        if (args[0].equals("fma")) {
            multiplyAndAdd();
        } else {
            misleadC2();
        }
        StreamSettings settings = Signals.settings(1, Kernel.VECTOR).withMaxBlock(2048);
        float[][] audio = Signals.noise(1, 2048, 1);
        float[][] output = new float[1][2048];
        for (String name : List.of(args).subList(1, args.length)) {
            Engine engine = new Engine(bank(name), settings);
            engine.warmUp();
            // The JVM interns a hot class's strings in one block. Vector code that boxes does so in every block.
            long least = Long.MAX_VALUE;
            for (int block = 0; block < 3; block++) {
                long before = Allocations.ofThisThread();
                engine.process(audio, output, 0, 2048);
                least = Math.min(least, Allocations.ofThisThread() - before);
            }
            System.out.println(name + ": " + least + " bytes");
        }
    }

    private static Bank bank(String name) {
        if (!Character.isDigit(name.charAt(0))) {
            return Banks.preset(name);
        }
        int bands = Integer.parseInt(name);
        return Signals.randomBank(bands, 1, 16 * bands, 16 * bands - 1);
    }

    /** Runs a kernel that needs no other operation than {@code fma}, for long enough to be compiled. */
    private static void multiplyAndAdd() {
        Kernels kernels = KernelLoader.onVector(own -> own);
        float[] x = new float[4096];
        for (int i = 0; i < 2000; i++) {
            kernels.convolvePair(new float[64], x, 100, x, 100, x, x, 1024);
        }
    }

    /** Has the method that every operation goes through compiled for one class of operator, and then gives it another. */
    private static void misleadC2() throws Exception {
        Class<?> operators = Class.forName("jdk.incubator.vector.VectorOperators");
        Method opCode = operators.getDeclaredMethod(
                "opCode", Class.forName(operators.getName() + "$Operator"), int.class, int.class);
        opCode.setAccessible(true);
        for (String name : List.of("ADD", "SUB")) {
            Object operator = operators.getField(name).get(null);
            for (int i = 0; i < 300_000; i++) {
                opCode.invoke(null, operator, 0, 0);
            }
        }
    }
}
