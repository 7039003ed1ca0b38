package dev.polyband.design.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Map;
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
                "32-band prototype, v1.2\n\ntap\n0.5\n-0.025 # dip\n% note\n1.5E-3\n2 // end\n",
                "n;h\n0;0,5\n1;-0,025\n2;0,0015\n3;2\n;\n",
                "index,h\n1,0.5\n2,-0.025\n3,0.0015\n4,2\n",
                "0,1,2,3\n0.5,-0.025,0.0015,2\n",
                "h,n\n0.5,0\n-0.025,1\n0.0015,2\n2,3\n",
                "0.5\n(0.025)\n0.0015\n2\n",
                "Taps (4)\n0;0,5\n1;\"(0,025)\"\n2;0,0015\n3;2\n",
                "0.5,( 2.5E-02 ),0.0015,2",
                "50%,-2.5%,0.15%,200%",
                "50 %;-2,5 %;0,15 %;200 %",
                "50% -2.5% 0.15% 200%",
                "0.5% first\n-0.025#dip\n0.0015\n2// end\n",
                "0.5\n\u20130.025\n1.5e\u20113\u200b\n2\n",
                "########\n# TAPS!\n#TAPS\n########\n0.5\n-0.025\n0.0015\n2\n",
                "44.1 kHz, 4 taps\n4 taps\n0.5\n-0.025\n0.0015\n2\n",
                "tap\n0.5\n-0.025\n0.0015\n2\n\"\"\n\"\"\n",
                "Cutoff 0.125\nMade 01.02.2026, 64 long\n0.5\n-0.025\n0.0015\n2\n",
                "n,0,1,2,3\nh,0.5,-0.025,0.0015,2",
                "taps,0.5,-0.025,0.0015,2",
                "h = [0.5 -0.025\n 0.0015 2];",
                "/* 4 taps,\n 2 bands */\n#define N 4\nstatic const float h[4] = {\n0.5f, -0.025f,\n0.0015f, 2\n};\n",
            })
    void readsTheFormsThatPeopleSave(String text) throws IOException {
        assertThat(CoefficientText.parse(text)).containsExactly(0.5, -0.025, 0.0015, 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"array([ 0.5, -0.25,\n  0.125])", "np.array([0.5,\n-0.25,\n0.125], dtype=np.float32)"})
    void aCallAroundTheListCostsNoTap(String text) throws IOException {
        assertThat(CoefficientText.parse(text)).containsExactly(0.5, -0.25, 0.125);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "h = 0.00123",
                "taps: -0.5",
                "h 1.5e-06",
                "taps: 0.0",
                "h: 0.5",
                "x0.5",
                "h;0,5",
                "1.5 edge",
                "taps: 0.5, -0.25,",
                "Out[3]: array([0.5,",
                "{\"taps\": [0.5,",
                "h = (0.5,",
                "g: 0.1 0.2\nh"
            })
    void aLabelledTapIsNotTakenForATitle(String first) {
        assertThatThrownBy(() -> CoefficientText.parse(first + "\n0.5\n0.25"))
                .hasMessageContainingAll("line 1", "first tap");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(0.5, -0.025, 0.0015, 2)",
                "(0.5,-0.025,0.0015,2)",
                "(0,0.5)\n(1,-0.025)\n(2,0.0015)\n(3,2)\n",
                "(1) 0.5\n(2) -0.025\n(3) 0.0015\n(4) 2\n",
                "h[] = {(0.5), (-0.025), (0.0015), (2)};",
                "0.5, (-0.025), 0.0015, 2",
                "h <- c(0.5, -0.25,\n 0.125)",
                "tensor([0.5,\n-0.25, 0.125])",
                "[np.float64(0.5), np.float64(-0.25), np.float64(0.125)]",
                "tensor([0,\n0.5,\n0.25])",
                "c(3,\n5,\n7\n)",
                "1.5D-3\n0.5\n0.25",
                "0.5|0.25|0.125",
                "c(0.5, 0.25, 0.125",
                "np.array([0,\n0.5,\n0.25"
            })
    void theListsOfOtherLanguagesAreRefusedWithTheirLine(String text) {
        assertThatThrownBy(() -> CoefficientText.parse(text)).hasMessageMatching("line \\d has .*");
    }

    @Test
    void aRowOfIntegersIsNotDecimals() throws IOException {
        assertThat(CoefficientText.parse("3,-11,12,32,210,0,951")).containsExactly(3, -11, 12, 32, 210, 0, 951);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "#DIV/0!", "#N/A", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!", "#NV",
                "#WERT!", "#VALEUR!", "#¡DIV/0!", "#¿NOMBRE?", "#N/D", "#ДЕЛ/0!", "#Н/Д", "#HIÁNYZIK", "#n/a", "###",
                "Err:502", "-1.#IND", "1.#INF", "<NA>", "FALSE"
            })
    void anErrorValueIsNeverSkipped(String value) {
        Map.of(
                        "@\n0.2\n0.3\n0.4\n", 1,
                        "tap\n\"@\"\n0.2\n0.3\n", 2,
                        "0.1\n0.2\n@\n0.4\n", 3,
                        "0.1\n0.2\n0.3\n@", 4,
                        "@,0.2,0.3,0.4", 1,
                        "0.1;0.2;0.3;@", 1,
                        "n;h\n0;@\n1;0.2\n2;0.3\n", 2)
                .forEach((form, line) -> assertThatThrownBy(() -> CoefficientText.parse(form.replace("@", value)), form)
                        .hasMessage("line " + line + " has '" + value + "' where a number belongs"));
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                Arguments.of("0,5,0,025,0,0015", "decimal commas or separators"),
                Arguments.of("0,3\n1,11\n2,53\n3,156\n", "decimal commas or separators"),
                Arguments.of("0.1 0.2\n0.3 0.4\n0.5 0.6\n", "a table of 3 lines"),
                Arguments.of("0.1\n0.2\noops\n0.4\n", "line 3 has 'oops'"),
                Arguments.of("0.1\n0.2\n#N/A\n0.4\n", "line 3 has '#N/A'"),
                Arguments.of("0.1\n0.2\n#DIV/0!\n0.4\n", "line 3 has '#DIV/0!'"),
                Arguments.of("0.1\n(0.2)\n-0.3\n0.4\n", "line 2 has '(0.2)', though other numbers have minus signs"),
                Arguments.of("0.1,first tap\n0.2,\n0.3,\n", "line 1 has the remark 'first tap'"),
                Arguments.of("h,note\n0.1,ok\n0.2,ok\n0.3,ok\n", "line 2 has the remark 'ok'"),
                Arguments.of("n;h;note\n0;0,1;start\n1;0,2;\n2;0,3;\n", "line 2 has the remark 'start'"),
                Arguments.of("n\th\tnote\n0\t0.1\t\n1\t0.2\tpeak\n2\t0.3\t\n", "line 3 has the remark 'peak'"),
                Arguments.of("h,note\n12,first\n50,\n12,\n", "line 2 has the remark 'first'"),
                Arguments.of("first,0.1\npeak,0.2\nlast,0.1\n", "line 2 has 'peak'"),
                Arguments.of("coefdata=3,\n20,\n30,\n10;", "line 1 has 'coefdata=3'"),
                Arguments.of("h,1,2,5\ng,4,5,7", "line 1 has 'h'"),
                Arguments.of("0.5\n0.25 /* open\n0.1\n0.2", "line 2 has '/*'"),
                Arguments.of("-1.5e-3 edge\n0.2\n0.3\n", "line 1 has the remark 'edge'"),
                Arguments.of("O.1\n0.2\n0.3\n", "line 1 has 'O.1'"),
                Arguments.of("=SIN(A1)\n0.2\n0.3\n", "line 1 has '=SIN(A1)'"),
                Arguments.of("1//8\n3//8\n3//8\n1//8\n", "line 1 has '1//8'"),
                Arguments.of("0.1\n20%\n0.3\n", "line 2 has the percentage '20%'"),
                Arguments.of("h\n0.1\n\"\"\n0.3\n", "line 3 has an empty cell"),
                Arguments.of("3\n117\n1,024\n117\n3\n", "line 3 has '1,024', whose mark may part thousands"),
                Arguments.of("3\n117\n1.024\n117\n3\n", "line 3 has '1.024', whose mark may part thousands"),
                Arguments.of("3;117;1\u202f024;117;3", "line 1 has '1 024', whose mark may part thousands"),
                Arguments.of("a[] = {0.1, 0.2};\nb[] = {0.3, 0.4};\n", "line 2 has a second array"),
                Arguments.of("n,h\n0,0.1\n1,\n2,0.3\n3,0.1\n", "line 3 has one number"),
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
