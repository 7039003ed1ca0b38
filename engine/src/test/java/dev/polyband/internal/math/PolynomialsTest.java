package dev.polyband.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Band;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PolynomialsTest {
    private static final double[] A = {1, 2, 3};

    @Test
    void smallCasesMatchThoseWorkedByHand() {
        assertThat(Polynomials.multiply(A, new double[] {1, -1})).containsExactly(1, 1, 1, -3);
        assertThat(Polynomials.add(new double[] {5}, A)).containsExactly(6, 2, 3);
        assertThat(Polynomials.scale(A, -2)).containsExactly(-2, -4, -6);
        assertThat(Polynomials.stretch(A, 2, 1)).containsExactly(0, 1, 0, 2, 0, 3);
        assertThat(Polynomials.phase(A, 0)).containsExactly(1, 3);
        assertThat(Polynomials.phase(A, 1)).containsExactly(2);
        assertThat(Polynomials.alternate(A)).containsExactly(1, -2, 3);
        assertThat(Polynomials.reverse(A)).containsExactly(3, 2, 1);
        assertThat(Polynomials.peak(new double[] {1, -4, 4})).isEqualTo(1);
        assertThat(Polynomials.gain(A, Math.PI / 2)).isCloseTo(Math.sqrt(8), within(1e-14));
        assertThat(Polynomials.spectrum(A, 4)).containsExactly(new double[] {6, 0, -2, -2, 2, 0, -2, 2}, within(1e-14));
        assertThat(A).containsExactly(1, 2, 3);
    }

    @Test
    void aLongProductEqualsTheSumThatDefinesIt() {
        double[] a = new Random(1).doubles(3000, -1, 1).toArray();
        double[] b = new Random(2).doubles(1001, -1, 1).toArray();
        double[] expected = new double[4000];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b.length; j++) {
                expected[i + j] += a[i] * b[j];
            }
        }

        assertThat(Polynomials.multiply(a, b)).containsExactly(expected, within(1e-11));
    }

    @Test
    void rootsAreFoundWhateverTheFirstTap() {
        double[] rootsOfAHalfAndNineTenths = {4, -5.6, 1.8};

        assertThat(Polynomials.hasRootsWithin(rootsOfAHalfAndNineTenths, 0.91)).isTrue();
        assertThat(Polynomials.hasRootsWithin(rootsOfAHalfAndNineTenths, 0.89)).isFalse();
    }

    @Test
    void noTapsAreTheZeroFilter() {
        assertThat(Polynomials.multiply(A, new double[0])).isEmpty();
        assertThat(Polynomials.stretch(new double[0], 3, 0)).isEmpty();
        assertThat(Polynomials.gain(new double[0], 1)).isZero();
    }

    @Test
    void aBadArgumentIsNamed() {
        assertThatThrownBy(() -> Polynomials.stretch(A, 0, 0)).hasMessageStartingWith("the factor must be");
        assertThatThrownBy(() -> Polynomials.stretch(A, 1, -1)).hasMessageStartingWith("the delay must be");
        assertThatThrownBy(() -> Polynomials.phase(A, 2)).hasMessageStartingWith("the first index must be");
        assertThatThrownBy(() -> Polynomials.spectrum(A, 0)).hasMessageStartingWith("the size must be");
    }

    @Test
    void bandsShareTheLeastCommonMultipleOfTheirDecimations() {
        assertThat(Band.commonPeriod(IntStream.of(4, 6, 3)
                        .mapToObj(n -> new Band(0, 1, 2, 2, 1, n, 1, false))
                        .toList()))
                .isEqualTo(12);
    }
}
