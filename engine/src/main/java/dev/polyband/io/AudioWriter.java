package dev.polyband.io;

import dev.polyband.Encoding;
import dev.polyband.internal.Checks;
import dev.polyband.internal.FileErrors;
import dev.polyband.io.internal.AudioFiles;
import dev.polyband.io.internal.Encoder;
import dev.polyband.io.internal.Formats;
import dev.polyband.io.internal.Output;
import dev.polyband.io.internal.PcmEncoder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Streams floats to an audio file, in constant memory. The file appears only on {@link #commit} or {@link #checkpoint};
 * closing without either leaves whatever was there. For one thread at a time.
 */
public final class AudioWriter implements Closeable {
    private static final Pattern UNWRITABLE = Pattern.compile("aac|ac3|au|caf|m4a|mp[234]|og[ag]|opus|snd|w64|wma|wv");
    private static final int DITHER_FRAMES = 1024;

    private final Path file;
    private final AudioInfo info;
    private final Output output;
    private final Encoder encoder;
    private final SplittableRandom random = new SplittableRandom(1);
    private float @Nullable [][] dithered;

    private AudioWriter(Path file, AudioInfo info, Output output) throws IOException {
        this.file = file;
        this.info = info;
        this.output = output;
        String extension = AudioFiles.extension(file);
        encoder = extension.equals("flac")
                ? installed(extension)
                : new PcmEncoder(output, info, extension.startsWith("aif"));
    }

    private Encoder installed(String extension) throws IOException {
        for (Formats formats : ServiceLoader.load(Formats.class)) {
            Optional<Encoder> found = formats.encoder(extension, output, info);
            if (found.isPresent()) {
                return found.get();
            }
        }
        throw new IOException("it takes polyband-formats on the class path");
    }

    /**
     * Starts a file: AIFF or FLAC if its name says so, and otherwise WAV, which becomes RF64 past 4 GB. A name that promises
     * another audio format is refused. The name {@code -} is WAV on standard output.
     */
    public static AudioWriter create(Path file, AudioInfo info) throws IOException {
        if (UNWRITABLE.matcher(AudioFiles.extension(file)).matches()) {
            throw new IllegalArgumentException("cannot write " + file + ": name it .wav, .aiff or .flac");
        }
        try {
            Output output = new Output(file);
            try {
                return new AudioWriter(file, info, output);
            } catch (IOException | RuntimeException e) {
                output.close();
                throw e;
            }
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    /** Returns the encoding nearest to the given one that a file of this name can hold: for FLAC, 24 bits at most. */
    public static Encoding nearest(Path file, Encoding encoding) {
        return AudioFiles.extension(file).equals("flac") && encoding.bits() > 24 ? Encoding.S24 : encoding;
    }

    /** From now on adds triangular noise of one step either way before rounding to integers. */
    public AudioWriter dither() {
        dithered = info.encoding().isFloat() ? null : new float[info.channels()][DITHER_FRAMES];
        return this;
    }

    /** Appends samples from one array a channel. Integers saturate; NaN and infinity become silence. */
    public void write(float[][] audio, int offset, int length) throws IOException {
        Checks.audio(audio, info.channels(), offset, length);
        try {
            if (dithered == null) {
                encoder.write(audio, offset, length);
            } else {
                writeDithered(audio, offset, length, dithered);
            }
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    private void writeDithered(float[][] audio, int offset, int length, float[][] scratch) throws IOException {
        double step = Math.scalb(1.0, 1 - info.encoding().bits());
        for (int done = 0; done < length; done += DITHER_FRAMES) {
            int count = Math.min(DITHER_FRAMES, length - done);
            for (int n = 0; n < count; n++) {
                for (int channel = 0; channel < audio.length; channel++) {
                    scratch[channel][n] = (float) (audio[channel][offset + done + n]
                            + step * (random.nextDouble() + random.nextDouble() - 1));
                }
            }
            encoder.write(scratch, 0, count);
        }
    }

    /** Returns how many samples were beyond the range of the integer encoding. */
    public long clippedSamples() {
        return encoder.codec().clipped();
    }

    /** Returns how many samples were NaN or infinite. */
    public long nonFiniteSamples() {
        return encoder.codec().nonFinite();
    }

    /** Finishes the file and puts it in place. */
    public void commit() throws IOException {
        publish(true);
    }

    /** Puts what was written so far in place as a whole file, and goes on. For recordings, which a crash must not lose. */
    public void checkpoint() throws IOException {
        publish(false);
    }

    private void publish(boolean last) throws IOException {
        try {
            encoder.finish(last);
            output.publish(last);
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    @Override
    public void close() throws IOException {
        output.close();
    }
}
