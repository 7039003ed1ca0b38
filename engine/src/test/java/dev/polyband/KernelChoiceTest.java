package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.io.Banks;
import dev.polyband.testing.Needs;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM that would only emulate the Vector API gets the scalar kernel, and is told why. */
class KernelChoiceTest {
    /** Prints the kernel that AUTO takes, the reason, and what insisting on VECTOR does. */
    public static void main(String[] args) {
        StreamSettings settings = StreamSettings.of(48_000, 1);
        Bank bank = Banks.preset("cosine-32");
        System.out.println(new Engine(bank, settings).kernel());
        System.out.println(Kernel.whyNoVector().orElse("no obstacle"));
        try {
            System.out.println(new Engine(bank, settings.withKernel(Kernel.VECTOR)).kernel());
        } catch (IllegalStateException e) {
            System.out.println(e.getMessage());
        }
    }

    private static List<String> choiceWith(String flags) throws Exception {
        Needs.that(Kernel.whyNoVector().isEmpty(), "the vector kernel");
        return Jvm.with((Jvm.VECTOR_MODULE + " " + flags).split(" ", -1)).run(KernelChoiceTest.class);
    }

    private static void assertRefused(List<String> choice, String reason) {
        assertThat(choice.get(0)).isEqualTo("SCALAR");
        assertThat(choice.get(1)).contains(reason);
        assertThat(choice.get(2)).isEqualTo("the vector kernel cannot run: " + choice.get(1));
    }

    @Test
    void withoutTheModuleItIsNamed() throws Exception {
        assertRefused(Jvm.with().run(KernelChoiceTest.class), "--add-modules jdk.incubator.vector");
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        -XX:-UseFMA                                                         | fused multiply-add
        -XX:MaxVectorSize=8                                                 | allows only 64
        -Xint                                                               | without -Xint
        -XX:TieredStopAtLevel=1                                             | without -XX:TieredStopAtLevel
        -XX:TieredStopAtLevel=3                                             | without -XX:TieredStopAtLevel
        -XX:CompilationMode=quick-only                                      | without -XX:CompilationMode
        -XX:+NeverActAsServerClassMachine                                   | without -XX:+NeverActAsServerClassMachine
        -XX:-UseCompiler                                                    | without -XX:-UseCompiler
        -XX:-Inline                                                         | without -XX:-Inline
        -XX:-UseTypeProfile                                                 | without -XX:-UseTypeProfile
        -XX:+UnlockExperimentalVMOptions -XX:-EnableVectorSupport           | without -XX:-EnableVectorSupport
        -XX:+UnlockExperimentalVMOptions -XX:-EnableVectorReboxing          | without -XX:-EnableVectorReboxing
        -XX:+UnlockDiagnosticVMOptions -XX:-InlineNatives                   | without -XX:-InlineNatives
        -XX:+UnlockDiagnosticVMOptions -XX:DisableIntrinsic=_VectorBinaryOp | without -XX:DisableIntrinsic
        -XX:+UnlockDiagnosticVMOptions -XX:ControlIntrinsic=-_VectorLoadOp  | without -XX:ControlIntrinsic
        --limit-modules=jdk.incubator.vector,java.sql                       | jdk.management
        """)
    void whatIsMissingIsNamed(String flags, String reason) throws Exception {
        assertRefused(choiceWith(flags), reason);
    }

    @ParameterizedTest
    @CsvSource({"-XX:UseAVX=2 -XX:-UseFMA, fused multiply-add", "-XX:UseAVX=0, needs AVX", "-XX:UseSSE=3, needs AVX"})
    void soIsWhatAnX86ProcessorLacks(String flags, String reason) throws Exception {
        Needs.that(System.getProperty("os.arch").matches("amd64|x86_64"), "an x86 processor");
        assertRefused(choiceWith(flags), reason);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"-XX:MaxVectorSize=16", "-XX:-TieredCompilation -XX:TieredStopAtLevel=1"})
    void harmlessFlagsKeepTheVectorKernel(String flags) throws Exception {
        assertThat(choiceWith(flags)).containsExactly("VECTOR", "no obstacle", "VECTOR");
    }
}
