package example.full;

import dev.polyband.Bank;
import dev.polyband.coding.Codec;
import dev.polyband.coding.Comparison;
import dev.polyband.coding.SubbandFiles;
import dev.polyband.coding.Sweep;
import dev.polyband.design.Export;
import dev.polyband.design.Inspection;
import dev.polyband.design.modulated.ModulatedDesign;
import dev.polyband.design.nonuniform.NonuniformDesign;
import dev.polyband.design.twochannel.TwoChannelDesign;
import dev.polyband.design.twochannel.Wavelets;
import dev.polyband.io.AudioReader;
import dev.polyband.io.FileJob;
import dev.polyband.plugin.EffectChain;
import dev.polyband.spi.Backend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;

/** Crosses every border between the modules and their libraries. The argument is a WAV file of testdata. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws IOException {
        Path wav = Path.of(args[0]);
        Bank bank = design();
        process(wav);
        code(wav, bank);
        check(
                ServiceLoader.load(Backend.class).stream()
                        .anyMatch(backend -> backend.get().name().equals("jack")),
                "there is no JACK backend");
    }

    private static Bank design() throws IOException {
        Bank bank = ModulatedDesign.cosine(8).length(64).perfect().design();
        for (Bank each : List.of(
                bank,
                Wavelets.named("db4"),
                TwoChannelDesign.of(TwoChannelDesign.Type.ORTHOGONAL).length(8).design(),
                NonuniformDesign.of(NonuniformDesign.Method.LINEAR_PHASE, 2, 6, 3)
                        .design())) {
            Inspection inspection = Inspection.of(each);
            check(inspection.snrDb() > 50, each + " has an SNR of " + inspection.snrDb());
            check(inspection.toJson(48_000).contains("centerHz"), "the bands are missing from the JSON");
        }
        Inspection.of(bank).writeReport(Path.of("bank.html"), "A bank", 48_000);
        Export.NPZ.write(bank, Path.of("bank.npz"));
        return bank;
    }

    private static void process(Path wav) throws IOException {
        Path flac = Path.of("out.flac");
        new FileJob(wav, flac).add(EffectChain.of("gain:db=-6.0206", "own")).run();
        double snrDb = Comparison.of(wav, flac).overall().snrDb();
        check(Math.abs(snrDb - 6.02) < 0.05, "half the sound has an SNR of " + snrDb);
        new FileJob(wav, Path.of("out.wav"))
                .add(EffectChain.of("compress", "gate", "quantize", "tarsos:processor=GainProcessor,args=0.5"))
                .run();
        for (String name : List.of("low.mp3", "low.ogg")) {
            try (AudioReader reader =
                    AudioReader.open(wav.resolveSibling("fuzz").resolve(name))) {
                check(reader.readAll()[0].length > 0, name + " is empty");
            }
        }
    }

    private static void code(Path wav, Bank bank) throws IOException {
        SubbandFiles.analyze(wav, bank, Path.of("bands.npz"), Path.of("bands.png"));
        check(
                SubbandFiles.synthesize(Path.of("bands.npz"), Path.of("out.wav"), null)
                                .frames()
                        == 48_000,
                "frames are lost");

        List<String> progress = new ArrayList<>();
        Sweep sweep = new Sweep(List.of(wav))
                .add("eight", Codec.of(bank))
                .bitrates(96)
                .progress(progress::add);
        Path folder = Files.createTempDirectory(Path.of("."), "sweep");
        List<Sweep.Row> rows = sweep.run(folder);
        check(rows.get(0).get("snrDb") > 10, "the codec gave " + rows);
        check(sweep.run(folder).equals(rows) && progress.get(1).endsWith("from before"), "the journal was not read");
    }

    private static void check(boolean right, String otherwise) {
        if (!right) {
            throw new AssertionError(otherwise);
        }
    }
}
