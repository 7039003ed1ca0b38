package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The quick, seeded kind of scripts/fuzz. */
class FuzzTest {
    @Tag("slow")
    @ParameterizedTest
    @EnumSource(Fuzz.class)
    void changedFilesAreTakenOrRefused(Fuzz target, @TempDir Path scratch) throws IOException {
        Random random = new Random(9);
        List<Path> seeds = target.seeds();
        Set<Boolean> outcomes = new HashSet<>();
        for (int run = 0; run < 300; run++) {
            byte[] bytes = Files.readAllBytes(seeds.get(run % seeds.size()));
            for (int change = run < seeds.size() ? 0 : 1 + random.nextInt(3); change > 0; change--) {
                int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(64, bytes.length));
                bytes[at] = (byte)
                        new int[] {0, 255, 127, '9', '-', bytes[at] ^ (1 << random.nextInt(8))}[random.nextInt(6)];
            }
            outcomes.add(
                    target.takes(run % 10 == 9 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes, scratch));
        }
        assertThat(outcomes).containsExactlyInAnyOrder(true, false);
    }
}
