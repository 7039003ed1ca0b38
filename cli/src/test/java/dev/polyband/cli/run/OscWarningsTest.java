package dev.polyband.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class OscWarningsTest {
    @Test
    void eachAddressIsExplainedOnceUpToTwenty() {
        List<String> heard = new ArrayList<>();
        OscWarnings warnings = new OscWarnings(heard::add);
        for (int i = 0; i < 100; i++) {
            warnings.accept("/fx/" + i / 2 + "/ratio: not " + i);
        }

        assertThat(heard)
                .hasSize(20)
                .startsWith(
                        "OSC dropped /fx/0/ratio: not 0; more of these are only counted",
                        "OSC dropped /fx/1/ratio: not 2; more of these are only counted")
                .endsWith("OSC dropped /fx/19/ratio: not 38; any more are only counted");
    }
}
