package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The start and the end of Vorbis streams, against the reference decoder. */
class VorbisTest {
    private Shop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        Needs.tools("oggenc", "oggdec", "vcut", "ffmpeg", "sox");
        shop = new Shop(folder);
    }

    private static final String OGGDEC = "oggdec -QR -o - \"$f\" | sox -V1 -t s16 -r 8000 -c 2 - -t f32 -";

    @ParameterizedTest
    @ValueSource(ints = {1, 1000, 12_345, 59_000})
    void bothPartsOfACutFileHaveTheirExactLength(int at) throws IOException {
        shop.sound("in.wav", 44_100, 2, 60_000);
        shop.run("oggenc -Q in.wav -o a.ogg; vcut a.ogg 1.ogg 2.ogg " + at + "; cat 1.ogg 2.ogg >both.ogg");
        assertThat(shop.assertReads("1.ogg", OGGDEC, 4e-5).frames()).isEqualTo(at);
        assertThat(shop.assertReads("2.ogg", OGGDEC, 4e-5).frames()).isEqualTo(60_000 - at);
        assertThat(shop.read("both.ogg").differenceFrom(shop.decode(OGGDEC, "a.ogg")))
                .isLessThan(4e-5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-i a.ogg -ss 1.3", "-i a.ogg -t 0.5", "-i a.ogg -ss 1.3 -copyts"})
    void aCopyOfAPartIsReadAsTheReferenceReadsIt(String options) throws IOException {
        shop.sound("in.wav", 44_100, 2, 160_000);
        shop.run("oggenc -Q in.wav -o a.ogg; ff " + options + " -c copy b.ogg");
        shop.assertReads("b.ogg", OGGDEC, 4e-5);
    }

    /** The reference decoder drops at most one packet here, and FFmpeg none. */
    @Test
    void aStartThatLiesSeveralPacketsIntoThePageIsExact() throws IOException {
        shop.sound("in.wav", 44_100, 2, 160_000);
        shop.run("oggenc -Q in.wav -o a.ogg; ff -ss 1.3 -i a.ogg -c copy b.ogg");
        FloatBuffer whole = shop.decode(OGGDEC, "a.ogg");
        assertThat(shop.read("b.ogg").differenceFrom(whole.position(2 * 57_330).slice()))
                .isLessThan(4e-5);
    }

    @Test
    void aChainThatChangesItsFormatIsNamed() {
        shop.run("oggenc -Q \"$CHORD\" -o a.ogg; oggenc -Q --downmix \"$CHORD\" -o b.ogg; cat b.ogg >>a.ogg");
        assertThatThrownBy(() -> shop.read("a.ogg"))
                .hasMessageContaining("from 2 ch at 48000 Hz to 1 ch at 48000 Hz after 1.00 s");
    }
}
