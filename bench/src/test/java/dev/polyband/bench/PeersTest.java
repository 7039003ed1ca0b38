package dev.polyband.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A peer that skipped work would flatter itself, and one that did more would flatter us. */
class PeersTest {
    private final float[] noise = Floats.of(4096, n -> new Random(n * 7919L).nextGaussian());

    @Test
    void theDirectFormGivesWhatTheEngineGives() throws IOException {
        Bank bank = Banks.read(Path.of(System.getProperty("polyband.root"), "testdata/sections-v1.json"));
        DirectForm direct = new DirectForm(bank, 1024);
        Engine engine = new Engine(bank, StreamSettings.of(48_000, 1));
        for (int at = 0; at < noise.length; at += 1024) {
            float[] block = Arrays.copyOfRange(noise, at, at + 1024);
            float[] output = new float[1024];
            direct.process(block, output);
            engine.process(block);
            assertThat(output).containsExactly(block, within(1e-4f));
        }
    }

    @Test
    void overlapAddReturnsItsInputAHopLate() {
        float[] output = new float[noise.length];
        new OverlapAdd().process(noise, output);
        assertThat(Arrays.copyOfRange(output, OverlapAdd.HOP, output.length))
                .containsExactly(Arrays.copyOf(noise, noise.length - OverlapAdd.HOP), within(1e-4f));
    }

    @Test
    void anAbsentPeerIsNamedAndAMissIsMarked() throws Exception {
        Timed absent = new Timed.Printing(List.of("no-such-peer"));
        Rows.Row row = new Rows.Row("work", new Timed.Fixed(2), "peer", absent, 5, 0);
        assertThat(Suite.result(row, List.of(row.ours().measure()), List.of(absent.measure()))
                        .cells())
                .containsExactly("work", "2.00", "peer", "absent", "absent", "absent", "5");
        assertThat(Suite.result(row, costs(2), costs(9)).cells()).endsWith("4.50", "5, missed");
    }

    @Test
    void eachRoundIsComparedWithItsOwnPeerAndTheMedianCounts() {
        Rows.Row row = new Rows.Row("work", new Timed.Fixed(0), "peer", new Timed.Fixed(0), 2, 0);
        assertThat(Suite.result(row, costs(2, 8, 1), costs(5, 24, 9)).cells())
                .containsExactly("work", "2.00", "peer", "9.00", "3.00", "2.50, 3.00, 9.00", "2");
    }

    private static List<Timed.Cost> costs(double... rounds) {
        return Arrays.stream(rounds).mapToObj(cost -> new Timed.Cost(cost, 0)).toList();
    }
}
