package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DenoiseSpeechTest {
    @TempDir
    Path folder;

    @Test
    void speechInWhiteNoiseGainsSixDecibels() throws IOException {
        Path recording = Run.ROOT.resolve("../shared/data/recordings/speech-librispeech.wav");
        assumeTrue(Files.exists(recording), "the recording is not part of the project");
        float[] speech = Wavs.read(recording)[0];
        double power = IntStream.range(0, speech.length)
                .mapToDouble(n -> Math.pow(speech[n], 2))
                .average()
                .orElseThrow();
        Random random = new Random(1);
        float[] noisy = speech.clone();
        for (int n = 0; n < noisy.length; n++) {
            noisy[n] += (float) (Math.sqrt(power / Math.sqrt(10)) * random.nextGaussian());
        }
        Path file = Wavs.write(folder.resolve("speech.wav"), 16_000, noisy);

        Run.inProcess("process", file, file, "--fx", "denoise").succeeded();

        assertThat(Wavs.snrDb(speech, noisy, 0)).isCloseTo(5, within(0.1));
        assertThat(Wavs.snrDb(speech, Wavs.read(file)[0], 0)).isGreaterThan(5 + 6);
    }
}
