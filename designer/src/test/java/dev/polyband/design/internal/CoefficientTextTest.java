package dev.polyband.design.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CoefficientTextTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.5\n-0.025\n1.5e-3\n2\n",
                "0.5\r\n-0.025\r\n\r\n1.5E-03\r\n2.0",
                "0.5\r-0.025\r.0015\r+2.",
                "0.5,-0.025,1.5e-3,2",
                "0.5, -0.025, 1.5e-3, 2,\n",
                "0.5\t\u22120.025\t0.0015\u00a02",
                "0,5\n-0,025\n1,5e-3\n2\n",
                "0,5;-0,025;0,0015;2",
                "0,5, -0,025, 0,0015, 2",
                "\"0,5\",\"-0,025\",\"0,0015\",\"2\"",
                "32-band prototype, v1.2\n\ntap\n0.5\n-0.025 # dip\n% note\n1.5D-3\n2 // end\n",
                "n;h\n0;0,5\n1;-0,025\n2;0,0015\n3;2\n;\n",
                "index,h\n1,0.5\n2,-0.025\n3,0.0015\n4,2\n",
                "0,1,2,3\n0.5,-0.025,0.0015,2\n",
                "h,n\n0.5,0\n-0.025,1\n0.0015,2\n2,3\n",
                "taps,0.5,-0.025,0.0015,2",
                "h = [0.5 -0.025\n 0.0015 2];",
                "/* 4 taps,\n 2 bands */\n#define N 4\nstatic const float h[4] = {\n0.5f, -0.025f,\n0.0015f, 2\n};\n",
            })
    void readsTheFormsThatPeopleSave(String text) throws IOException {
        assertThat(CoefficientText.parse(text)).containsExactly(0.5, -0.025, 0.0015, 2);
    }

    @Test
    void aRowOfIntegersIsNotDecimals() throws IOException {
        assertThat(CoefficientText.parse("3,-11,12,32,210,0,951")).containsExactly(3, -11, 12, 32, 210, 0, 951);
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                Arguments.of("0,5,0,025,0,0015", "decimal commas or separators"),
                Arguments.of("0,3\n1,11\n2,53\n3,156\n", "decimal commas or separators"),
                Arguments.of("0.1 0.2\n0.3 0.4\n0.5 0.6\n", "a table of 3 lines"),
                Arguments.of("0.1\n0.2\noops\n0.4\n", "line 3 has 'oops'"),
                Arguments.of("0.1\n0.2\n#N/A\n0.4\n", "line 3 has '#N/A'"),
                Arguments.of("0.1\n0.2\n#DIV/0!\n0.4\n", "line 3 has '#DIV/0!'"),
                Arguments.of("n/a\n0.2\n0.3\n", "line 1 has 'n/a'"),
                Arguments.of("n,h\nabout 0,0.1\n1,0.2\n2,0.3\n", "line 2 has 'about'"),
                Arguments.of("n,h\n0,\n1,\n2,\n3,\n", "an index, but no taps"),
                Arguments.of("NaN\n0.2\n0.3\n", "line 1 has 'NaN'"),
                Arguments.of("0.1.2\n0.2\n0.3\n", "line 1 has '0.1.2'"),
                Arguments.of("0.1,,0.3,0.4", "empty cell"),
                Arguments.of("4\n0.1\n0.2\n0.2\n0.1\n", "count of the taps"),
                Arguments.of("# nothing\n", "no numbers"),
                Arguments.of("just some words\n", "no column or row"));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void whatIsAmbiguousOrDamagedIsNamed(String text, String message) {
        assertThatThrownBy(() -> CoefficientText.parse(text))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(message);
    }
}
