"""The gate's own test: changes to the sources of the first release, which never move, and what each must cause."""
import pathlib
from typing import NamedTuple

from . import results


class Change(NamedTuple):
    file: str
    old: str | None
    new: str
    report: str
    is_break: bool = True


ALL = [
    Change("StreamSettings.java", "public StreamSettings withMaxBlock(int samples) {",
           "public StreamSettings withMaxBlock(long wide) { int samples = (int) wide;", "withMaxBlock: method removed"),
    Change("Inspection.java", "public double alias() {", "public double alias() throws IOException {", "alias: method now throws"),
    Change("Inspection.java", "public double distortion()", "double distortion()", "distortion: method less accessible"),
    Change("EffectChain.java", "List<String> effects()", "List<? extends String> effects()", "effects: <java.lang.String> became"),
    Change("PolybandProcessor.java", "public final class", "final class", "PolybandProcessor: class "),
    Change("FamilyCodec.java", "interface FamilyCodec", "public interface FamilyCodec", "FamilyCodec", False),
    Change("Bank.java", "String family();", "String family(); default int harmless() { return 0; }", "harmless", False),
    Change("Bank.java", "String family();", "String family(); String toString();", "Bank toString: method added to interface"),
    Change("TextFiles.java", "public static String read(Path file)", "public static String read(Path file, int... more)",
           "TextFiles", False),
    Change("plugins/jack/pom.xml", "<module.name>dev.polyband.jack", "<module.name>dev.polyband.other", "no longer the Java module"),
    Change("plugins/effects/src/main/java/module-info.java", None,
           "module dev.polyband.effects { requires dev.polyband; requires org.jspecify; }", "no longer exports dev.polyband.effects"),
    Change("plugins/tarsos/pom.xml", "<artifactId>polyband-tarsos<", "<artifactId>polyband-other<", "polyband-tarsos is gone"),
    Change("plugins/formats/pom.xml", "<artifactId>polyband-engine</artifactId>",
           "<artifactId>polyband-engine</artifactId><scope>provided</scope>", "users of polyband-formats no longer get"),

    Change("Listings.java", 'name = "banks"', 'name = "presets"', "`banks` is gone"),
    Change("TreeCommands.java", 'name = "octave"', 'name = "octaves"', "`design octave` is gone"),
    Change("LiveCommand.java", '"--loop"', '"--repeat"', "`live --loop` is refused"),
    Change("CodingCommands.java", '{"--bank", "--banks"}', '{"--bank"}', "`sweep --banks"),
    Change("EffectsCommand.java", 'names = "--check",', 'names = "--check", arity = "1",', "`effects --check` is refused"),
    Change("BenchCommand.java", 'split = ",",', "", "`bench --block 2,4` is refused"),
    Change("ImportCommand.java", 'names = "--delay",', 'names = "--delay", required = true,', "Missing required option: '--delay"),
    Change("InspectCommand.java", "private double rate = USUAL_RATE_HZ;", "private int rate = 48_000;", "`inspect --rate 0.5"),
    Change("cli/Main.java", "words(commandLine, NonuniformDesign.Method.class);", "", "--method linear-phase"),
    Change("DeviceOptions.java", '@Option(names = "--channels",', '@Option(names = {"--channels", "-c"},', "--channels", False),
    Change("JackBackend.java", 'return "jack";', 'return "jill";', "the backend jack is gone"),
    Change("io/Banks.java", '            "bark-24",\n', "", "preset: bark-24 is gone"),
    Change("presets/cosine-32.json", '"delay": 511', '"delay": 510', "preset: cosine-32 had the delay 511"),

    Change("services/dev.polyband.plugin.Plugin", "dev.polyband.effects.ShiftPlugin\n", "", "effect: shift is gone"),
    Change("GatePlugin.java", '"hysteresis"', '"margin"', "gate has lost hysteresis"),
    Change("GatePlugin.java", "Unit.MS, 0, 20_000, 50", "Unit.MS, 0, 10_000, 50", "gate:hold=20000.0 is refused"),
    Change("DelayPlugin.java", "MAX_MS, 250", "MAX_MS, 300", "the default of delay:time was 250"),
    Change("DelayPlugin.java", "-1000, 1000", "-2000, 2000", "delay:tilt", False),

    Change("ModulatedSurvey.java", '"overlapDb"', '"overlap"', "`inspect` has lost the number .overlapDb"),
    Change("Inspection.java", '"sampleRateHz", sampleRateHz', '"sampleRateHz", "" + sampleRateHz', "lost the number .sampleRateHz"),
    Change("TextExport.java", '"analysisImag"', '"imag"', "`export --as filters` has lost the list .bands[].analysisImag"),
    Change("CodingCommands.java", 'console.result(all + "\\n");', 'all.remove("lag"); console.result(all + "\\n");',
           "`compare` has lost the number .lag"),
    Change("BenchCommand.java", "toJson(results)", 'toJson(results).replace("p999", "rare")',
           "`bench` has lost the number [].blockMicros.p999"),
    Change("LiveCommand.java", "toJson(session.stats())", 'toJson(session.stats()).replace("underruns", "gaps")',
           "`live` has lost the number .underruns"),
    Change("BankJson.java", 'JsonFields.write(json, "request", bank.request());', "",
           "the bank file of `design cosine` has lost the object .request"),
    Change("SubbandArchive.java", '"centers"', '"centres"', "no longer writes the array centers"),
    Change("SweepReport.java", '"file",', '"name",', "no longer writes the column file"),

    Change("testdata/mdft-v1.json", "{", "{ ", "testdata/mdft-v1.json is changed"),
    Change("PbcFile.java", "int VERSION = 1", "int VERSION = 2", "decode-chord-v1.pbc.wav` fails"),
    Change("SubbandArchive.java", "sound ? (float) value : 0", "sound ? 1.001f * (float) value : 0",
           "`synthesize subbands-v1.npz` gives other audio"),
    Change("MdftCodec.java", 'fields.integer("prototypeDelay")', 'fields.integer("prototypeDelay") - 2',
           "mdft-v1.json gives other filters"),
]


def apply(tree: pathlib.Path) -> None:
    files = [file for file in tree.rglob("*") if file.is_file() and "/src/test/" not in file.as_posix()]
    for change in ALL:
        if change.old is None:
            (tree / change.file).write_text(change.new)
            continue
        [file] = [file for file in files if file.as_posix().endswith("/" + change.file) and change.old in file.read_text()]
        file.write_text(file.read_text().replace(change.old, change.new))


def misjudged(found: list[str]) -> list[str]:
    """Returns a line for each break that was not reported, and for each harmless change that was."""
    changes = [change for change in ALL if results.has_card() or not change.report.startswith("`live` has lost")]
    return [("missed: " if change.is_break else "false alarm: ") + change.report
            for change in changes if change.is_break != any(change.report in line for line in found)]
