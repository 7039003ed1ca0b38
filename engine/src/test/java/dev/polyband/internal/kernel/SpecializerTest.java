package dev.polyband.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Jvm;
import dev.polyband.Kernel;
import dev.polyband.Signals;
import dev.polyband.StreamSettings;
import dev.polyband.internal.stream.Layout;
import dev.polyband.io.Banks;
import dev.polyband.testing.Needs;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpecializerTest {
    private static final List<String> PRESETS = List.of("cosine-32", "live", "default", "mdft-64", "bark-24");

    /** Prints how many classes stay loaded after 100 shapes have come and gone. */
    public static void main(String[] args) {
        StreamSettings settings = StreamSettings.of(48_000, 1).withKernel(Kernel.valueOf(args[0]));
        long before = 0;
        for (int round = 0; round < 2; round++) { // The first loads the ordinary classes.
            System.gc();
            before = ManagementFactory.getClassLoadingMXBean().getLoadedClassCount();
            for (int bands = 30 + 100 * round; bands < 130 + 100 * round; bands++) {
                new Engine(Signals.randomBank(bands, 1, 3 * bands, 3 * bands - 1), settings).process(new float[300]);
            }
        }
        System.gc();
        System.out.println(ManagementFactory.getClassLoadingMXBean().getLoadedClassCount() - before);
    }

    @Tag("slow")
    @ParameterizedTest
    @EnumSource(names = {"VECTOR", "SCALAR"})
    void theCopiesAreUnloadedWithTheirBanks(Kernel kernel) throws Exception {
        String name = Signals.settings(1, kernel).kernel().name();
        String kept =
                Jvm.with(Jvm.VECTOR_MODULE).run(SpecializerTest.class, name).get(0);
        assertThat(Integer.parseInt(kept)).isLessThan(20);
    }

    @Test
    void aBankInUseKeepsItsCopiesBetweenStreams() {
        Bank bank = Signals.randomBank(22, 1, 190, 189);
        StreamSettings settings = Signals.settings(1, Kernel.VECTOR);
        String first = ((Layout) bank.analyzer(settings).layout()).shape();
        System.gc();
        assertThat(((Layout) bank.analyzer(settings).layout()).shape())
                .isEqualTo(first)
                .contains("VectorWindow");
    }

    /** Gives the kernel, the obstacle and each preset's output. */
    public static final class Renders implements Supplier<List<Object>> {
        @Override
        public List<Object> get() {
            List<Object> results = new ArrayList<>();
            for (String preset : PRESETS) {
                Engine engine = new Engine(Banks.preset(preset), StreamSettings.of(48_000, 1));
                results.add(engine.render(Signals.noise(1, 2000, 1))[0]);
                results.add(engine.kernel() + ": " + Kernel.whyNoVector().orElse(""));
            }
            return results;
        }
    }

    @Test
    void whereNoCopyCanBeMadeTheScalarKernelGivesTheSameSound() throws Exception {
        Needs.that(Kernel.whyNoVector().isEmpty(), "the vector kernel");
        List<URL> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            classPath.add(Path.of(entry).toUri().toURL());
        }
        try (URLClassLoader secretive =
                new URLClassLoader(classPath.toArray(new URL[0]), ClassLoader.getPlatformClassLoader()) {
                    @Override
                    public URL findResource(String name) {
                        return name.endsWith(".class") ? null : super.findResource(name);
                    }
                }) {
            Supplier<?> renders = (Supplier<?>) secretive
                    .loadClass(Renders.class.getName())
                    .getConstructor()
                    .newInstance();
            List<?> results = (List<?>) renders.get();
            List<Object> expected = new Renders().get();
            for (int i = 0; i < 2 * PRESETS.size(); i += 2) {
                assertThat(Signals.snrDb((float[]) expected.get(i), (float[]) results.get(i)))
                        .isGreaterThan(110);
                assertThat((String) results.get(i + 1)).startsWith("SCALAR").contains("could not be specialised");
            }
        }
    }
}
