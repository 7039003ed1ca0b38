package dev.polyband.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Optional;

/**
 * What the vector kernels need of the JVM and the processor. Where any of it is missing, the Vector API still gives the
 * right result, but emulates it up to thousands of times more slowly than the scalar kernels run.
 */
final class VectorNeeds {
    private static final int LEAST_VECTOR_BYTES = 16;
    private static final int C2_LEVEL = 4;
    private static final int SSE_LEVEL = 4;

    /** With any of these off, C2 does not turn the API's calls into vector instructions. */
    private static final List<String> COMPILER_FLAGS = List.of(
            "Inline",
            "IncrementalInline",
            "InlineNatives",
            "UseTypeProfile",
            "EnableVectorSupport",
            "EnableVectorReboxing",
            "EnableVectorAggressiveReboxing");

    private final HotSpotDiagnosticMXBean flags;

    private VectorNeeds(HotSpotDiagnosticMXBean flags) {
        this.flags = flags;
    }

    /** Returns the first need that is not met, with its remedy if it has one. It loads no vector code. */
    static Optional<String> unmet() {
        String jvm = System.getProperty("java.vm.name", "");
        if (!jvm.contains("Server VM")) {
            return Optional.of("it needs HotSpot's C2 compiler, which this JVM (" + jvm + ") lacks");
        }
        Module own = VectorNeeds.class.getModule();
        try {
            // Found by a class, since a module that was loaded after the start is not in the boot layer.
            own.addReads(Class.forName("jdk.incubator.vector.VectorSpecies", false, own.getClassLoader())
                    .getModule());
        } catch (ClassNotFoundException e) {
            return Optional.of("start Java with --add-modules jdk.incubator.vector");
        }
        VectorNeeds needs;
        try {
            needs = new VectorNeeds(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class));
        } catch (RuntimeException | LinkageError e) {
            return Optional.of("the JVM's settings cannot be read; run Java with the module jdk.management");
        }
        return needs.ofCompiler().or(needs::ofProcessor);
    }

    private Optional<String> ofCompiler() {
        String mode = System.getProperty("java.vm.info", "");
        if (mode.contains("interpreted")) {
            return needsC2(number("TieredStopAtLevel", C2_LEVEL) == 0 ? "-XX:TieredStopAtLevel" : "-Xint");
        }
        if (is("UseCompiler", "false")) {
            return needsC2("-XX:-UseCompiler");
        }
        if (is("TieredCompilation", "true") && number("TieredStopAtLevel", C2_LEVEL) < C2_LEVEL) {
            return needsC2("-XX:TieredStopAtLevel");
        }
        if (mode.contains("emulated-client")) {
            return needsC2(
                    is("NeverActAsServerClassMachine", "true")
                            ? "-XX:+NeverActAsServerClassMachine"
                            : "-XX:CompilationMode");
        }
        if (is("UseJVMCICompiler", "true")) {
            return Optional.of("it needs the C2 compiler, not Graal; start Java with -XX:-UseJVMCICompiler");
        }
        for (String flag : COMPILER_FLAGS) {
            if (is(flag, "false")) {
                return needsIntrinsics("-XX:-" + flag);
            }
        }
        if (value("DisableIntrinsic").orElse("").contains("_Vector")) {
            return needsIntrinsics("-XX:DisableIntrinsic");
        }
        return value("ControlIntrinsic").orElse("").contains("-_Vector")
                ? needsIntrinsics("-XX:ControlIntrinsic")
                : Optional.empty();
    }

    private Optional<String> ofProcessor() {
        if (number("UseAVX", 1) < 1 || number("UseSSE", SSE_LEVEL) < SSE_LEVEL) {
            return Optional.of(
                    "it needs AVX and SSE4, which the processor lacks or -XX:UseAVX or -XX:UseSSE has turned off");
        }
        if (!is("UseFMA", "true")) {
            return Optional.of(
                    "it needs fused multiply-add (FMA), which the processor lacks or -XX:-UseFMA has turned off");
        }
        int bytes = number("MaxVectorSize", 0);
        return bytes < LEAST_VECTOR_BYTES
                ? Optional.of("it needs vectors of 128 bits, but the processor or -XX:MaxVectorSize allows only "
                        + Byte.SIZE * bytes)
                : Optional.empty();
    }

    private static Optional<String> needsC2(String flag) {
        return Optional.of("it needs the C2 compiler; start Java without " + flag);
    }

    private static Optional<String> needsIntrinsics(String flag) {
        return Optional.of("it needs the compiler's vector intrinsics; start Java without " + flag);
    }

    private boolean is(String flag, String wanted) {
        return value(flag).orElse("").equals(wanted);
    }

    private int number(String flag, int ifAbsent) {
        return value(flag).map(Integer::parseInt).orElse(ifAbsent);
    }

    /** A flag is absent on other processors, and also while it is locked, when it has its default. */
    private Optional<String> value(String flag) {
        try {
            return Optional.of(flags.getVMOption(flag).getValue());
        } catch (IllegalArgumentException absent) {
            return Optional.empty();
        }
    }
}
