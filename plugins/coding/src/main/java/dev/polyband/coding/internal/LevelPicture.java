package dev.polyband.coding.internal;

import dev.polyband.Band;
import dev.polyband.Scale;
import dev.polyband.Subbands;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Axis;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** The bands' levels over time, as a picture. As the audio grows, columns are merged in pairs, so memory does not. */
public final class LevelPicture implements Consumer<Subbands> {
    private static final int COLUMNS = 1024;
    private static final int HEIGHT = 512;
    private static final int LEFT = 64;
    private static final int TOP = 16;
    private static final int RANGE_DB = 100;
    private static final int[] COLOURS = {0x000004, 0x420a68, 0x932667, 0xdd513a, 0xfca50a, 0xfcffa4};

    /** Glyphs of 3 by 5 dots, a row an octal digit, so that no font need be installed. */
    private static final String LETTERS = "0123456789.-ksdBHz";

    private static final List<String> GLYPHS = List.of(
            "75557", "26227", "71747", "71717", "55711", "74717", "74757", "71111", "75757", "75717", "00002", "00700",
            "45655", "03636", "11757", "65656", "55755", "07247");

    private final List<Band> bands;
    private final double rateHz;
    private final float[][] sums;
    private final int[] counts = new int[2 * COLUMNS];
    private final BufferedImage image =
            new BufferedImage(LEFT + COLUMNS + 90, TOP + HEIGHT + 30, BufferedImage.TYPE_INT_RGB);
    private long framesAColumn = 1;
    private long frames;
    private long samples;

    public LevelPicture(List<Band> bands, double rateHz) {
        this.bands = bands;
        this.rateHz = rateHz;
        sums = new float[2 * COLUMNS][bands.size()];
    }

    @Override
    public void accept(Subbands block) {
        float[] powers = new float[bands.size()];
        samples += block.audioLength();
        for (int frame = 0; frame < block.frames(); frame++) {
            if (frames == framesAColumn * sums.length) {
                merge();
            }
            int column = (int) (frames++ / framesAColumn);
            for (int channel = 0; channel < block.channels(); channel++, counts[column]++) {
                block.powers(channel, frame, powers);
                for (int k = 0; k < powers.length; k++) {
                    sums[column][k] += powers[k];
                }
            }
        }
    }

    private void merge() {
        for (int column = 0; column < sums.length; column++) {
            boolean used = column < COLUMNS;
            int from = 2 * column;
            for (int k = 0; k < bands.size(); k++) {
                sums[column][k] = used ? sums[from][k] + sums[from + 1][k] : 0;
            }
            counts[column] = used ? counts[from] + counts[from + 1] : 0;
        }
        framesAColumn *= 2;
    }

    /** Frequency rises on the Bark scale, and the colour is the level in dBFS. */
    public void writeTo(OutputStream out) throws IOException {
        long used = (frames + framesAColumn - 1) / framesAColumn;
        for (int y = 0, k = 0; y < HEIGHT; y++) {
            while (k + 1 < bands.size() && height(bands.get(k).highHz()) <= y) {
                k++;
            }
            for (int x = 0; x < COLUMNS; x++) {
                int first = (int) (x * used / COLUMNS);
                int last = (int) Math.max(first, (x + 1) * used / COLUMNS - 1);
                image.setRGB(
                        LEFT + x,
                        TOP + HEIGHT - 1 - y,
                        colour(10
                                * Math.log10(
                                        (sums[first][k] + sums[last][k]) / Math.max(1, counts[first] + counts[last]))));
            }
            for (int x = 0; x < 12; x++) {
                image.setRGB(LEFT + COLUMNS + 12 + x, TOP + y, colour(-1.0 * RANGE_DB * y / HEIGHT));
            }
        }
        for (int db = 0; db <= RANGE_DB; db += 20) {
            label(-db + "dB", LEFT + COLUMNS + 30, TOP + db * HEIGHT / RANGE_DB - 5);
        }
        DoubleStream.of(200, 500, 1000, 2000, 4000, 8000, 16_000)
                .filter(hz -> hz < rateHz / 2)
                .forEach(hz -> label(
                        hz < 1000 ? Numbers.text(hz) + "Hz" : Numbers.text(hz / 1000) + "kHz",
                        12,
                        TOP + HEIGHT - height(hz) - 5));
        double seconds = Math.max(1, samples) / rateHz;
        Axis time = Axis.exactly(0, seconds);
        for (double tick : time.ticks()) {
            label(time.label(tick) + "s", LEFT + (int) (tick / seconds * COLUMNS) - 4, TOP + HEIGHT + 10);
        }
        ImageIO.write(image, "png", out);
    }

    private int height(double hz) {
        return (int) (HEIGHT * Scale.BARK.position(hz) / Math.max(1e-9, Scale.BARK.position(rateHz / 2)));
    }

    private static int colour(double db) {
        double place = Math.max(0, Math.min(1, 1 + db / RANGE_DB)) * (COLOURS.length - 1);
        int below = Math.min(COLOURS.length - 2, (int) place);
        return IntStream.of(0, 8, 16)
                .map(shift -> (int) ((COLOURS[below] >> shift & 255) * (below + 1 - place)
                                + (COLOURS[below + 1] >> shift & 255) * (place - below))
                        << shift)
                .sum();
    }

    private void label(String text, int left, int top) {
        for (int x = 0; x < Math.min(8 * text.length(), image.getWidth() - left); x++) {
            String glyph = GLYPHS.get(Math.max(0, LETTERS.indexOf(text.charAt(x / 8))));
            for (int y = 0; y < 10 && x % 8 < 6; y++) {
                if ((glyph.charAt(y / 2) >> (2 - x % 8 / 2) & 1) == 1) {
                    image.setRGB(left + x, top + y, 0xdddddd);
                }
            }
        }
    }
}
