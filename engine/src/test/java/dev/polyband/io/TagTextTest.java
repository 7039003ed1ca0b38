package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.io.internal.tags.Texts;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TagTextTest {
    /** A statistical detector has too little to go by in a name, and takes the first of these for Thai. */
    @ParameterizedTest
    @ValueSource(strings = {"Sigur Rós", "Björk", "Éxitos", "Über Café", "naïve – “quoted”"})
    void aShortNameKeepsItsAccents(String name) {
        for (String encoding : List.of("UTF-8", "windows-1252")) {
            byte[] bytes = name.getBytes(Charset.forName(encoding));
            assertThat(Texts.guess(bytes, 0, bytes.length)).isEqualTo(name);
        }
    }
}
