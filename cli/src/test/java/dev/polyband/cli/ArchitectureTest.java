package dev.polyband.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import com.tngtech.archunit.library.dependencies.SliceRule;
import dev.polyband.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("dev.polyband");

    private static final Pattern PRIVATE_NAME = Pattern.compile("(dev\\.polyband(?:\\.\\w+)*?\\.internal)\\b");

    private static String[] packages(String names) {
        return Arrays.stream(names.split(" ", -1))
                .map(name -> "dev.polyband." + name + "..")
                .toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        internal.kernel internal.polyphase          | modulated tree nonuniform io live plugin internal.stream io.internal
        modulated tree nonuniform internal.stream   | io live plugin io.internal live.internal
        effects coding formats jack live plugin     | modulated tree nonuniform internal.polyphase design cli
        design                                      | effects coding formats jack live plugin cli
        effects                                     | coding formats jack live
        coding formats jack                         | effects
        panel lv2                                   | effects coding formats jack modulated tree nonuniform design cli
        io io.internal                           | live plugin live.internal.javasound
        cli                                         | internal.kernel internal.polyphase internal.stream io.internal design.internal coding.internal
        """)
    void theseDoNotKnowOfThose(String these, String those) {
        noClasses()
                .that()
                .resideInAnyPackage(packages(these))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(those))
                .check(ALL);
    }

    @ParameterizedTest
    @CsvSource({
        "jdk.incubator.vector, internal.kernel",
        "javax.sound, live.internal.javasound io",
        "org.ejml, design",
        "picocli, cli",
        "org.jaudiolibs, jack",
        "org.jline, cli",
        "com.illposed, panel",
        "com.sun.net.httpserver, panel",
        "javazoom, formats",
        "com.jcraft, formats",
        "ai.onnxruntime, onnx",
        "be.tarsos, tarsos"
    })
    void eachLibraryStaysInItsPackage(String library, String home) {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(home))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library + "..")
                .check(ALL);
    }

    /** A plan that is made elsewhere could hand its work to JTransforms' thread pool. */
    @Test
    void onlyFftPlansTransforms() {
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName("dev.polyband.Fft")
                .and()
                .resideOutsideOfPackages(packages("bench"))
                .should()
                .callConstructorWhere(DescribedPredicate.describe(
                        "of JTransforms",
                        call -> call.getTargetOwner().getPackageName().startsWith("org.jtransforms")))
                .check(ALL);
    }

    /** Within a feature of the engine, private classes implement the public interfaces that the public classes use. */
    @Test
    void packagesFormNoCircleButWithinAFeatureOfTheEngine() {
        noCircleOf(type -> isEngine(type.getPackageName()) ? feature(type.getPackageName()) : type.getPackageName())
                .check(ALL);
    }

    /** The exceptions are an interface whose static method returns an implementation of it, and its traits, which name a twin. */
    @Test
    void topLevelClassesFormNoCircle() {
        noCircleOf(type -> type.getName().replaceFirst("\\$.*", ""))
                .ignoreDependency("dev.polyband.SubbandProcessor", "dev.polyband.Chain")
                .ignoreDependency("dev.polyband.ProcessorTraits", "dev.polyband.SubbandProcessor")
                .check(ALL);
    }

    private static SliceRule noCircleOf(Function<JavaClass, String> slice) {
        return slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        return type.getPackageName().startsWith("dev.polyband")
                                ? SliceIdentifier.of(slice.apply(type))
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "Polyband's parts";
                    }
                })
                .should()
                .beFreeOfCycles();
    }

    /** A feature is a package with the private ones below it. Formats speak in the types of io, so spi counts with it. */
    private static String feature(String packageName) {
        return packageName.replaceFirst("\\.internal.*", "").replace(".spi", ".io");
    }

    private static boolean isEngine(String packageName) {
        return Files.isDirectory(Needs.ROOT.resolve("engine/src/main/java").resolve(packageName.replace('.', '/')));
    }

    @Test
    void noPublicSignatureShowsAnInternalType() {
        List<String> leaks = ALL.stream()
                .filter(type -> isPublic(type) && !type.getPackageName().contains("internal"))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC)
                        && unit.getAllInvolvedRawTypes().stream()
                                .anyMatch(used -> used.getPackageName().matches("dev\\.polyband.*internal.*")))
                .map(unit -> unit.getFullName())
                .toList();
        assertThat(leaks).isEmpty();
    }

    @Test
    void otherModulesImportFewOfTheEnginesPrivateClassesAndEffectsNone() throws IOException {
        List<String> uses = new ArrayList<>();
        for (Path file : sourcesOutsideTheEngine()) {
            for (String line : Files.readAllLines(file)) {
                Matcher name = PRIVATE_NAME.matcher(line);
                if (name.find() && isEngine(name.group(1)) && !isDesignersArithmetic(file, line)) {
                    assertThat(line)
                            .as("%s names a private class by a plain import", file)
                            .matches("import [\\w.]+;");
                    uses.add(Needs.ROOT.relativize(file) + ": " + line);
                }
            }
        }

        assertThat(uses)
                .isNotEmpty()
                .hasSizeLessThanOrEqualTo(25)
                .noneMatch(use -> use.matches("plugins.(effects|tarsos).*"));
    }

    /** The designer must calculate with the same polynomials and partitions as the banks that it makes. */
    private static boolean isDesignersArithmetic(Path file, String line) {
        return file.startsWith(Needs.ROOT.resolve("designer")) && line.startsWith("import dev.polyband.internal.math.");
    }

    private static List<Path> sourcesOutsideTheEngine() throws IOException {
        List<Path> sources = new ArrayList<>();
        for (Path module : modules()) {
            if (!module.endsWith("engine")) {
                try (Stream<Path> files = Files.walk(module.resolve("src/main/java"))) {
                    files.filter(Files::isRegularFile).forEach(sources::add);
                }
            }
        }
        return sources;
    }

    private static List<Path> modules() throws IOException {
        return Pattern.compile("<module>(.*)</module>")
                .matcher(Files.readString(Needs.ROOT.resolve("pom.xml")))
                .results()
                .map(module -> Needs.ROOT.resolve(module.group(1)))
                .toList();
    }

    /** The module path reads the descriptor, and the class path reads META-INF/services. */
    @Test
    void eachLibraryOffersTheSameOnTheModulePathAsOnTheClassPath() throws IOException {
        for (Path module : modules()) {
            if (module.endsWith("cli") || module.endsWith("bench")) {
                continue;
            }
            String descriptor = Files.readString(module.resolve("src/main/java/module-info.java"));
            assertThat(matches("exports ([\\w.]+);", descriptor))
                    .as("what %s exports", module)
                    .isEqualTo(publicPackages(module));
            assertThat(matches("provides\\s+([^;]+);", descriptor))
                    .as("what %s provides", module)
                    .isEqualTo(services(module));
        }
    }

    private static Set<String> matches(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1).replaceAll("[\\s,]+", " "))
                .collect(Collectors.toSet());
    }

    private static Set<String> publicPackages(Path module) throws IOException {
        Path sources = module.resolve("src/main/java");
        try (Stream<Path> files = Files.walk(sources)) {
            return files.filter(file -> file.endsWith("package-info.java"))
                    .map(file -> sources.relativize(file.getParent()).toString().replace(File.separatorChar, '.'))
                    .filter(name -> !name.contains("internal"))
                    .collect(Collectors.toSet());
        }
    }

    private static Set<String> services(Path module) throws IOException {
        Set<String> services = new HashSet<>();
        Path folder = module.resolve("src/main/resources/META-INF/services");
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
                for (Path file : files) {
                    services.add(file.getFileName() + " with " + String.join(" ", Files.readAllLines(file)));
                }
            }
        }
        return services;
    }

    private static boolean isPublic(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(ArchitectureTest::isPublic).orElse(true);
    }
}
