package dev.polyband.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("dev.polyband");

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
        "javazoom, formats",
        "com.jcraft, formats",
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

    private static boolean isPublic(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(ArchitectureTest::isPublic).orElse(true);
    }
}
