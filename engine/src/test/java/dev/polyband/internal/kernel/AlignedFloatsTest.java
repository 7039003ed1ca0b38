package dev.polyband.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AlignedFloatsTest {
    @BeforeEach
    void javaTellsAddresses() {
        assumeTrue(Runtime.version().feature() < 24 || System.getProperty("sun.misc.unsafe.memory.access") != null);
    }

    @Test
    void theNextArrayStartsWhereItsSizeSays() {
        int agreeing = 0;
        for (int spare = 0; spare < 160; spare += 2) {
            Object[] first = new Object[1];
            Object[] second = new Object[1];
            first[0] = new float[HeapAddresses.wholeLines(100) + spare];
            second[0] = new float[8];
            int moved = HeapAddresses.firstOnLine(first) - HeapAddresses.firstOnLine(second);
            agreeing += Math.floorMod(moved - spare, 16) == 0 ? 1 : 0;
        }
        // A few pairs are parted by the end of the thread's allocation buffer.
        assertThat(agreeing).isGreaterThan(70);
    }

    @Test
    void theFloatsFollowTheLineWhenTheCollectorMovesThem() {
        float[] values = Floats.of(100, i -> i + 1);
        AlignedFloats[] all = new AlignedFloats[200];
        Object[] litter = new Object[all.length];
        for (int i = 0; i < all.length; i++) {
            litter[i] = new byte[8 * (i % 7)];
            all[i] = AlignedFloats.copyOf(values);
        }
        int[] before = Arrays.stream(all).mapToInt(AlignedFloats::align).toArray();
        Arrays.fill(litter, null);
        System.gc();

        for (AlignedFloats one : all) {
            for (int call = 0; call < 1000; call++) {
                one.align();
            }
            assertThat(one.origin()).isEqualTo(HeapAddresses.firstOnLine(new Object[] {one.data}));
            assertThat(Arrays.copyOfRange(one.data, one.origin(), one.origin() + values.length))
                    .isEqualTo(values);
        }
        assertThat(Arrays.stream(all).mapToInt(AlignedFloats::origin).toArray()).isNotEqualTo(before);
    }
}
