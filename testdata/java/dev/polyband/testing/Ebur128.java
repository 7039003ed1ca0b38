package dev.polyband.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** What FFmpeg's meter reads at the end of a file. */
public record Ebur128(double lufs, double rangeLu, double momentaryLufs, double shortTermLufs, double truePeakDb) {
    public static Ebur128 of(Path file) throws IOException {
        Needs.tools("ffmpeg");
        String filter = "ebur128=peak=true:metadata=1,ametadata=print:file=-";
        Process ffmpeg = new ProcessBuilder(
                        "ffmpeg", "-nostdin", "-v", "error", "-i", file.toString(), "-af", filter, "-f", "null", "-")
                .redirectErrorStream(true)
                .start();
        String log = new String(ffmpeg.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(log).contains("r128.I=");
        String last = log.substring(log.lastIndexOf("r128.M="));
        return new Ebur128(
                most("I", last),
                most("LRA", last),
                most("M", last),
                most("S", last),
                20 * Math.log10(most("true_peaks_ch\\d+", last)));
    }

    private static double most(String key, String log) {
        return Pattern.compile("r128\\." + key + "=(\\S+)")
                .matcher(log)
                .results()
                .mapToDouble(match -> match.group(1).endsWith("nan") ? Double.NaN : Double.parseDouble(match.group(1)))
                .max()
                .orElseThrow();
    }
}
