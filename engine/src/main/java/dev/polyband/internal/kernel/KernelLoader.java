package dev.polyband.internal.kernel;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives each stream its kernels. The vector ones are loaded by name, so that nothing links to them. */
public final class KernelLoader {
    private static final AtomicBoolean ADVISED = new AtomicBoolean();

    /** Why the vector kernels failed to start, although the JVM seemed to suit them. */
    private static volatile @Nullable String failure;

    /** Asked on first use, which a scalar stream never makes. */
    private static final class Needs {
        static final Optional<String> UNMET = VectorNeeds.unmet();
    }

    private KernelLoader() {}

    public static Kernels scalar() {
        return new ScalarKernels();
    }

    /** Builds a stream on the vector kernels, or throws with the reason. */
    public static <T> T onVector(Function<Kernels, T> stream) {
        return tryVector(stream)
                .orElseThrow(() -> new IllegalStateException(
                        "the vector kernel cannot run: " + obstacle().orElseThrow()));
    }

    /** Builds a stream on the fastest kernels, and logs once what keeps the vector ones from running. */
    public static <T> T onFastest(Function<Kernels, T> stream) {
        Optional<T> vector = tryVector(stream);
        if (vector.isEmpty() && !ADVISED.getAndSet(true)) {
            System.getLogger("dev.polyband")
                    .log(
                            System.Logger.Level.INFO,
                            "Polyband uses its slower scalar kernel: "
                                    + obstacle().orElseThrow());
        }
        return vector.isPresent() ? vector.get() : stream.apply(scalar());
    }

    public static Optional<String> obstacle() {
        return Needs.UNMET.isPresent() ? Needs.UNMET : Optional.ofNullable(failure);
    }

    private static <T> Optional<T> tryVector(Function<Kernels, T> stream) {
        if (obstacle().isPresent()) {
            return Optional.empty();
        }
        try {
            return Optional.of(stream.apply(Class.forName(KernelLoader.class.getPackageName() + ".VectorKernels")
                    .asSubclass(Kernels.class)
                    .getDeclaredConstructor()
                    .newInstance()));
        } catch (Specializer.Failure e) {
            failure = e.getMessage();
        } catch (ReflectiveOperationException | LinkageError e) {
            failure = "its code does not load on this JVM (" + e + ")";
        }
        return Optional.empty();
    }
}
