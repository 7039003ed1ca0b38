package dev.polyband.lv2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plays the part of the shim, with a steady tone. */
class InstanceTest {
    private static final int BLOCK = Contents.BLOCK;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @TempDir
    private Path bundle;

    private final ByteBuffer memory = ByteBuffer.allocateDirect(8 * BLOCK).order(ByteOrder.nativeOrder());
    private final FloatBuffer shared = memory.asFloatBuffer();
    private List<String> symbols;
    private Instance instance;
    private boolean freewheeling;
    private int latency;

    private void start(String effects) throws IOException {
        Files.writeString(bundle.resolve(Contents.CHAIN), effects);
        Banks.write(Banks.preset("live"), bundle.resolve(Contents.BANK));
        symbols = Port.of(Contents.read(bundle).newChain(), false).stream()
                .map(Port::symbol)
                .toList();
        instance = new Instance(bundle.toString(), 48_000, 1, 0, String.join(" ", symbols), memory);
    }

    private void turn(String symbol, float value) {
        shared.put(BLOCK + symbols.indexOf(symbol), value);
    }

    /** Plays 3 kHz until any fade is over, and returns its gain. */
    private double gainDb() {
        for (int block = 0; block < 10; block++) {
            for (int n = 0; n < BLOCK; n++) {
                shared.put(n, (float) Math.sin(2 * Math.PI * n / 16));
            }
            latency = instance.run(BLOCK, false, freewheeling);
        }
        double power = 0;
        for (int n = 0; n < BLOCK; n++) {
            power += 2.0 * shared.get(n) * shared.get(n) / BLOCK;
        }
        return 10 * Math.log10(power);
    }

    @Test
    void aControlIsHeardAndTheAudioThreadAllocatesNothingForIt() throws IOException {
        start("gain:db=-6\nlimit:ceiling=6");
        assertThat(gainDb()).isCloseTo(-6, within(0.01));
        int before = latency;
        long least = Long.MAX_VALUE;

        for (int step = 1; step <= 10; step++) { // The JVM now and then allocates a few bytes of its own.
            turn("gain_db", -step);
            turn("limit_lookahead", 2 + step);
            long start = THREADS.getCurrentThreadAllocatedBytes();
            instance.run(0, false, false);
            long paused = THREADS.getCurrentThreadAllocatedBytes();
            assertThat(instance.tend()).isNull();
            long resumed = THREADS.getCurrentThreadAllocatedBytes();
            double db = gainDb();
            least = Math.min(least, THREADS.getCurrentThreadAllocatedBytes() - resumed + paused - start);
            assertThat(db).isCloseTo(-step, within(0.01));
        }

        assertThat(least).isZero();
        assertThat(latency - before).isEqualTo(10 * 48);
    }

    @Test
    void aMovingNumberNeedsNoOtherThread() throws IOException {
        start("gain:db=-6");

        turn("gain_db", -17);

        assertThat(gainDb()).isCloseTo(-17, within(0.01));
    }

    @Test
    void aTimelinePlaysUntilItsControlIsMoved() throws IOException {
        start("gain:db=0@0s/-30@0.1s");
        freewheeling = true;

        assertThat(gainDb()).isCloseTo(-30, within(0.01));
        turn("gain_db", -3);
        assertThat(gainDb()).isCloseTo(-3, within(0.01));
    }

    @Test
    void aHostThatRendersAFileWaitsForNoOtherThread() throws IOException {
        start("gain:db=-6");
        freewheeling = true;

        turn("gain_bypass", 1);
        assertThat(gainDb()).isCloseTo(0, within(0.01));
        turn("gain_bypass", Float.NaN);
        turn("gain_mix", 7);
        turn("mix", 0.5f);
        assertThat(gainDb()).isCloseTo(20 * Math.log10(0.5 + 0.5 * Math.pow(10, -0.3)), within(0.01));
    }

    @Test
    void aRefusedValueIsLoggedOnceAndTakenAsSoonAsItFits() throws IOException {
        start("gain:db=-20,to=6k");
        freewheeling = true;

        turn("gain_from", 9000);
        assertThat(gainDb()).isCloseTo(-20, within(0.1));
        assertThat(instance.tend()).startsWith("gain from stays as it was").contains("less than to");
        assertThat(instance.tend()).isNull();
        turn("gain_to", 12_000);
        assertThat(gainDb()).isCloseTo(0, within(0.1));
    }

    @Test
    void anEffectThatFailsLaterLeavesTheDrySoundUntilThePluginIsSwitchedOffAndOn() throws IOException {
        start("gain:db=-6\ngain\ngain\ngain");
        freewheeling = true;
        List<String> gains = List.of("gain_db", "gain2_db", "gain3_db", "gain4_db");
        gainDb();
        int before = latency;

        gains.forEach(gain -> turn(gain, 120));
        gainDb();
        assertThat(instance.tend()).contains("dry", "overflowed");
        assertThat(gainDb()).isCloseTo(0, within(0.01));
        assertThat(instance.tend()).isNull();
        assertThat(latency).isEqualTo(before);

        gains.forEach(gain -> turn(gain, -1));
        turn("enabled", 0);
        gainDb();
        assertThat(instance.tend()).isNull();
        turn("enabled", 1);
        assertThat(gainDb()).isCloseTo(-4, within(0.01));
    }

    @Test
    void portsThatAreNotTheChainsAreRefused() throws IOException {
        Files.writeString(bundle.resolve(Contents.CHAIN), "gain");

        assertThatIOException()
                .isThrownBy(() -> new Instance(bundle.toString(), 48_000, 1, 0, "shift_hz mix enabled", memory))
                .withMessageContaining("scan for plugins again");
    }
}
