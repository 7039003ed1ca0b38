package dev.polyband.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PartitionTest {
    @Test
    void aBandThatStartsOffItsOwnGridIsShiftedOntoIt() {
        Partition bands = new Partition(new int[] {6, 3, 2});

        assertThat(bands.period()).isEqualTo(6);
        assertThat(IntStream.rangeClosed(0, 3).mapToDouble(bands::edge)).containsExactly(0.0, 1 / 6.0, 0.5, 1.0);
        assertThat(IntStream.range(0, 3).map(bands::shift)).containsExactly(0, 1, 0);
        assertThat(IntStream.range(0, 3).map(bands::uniformIndex)).containsExactly(0, 1, 1);
    }

    @Test
    void itKeepsItsOwnCopy() {
        int[] decimations = {2, 4, 4};
        Partition bands = new Partition(decimations);
        decimations[0] = 9;

        assertThat(bands).hasToString("2,4,4");
    }

    @Test
    void aGapIsNamed() {
        assertThatThrownBy(() -> new Partition(new int[] {2, 3}))
                .hasMessageEndingWith("1/6 is missing, such as a band decimated by 6");
    }
}
