package dev.polyband.coding.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CommandTest {
    @Test
    void quotesHoldAWordTogetherAndNothingIsExpanded() {
        assertThat(Command.split(" run\t'a b'  --x=\"c 'd' \\\"e\\\"\"f g\\ h '' $HOME *.wav C:\\codecs\\x.exe "))
                .containsExactly("run", "a b", "--x=c 'd' \"e\"f", "g h", "", "$HOME", "*.wav", "C:\\codecs\\x.exe");
    }
}
