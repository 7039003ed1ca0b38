package dev.polyband.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** Finds out once whether the vector kernels can run here, and loads them by name, so that nothing links to them. */
public final class KernelLoader {
    private static final Kernels SCALAR = new ScalarKernels();
    private static final AtomicBoolean ADVISED = new AtomicBoolean();

    /** Either the vector kernels, or the scalar ones and the reason. */
    private record Best(Kernels kernels, Optional<String> obstacle) {
        static final Best FOUND = find();
    }

    private KernelLoader() {}

    public static Kernels scalar() {
        return SCALAR;
    }

    /** Returns the vector kernels, or throws with the reason. */
    public static Kernels vector() {
        if (obstacle().isPresent()) {
            throw new IllegalStateException(
                    "the vector kernel cannot run: " + obstacle().get());
        }
        return Best.FOUND.kernels();
    }

    /** Returns the fastest kernels, and logs once what keeps the vector ones from running. */
    public static Kernels fastest() {
        if (obstacle().isPresent() && !ADVISED.getAndSet(true)) {
            System.getLogger("dev.polyband")
                    .log(
                            System.Logger.Level.INFO,
                            "Polyband uses its slower scalar kernel: "
                                    + obstacle().get());
        }
        return Best.FOUND.kernels();
    }

    public static Optional<String> obstacle() {
        return Best.FOUND.obstacle();
    }

    private static Best find() {
        String mode = System.getProperty("java.vm.info", "");
        if (mode.contains("emulated-client") || mode.contains("interpreted")) {
            return fallBack("it needs the C2 compiler; start Java without -Xint and -XX:TieredStopAtLevel");
        }
        try {
            Kernels kernels = Class.forName(KernelLoader.class.getPackageName() + ".VectorKernels")
                    .asSubclass(Kernels.class)
                    .getDeclaredConstructor()
                    .newInstance();
            return suitsProcessor(kernels)
                    ? new Best(kernels, Optional.empty())
                    : fallBack("this processor lacks 128-bit vectors or fused multiply-add");
        } catch (ReflectiveOperationException | LinkageError e) {
            return fallBack("start Java with --add-modules jdk.incubator.vector");
        }
    }

    private static Best fallBack(String reason) {
        return new Best(SCALAR, Optional.of(reason));
    }

    /** Emulated FMA is hundreds of times slower. Every processor with 256-bit vectors has it; asking takes 50 ms. */
    private static boolean suitsProcessor(Kernels kernels) {
        if (kernels.lanes() != 4) {
            return kernels.lanes() > 4;
        }
        try {
            return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("UseFMA")
                    .getValue());
        } catch (RuntimeException | LinkageError e) {
            return false;
        }
    }
}
