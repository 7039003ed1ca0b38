package dev.polyband.coding;

import dev.polyband.Encoding;
import dev.polyband.coding.internal.PbcFile;
import dev.polyband.coding.internal.sweep.Command;
import dev.polyband.coding.internal.sweep.ExternalCodec;
import dev.polyband.reports.internal.Numbers;
import java.nio.file.Path;
import java.util.List;

/** The coders that work outside this program. */
final class Coders {
    /** Unless a limit is set, a program may take this long to start, and this many times the clip's length. */
    private static final double START_SECONDS = 60;

    private static final double SLOWEST = 10;

    private Coders() {}

    static Coder of(ExternalCodec codec) {
        return (clip, kbps) -> {
            Path coded = clip.scratchFile("." + codec.extension());
            Path wav = clip.scratchFile(".wav");
            long payloadBytes = codec.encode(clip.wav(), coded, kbps);
            codec.decode(coded, wav, clip.info().encoding() == Encoding.S16);
            return Decode.of(wav, coded).with(Decode.Details.of((double) payloadBytes));
        };
    }

    /** The limit is NaN for the usual one. */
    static Coder of(Command command, double limitSeconds) {
        return (clip, kbps) -> {
            Path coded = clip.scratchFile(".bin");
            Path wav = clip.scratchFile(".wav");
            double usual = Math.ceil(START_SECONDS
                    + SLOWEST * (double) clip.frames() / clip.info().sampleRateHz());
            command.run(clip.wav(), wav, coded, kbps, Double.isNaN(limitSeconds) ? usual : limitSeconds);
            return command.writesCode() ? Decode.of(wav, coded) : Decode.of(wav);
        };
    }

    /** Returns the coder that only looks up what became of one item. */
    static Coder of(Path folder, Corpus corpus, Corpus.Item item) {
        return (clip, kbps) -> {
            Path place = at(folder, kbps);
            Path found = corpus.counterpart(item, place);
            List<Path> code = corpus.code(item, place);
            Path audio = found;
            if (PbcFile.isOne(found)) {
                audio = clip.scratchFile(".wav");
                Codec.decode(found, audio, null);
            }
            return code.isEmpty() ? Decode.of(audio) : Decode.of(audio, code.get(0));
        };
    }

    /** Returns a folder of decodes with the rate in its name. */
    static Path at(Path folder, double kbps) {
        return folder.getFileSystem().getPath(folder.toString().replace(Command.RATE, Numbers.text(kbps)));
    }
}
