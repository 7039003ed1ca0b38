import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;

/** Synthesises chord.wav: one second of a strummed, bright E minor chord, spread from left to right. */
final class Chord {
    private static final int RATE = 48_000;
    private static final double[] STRINGS_HZ = {82.41, 123.47, 164.81, 196.00, 246.94, 329.63};

    public static void main(String[] args) throws IOException {
        ByteBuffer pcm = ByteBuffer.allocate(4 * RATE).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < RATE; n++) {
            double left = 0;
            double right = 0;
            for (int string = 0; string < STRINGS_HZ.length; string++) {
                double sample = pluck(STRINGS_HZ[string], (double) n / RATE - 0.04 * string);
                double pan = (string + 0.5) / STRINGS_HZ.length;
                left += (1 - pan) * sample;
                right += pan * sample;
            }
            double level = 4000 * Math.min(1, (RATE - n) / 4800.0);
            pcm.putShort((short) Math.round(level * left)).putShort((short) Math.round(level * right));
        }
        AudioFormat format = new AudioFormat(RATE, 16, 2, true, false);
        AudioInputStream audio = new AudioInputStream(new ByteArrayInputStream(pcm.array()), format, RATE);
        AudioSystem.write(audio, AudioFileFormat.Type.WAVE, new File(args[0]));
    }

    private static double pluck(double hz, double seconds) {
        double sum = 0;
        for (int k = 1; seconds > 0 && k * hz < 16_000; k++) {
            sum += StrictMath.sin(2 * Math.PI * k * hz * seconds) * StrictMath.exp(-(2 + 0.2 * k) * seconds) / k;
        }
        return sum;
    }
}
