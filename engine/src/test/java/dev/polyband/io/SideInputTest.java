package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Encoding;
import dev.polyband.Engine;
import dev.polyband.Late;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SideInputTest {
    @TempDir
    Path folder;

    /** Puts the side input's last channel in place of the first channel. */
    private static final class TakeSide implements SubbandProcessor {
        private float[] real;
        private float[] imag;

        @Override
        public void prepare(SubbandLayout layout) {
            real = new float[layout.side().bands().size()];
            imag = new float[real.length];
        }

        @Override
        public void process(Subbands block) {
            for (int frame = 0; frame < block.frames(); frame++) {
                block.side().read(block.side().channels() - 1, frame, real, imag);
                block.write(0, frame, real, imag);
            }
        }
    }

    private Path tone(String name, int rate, int channels, double seconds) throws IOException {
        float[][] audio = new float[channels][(int) (rate * seconds)];
        for (int n = 0; n < audio[0].length; n++) {
            audio[channels - 1][n] = (float) (0.5 * Math.sin(2 * Math.PI * 1000 * n / rate));
        }
        Path file = folder.resolve(name);
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(rate, channels, Encoding.F32, 0))) {
            writer.write(audio, 0, audio[0].length);
            writer.commit();
        }
        return file;
    }

    @ParameterizedTest
    @CsvSource({"48000, 1", "44100, 3", "8000, 2", "192000, 1"})
    void aSideFileIsResampledLinedUpAndContinuedAsSilence(int rate, int channels) throws IOException {
        Path out = folder.resolve("out.wav");
        FileJob.Result result = new FileJob(tone("in.wav", 48_000, 2, 2), out)
                .bank(Banks.preset("live"))
                .side(tone("side.wav", rate, channels, 0.75))
                .outputChannels(1)
                .add(new Late(40))
                .add(new TakeSide())
                .run();
        assertThat(result.warnings()).isEmpty();
        try (AudioReader reader = AudioReader.open(out)) {
            float[][] audio = reader.readAll();
            assertThat(audio).hasDimensions(1, 96_000);
            for (int n = 1000; n < 96_000; n += n == 35_000 ? 2000 : 1) {
                assertThat((double) audio[0][n])
                        .isCloseTo(n < 36_000 ? 0.5 * Math.sin(2 * Math.PI * n / 48) : 0, within(1e-4));
            }
        }
    }

    @Test
    void aSideInputThatIsUnheardMissingOrOverwrittenIsTold() throws IOException {
        Path in = tone("in.wav", 8000, 1, 0.1);
        Path side = tone("side.wav", 8000, 1, 0.1);
        Path out = folder.resolve("out.wav");
        assertThat(new FileJob(in, out).side(side).add(new Late(1)).run().warnings())
                .singleElement()
                .asString()
                .contains("no effect listens");
        assertThat(new FileJob(in, out)
                        .side(tone("empty.wav", 8000, 1, 0))
                        .add(new TakeSide())
                        .run()
                        .warnings())
                .singleElement()
                .asString()
                .contains("holds no audio");
        assertThat(new FileJob(tone("long.wav", 8000, 1, 5), out)
                        .side(tone("short.wav", 16_000, 1, 1))
                        .add(new TakeSide())
                        .run()
                        .warnings())
                .singleElement()
                .asString()
                .contains("ends after 1 s of 5");
        assertThatThrownBy(() -> new FileJob(in, out).add(new TakeSide()).run()).hasMessageContaining("--side");
        assertThatThrownBy(() ->
                        new FileJob(in, side).side(side).add(new TakeSide()).run())
                .hasMessageContaining("is the side input");
    }

    @Test
    void pcmAndFlushCarryTheSideInput() {
        StreamSettings settings =
                StreamSettings.of(16_000, 1).withSideChannels(2).withMaxBlock(50);
        PcmEngine pcm = new PcmEngine(
                new Engine(Banks.preset("live"), settings, new Late(2), new TakeSide()),
                Encoding.S16,
                ByteOrder.LITTLE_ENDIAN);
        byte[] main = new byte[2 * 160];
        byte[] side = new byte[4 * 160];
        side[4 * 7 + 3] = 16;
        pcm.process(main, side);
        float[][] rest = new float[1][pcm.engine().latencySamples()];
        pcm.engine().flush(rest, 0);
        assertThat(rest[0][7 + 239 + 64 - 160]).isCloseTo(0.125f, within(1e-4f));
        assertThatThrownBy(() -> pcm.process(main, main)).hasMessageContaining("2 side channels");
    }
}
