package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.internal.Allocations;
import dev.polyband.internal.kernel.KernelLoader;
import dev.polyband.internal.kernel.Kernels;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What C2 learned from earlier vector code must not make the kernels allocate. It takes a JVM that has learned nothing. */
class CompilerHistoryTest {
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"operations", "fma"})
    void kernelsAllocateNothingAfterC2GuessedWrongInTheVectorApi(String history) throws Exception {
        assertThat(Jvm.with(Jvm.VECTOR_MODULE).run(CompilerHistoryTest.class, history))
                .containsExactly("32 bands: 0 bytes", "64 bands: 0 bytes", "512 bands: 0 bytes");
    }

    public static void main(String[] args) throws Exception {
        if (args[0].equals("fma")) {
            multiplyAndAdd();
        } else {
            misleadC2();
        }
        StreamSettings settings = Signals.settings(1, Kernel.VECTOR).withMaxBlock(2048);
        float[][] audio = Signals.noise(1, 2048, 1);
        float[][] output = new float[1][2048];
        for (int bands : new int[] {32, 64, 512}) {
            Engine engine = new Engine(Signals.randomBank(bands, 1, 16 * bands, 16 * bands - 1), settings);
            engine.warmUp();
            long before = Allocations.ofThisThread();
            engine.process(audio, output, 0, 2048);
            long allocated = Allocations.ofThisThread() - before;
            System.out.println(bands + " bands: " + allocated + " bytes");
        }
    }

    /** Runs a kernel that needs no other operation than {@code fma}, for long enough to be compiled. */
    private static void multiplyAndAdd() {
        Kernels kernels = KernelLoader.onVector(own -> own);
        float[] x = new float[4096];
        for (int i = 0; i < 2000; i++) {
            kernels.convolvePair(new float[64], x, 100, x, 100, x, x, 1024);
        }
    }

    /** Has the API's shared code compiled for one operation at a time. Reflection keeps the operation from being a constant. */
    private static void misleadC2() throws Exception {
        Class<?> floats = Class.forName("jdk.incubator.vector.FloatVector");
        Class<?> operators = Class.forName("jdk.incubator.vector.VectorOperators");
        Object vector = floats.getMethod("zero", Class.forName("jdk.incubator.vector.VectorSpecies"))
                .invoke(null, floats.getField("SPECIES_PREFERRED").get(null));
        Method lanewise = floats.getMethod(
                "lanewise",
                Class.forName(operators.getName() + "$Binary"),
                floats.getSuperclass().getSuperclass());
        for (String name : List.of("ADD", "MUL", "SUB")) {
            Object operator = operators.getField(name).get(null);
            for (int i = 0; i < 1_000_000; i++) {
                lanewise.invoke(vector, operator, vector);
            }
        }
    }
}
