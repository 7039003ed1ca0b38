package dev.polyband.coding.internal;

import dev.polyband.Bank;
import dev.polyband.Tapers;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The banks that a {@code .pbc} file names as {@code sine:BANDS} or {@code kbd:BANDS:ALPHA}. The format defines them here, apart
 * from the designer, since they must come out the same in every release and on every machine.
 */
final class WindowBanks {
    private WindowBanks() {}

    static boolean isName(String name) {
        return name.matches("sine:[1-9]\\d{0,4}|kbd:[1-9]\\d{0,4}:\\d\\d?(\\.\\d{1,20})?");
    }

    static Bank of(String name) throws IOException {
        String[] words = name.split(":", -1);
        int bands = Integer.parseInt(words[1]);
        double[] half = words.length == 2 ? sine(bands) : kbd(bands, Double.parseDouble(words[2]));
        double[] taps = IntStream.range(0, 2 * bands)
                .mapToDouble(n -> half[Math.min(n, 2 * bands - 1 - n)] / Math.sqrt(2.0 * bands))
                .toArray();
        return Banks.fromJson("{\"format\": \"polyband-bank\", \"version\": 1, \"family\": \"cosine\", \"bands\": "
                + bands + ", \"delay\": " + (taps.length - 1) + ", \"prototype\": " + Arrays.toString(taps) + "}");
    }

    private static double[] sine(int bands) {
        return IntStream.range(0, bands)
                .mapToDouble(n -> StrictMath.sin(Math.PI * (n + 0.5) / (2 * bands)))
                .toArray();
    }

    /** The root of the running sum of a Kaiser window. */
    private static double[] kbd(int bands, double alpha) {
        double[] sums = new double[bands + 1];
        for (int n = 0; n <= bands; n++) {
            sums[n] = (n == 0 ? 0 : sums[n - 1]) + Tapers.kaiser(Math.PI * alpha, 2.0 * n / bands - 1);
        }
        return IntStream.range(0, bands)
                .mapToDouble(n -> Math.sqrt(sums[n] / sums[bands]))
                .toArray();
    }
}
