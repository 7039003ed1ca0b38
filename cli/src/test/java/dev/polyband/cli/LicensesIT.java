package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** THIRD-PARTY.md against what the jar really holds. Many libraries carry no Maven metadata, so files are what counts. */
class LicensesIT {
    private static final Path LIST = Run.ROOT.resolve("cli/src/dist/licenses/THIRD-PARTY.md");

    @Test
    void theListNamesEveryPackageOfTheJarAndNoOther() throws IOException {
        List<String> listed = Files.readAllLines(LIST).stream()
                .filter(line -> line.startsWith("| `"))
                .flatMap(row -> Pattern.compile("`(.+?)`")
                        .matcher(row.split("\\|", -1)[2])
                        .results())
                .map(name -> name.group(1).replace('.', '/') + "/")
                .toList();
        List<String> files;
        try (ZipFile jar = new ZipFile(System.getProperty("polyband.jar"))) {
            files = jar.stream()
                    .filter(entry -> !entry.isDirectory())
                    .map(ZipEntry::getName)
                    .filter(name -> !name.startsWith("META-INF/") || name.matches(".*\\.(class|jar|so|dll|dylib)"))
                    .map(name -> name.replaceFirst("^META-INF/versions/\\d+/", ""))
                    .filter(name -> !name.startsWith("dev/polyband/"))
                    .toList();
        }
        assertThat(files.stream()
                        .filter(file -> listed.stream().noneMatch(file::startsWith))
                        .map(file -> file.replaceFirst("/[^/]*$", ""))
                        .distinct())
                .as("in the jar, but not in THIRD-PARTY.md")
                .isEmpty();
        assertThat(listed.stream().filter(name -> files.stream().noneMatch(file -> file.startsWith(name))))
                .as("in THIRD-PARTY.md, but not in the jar")
                .isEmpty();
    }

    @Test
    void eachLicenseThatItLinksToIsThere() throws IOException {
        assertThat(Pattern.compile("\\]\\((.+?)\\)")
                        .matcher(Files.readString(LIST))
                        .results()
                        .map(link -> LIST.resolveSibling(link.group(1))))
                .isNotEmpty()
                .allMatch(Files::isRegularFile);
    }
}
