package dev.polyband.plugin;

import dev.polyband.internal.FileErrors;
import dev.polyband.internal.StagedFile;
import dev.polyband.internal.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A chain of effects as it is stored: one effect a line, as {@link EffectChain#add} takes it, and comments after {@code #}.
 * Immutable.
 *
 * <pre>{@code
 * ChainFile.of(EffectChain.of("eq:100=-6,8k=3", "compress")).write(Path.of("mine.chain"));
 * EffectChain chain = EffectChain.of();
 * ChainFile.read(Path.of("mine.chain")).applyTo(chain);
 * }</pre>
 */
public final class ChainFile {
    private static final int VERSION = 1;
    private static final List<String> SHIPPED = List.of("voice", "mastering", "vocoder");

    private static final Pattern VERSION_LINE = Pattern.compile("(?i)# *polyband chain,? +(?:version +)?(\\d{1,18}).*");
    private static final Pattern BANK_LINE = Pattern.compile("(?i)# *tuned on the bank +([a-z0-9-]+)");

    /** A change as it is typed, or a chain as a run lists it. */
    private static final Pattern PICK = Pattern.compile("#\\d+(?: *:.*| +[a-z][a-z0-9-]*(?::\\S*=.*|  [#(].*))");

    private static final Pattern BINARY = Pattern.compile("[\\x01-\\x08\\x0e-\\x19]");
    private static final Pattern OF_THE_WHOLE = Pattern.compile("(?i)(mix|bypass)(?:[\\s=:]+(.*))?");
    private static final Parameter MIX = Parameter.number("mix", Unit.NUMBER, 0, 1, 1, "");
    private static final Parameter BYPASS = Parameter.toggle("bypass", false, "");

    /** An effect, and where it was written, for errors. */
    private record Line(String place, String effect) {}

    private final List<Line> lines;
    private final double mix;
    private final boolean bypass;
    private final @Nullable String bank;
    private final @Nullable Path origin;

    private ChainFile(List<Line> lines, double mix, boolean bypass, @Nullable String bank, @Nullable Path origin) {
        this.lines = List.copyOf(lines);
        this.mix = mix;
        this.bypass = bypass;
        this.bank = bank;
        this.origin = origin;
    }

    /** Takes a chain as it is now. The files that its effects name get their full paths, so it may be stored anywhere. */
    public static ChainFile of(EffectChain chain) {
        return of(chain, Slot::toString);
    }

    /** Takes a chain as it is heard live. A {@linkplain Parameter#repeatable command} is left out, since it was meant for the sound of its moment. */
    public static ChainFile ofLive(EffectChain chain) {
        return of(chain, Slot::withoutCommands);
    }

    private static ChainFile of(EffectChain chain, Function<Slot, String> text) {
        synchronized (chain) {
            List<Line> lines = new ArrayList<>();
            for (Slot slot : chain.slots()) {
                String effect = withFiles(text.apply(slot), slot.plugin(), Path::toAbsolutePath);
                lines.add(new Line("effect " + (lines.size() + 1), effect));
            }
            return new ChainFile(lines, chain.mix(), chain.isBypassed(), null, null);
        }
    }

    /** Returns the names of the chains that come with Polyband. */
    public static List<String> shippedNames() {
        return SHIPPED;
    }

    /** Returns a chain that comes with Polyband. Its effects are those of {@code polyband-effects}. */
    public static ChainFile shipped(String name) {
        if (!SHIPPED.contains(name)) {
            throw new IllegalArgumentException(
                    "there is no chain '" + name + "'; the chains are " + String.join(", ", SHIPPED));
        }
        try (InputStream in = ChainFile.class.getResourceAsStream("chains/" + name + ".chain")) {
            return read(Objects.requireNonNull(in));
        } catch (IOException e) {
            throw new IllegalStateException("the chain " + name + " is damaged: " + e.getMessage(), e);
        }
    }

    /**
     * Reads a file in UTF-8 or UTF-16, with any line ends. The files that it names are looked for beside it. One without
     * effects is refused, unless it was saved so.
     */
    public static ChainFile read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return parse(TextFiles.read(in), file);
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /** Reads a stream to its end, and leaves it open. It opens none of the files that the chain names. */
    public static ChainFile read(InputStream in) throws IOException {
        return parse(TextFiles.read(in), null);
    }

    private static ChainFile parse(String text, @Nullable Path origin) throws IOException {
        if (BINARY.matcher(text).find()) {
            throw new IOException("it is not text; a chain file has one effect a line");
        }
        List<Line> effects = new ArrayList<>();
        Map<String, Double> ofTheWhole = new HashMap<>();
        String bank = null;
        boolean versioned = false;
        boolean commented = false;
        // Old Windows tools end a text with Ctrl-Z, and UTF-16 without its mark has a NUL beside each letter.
        List<String> rows = List.of(text.replaceAll("[\\x00\\x1a]", "").split("\\R", -1));
        for (int i = 0; i < rows.size(); i++) {
            String place = "line " + (i + 1);
            String row = Typography.strip(rows.get(i));
            String plain = Typography.plain(row);
            if (PICK.matcher(plain).matches()) {
                throw new IOException(
                        place + " picks an effect by its number, which only a running chain can; write the"
                                + " effect in full, or put a space after the # of a comment");
            }
            if (plain.startsWith("#")) {
                Matcher version = VERSION_LINE.matcher(plain);
                Matcher tuned = BANK_LINE.matcher(plain);
                if (version.matches()) {
                    FileErrors.requireVersion(Long.parseLong(version.group(1)), VERSION);
                    versioned = true;
                } else if (!tuned.matches()) {
                    commented = true;
                } else if (bank == null || bank.equalsIgnoreCase(tuned.group(1))) {
                    bank = tuned.group(1).toLowerCase(Locale.ROOT);
                } else {
                    throw new IOException(place + " names a second bank; a chain runs on one");
                }
                continue;
            }
            String bare = Typography.strip(row.replaceFirst("\\h#.*", "")).replaceAll("(\\h)\\\\#", "$1#");
            Matcher whole = OF_THE_WHOLE.matcher(Typography.plain(bare));
            try {
                if (whole.matches()) {
                    Parameter parameter = whole.group(1).equalsIgnoreCase("mix") ? MIX : BYPASS;
                    double value = parameter.check(
                            Objects.requireNonNullElse(whole.group(2), parameter.unit() == Unit.SWITCH ? "on" : ""));
                    if (ofTheWhole.put(parameter.name(), value) != null) {
                        throw new IllegalArgumentException(parameter.name()
                                + " is given a second time; it acts on the whole chain, and an effect's own is written"
                                + " like compress:"
                                + parameter.name() + "=" + parameter.textOf(value));
                    }
                } else if (!bare.isEmpty()) {
                    effects.add(new Line(place, Typography.unquoted(bare.replaceFirst("^--fx[\\h=]", ""))));
                }
            } catch (IllegalArgumentException e) {
                throw new IOException("in " + place + ", " + e.getMessage(), e);
            }
        }
        // A chain that was saved without effects has its version, and no comment that could be an effect struck out.
        if (effects.isEmpty() && (!versioned || commented)) {
            throw new IOException("it holds no effects; a chain file has one a line, such as gain:db=-6");
        }
        return new ChainFile(
                effects,
                ofTheWhole.getOrDefault("mix", 1.0),
                ofTheWhole.getOrDefault("bypass", 0.0) != 0,
                bank,
                origin);
    }

    /** Returns the effects in order, as they are written. */
    public List<String> effects() {
        return lines.stream().map(Line::effect).toList();
    }

    /** Returns the whole chain's share of the output. */
    public double mix() {
        return mix;
    }

    /** Returns the name of the preset that the chain was tuned on, if it says so. */
    public Optional<String> bank() {
        return Optional.ofNullable(bank);
    }

    /** Returns this chain with the name of the preset that it was tuned on, which {@code --chain} then takes as its bank. */
    public ChainFile withBank(String preset) {
        Names.requireWord(preset);
        return new ChainFile(lines, mix, bypass, preset, origin);
    }

    /**
     * Puts each effect, as it is written, to a rule of the caller's.
     *
     * @throws IllegalArgumentException that names the line, if the rule throws one
     */
    public void check(Consumer<String> rule) {
        for (Line line : lines) {
            try {
                rule.accept(line.effect());
            } catch (IllegalArgumentException e) {
                throw at(line, e);
            }
        }
    }

    private IllegalArgumentException at(Line line, IllegalArgumentException e) {
        return new IllegalArgumentException(
                (origin == null ? "" : origin + ", ") + line.place() + ": " + e.getMessage(), e);
    }

    /**
     * Replaces a chain's effects, mix and bypass by these.
     *
     * @throws IllegalArgumentException that names the line, if an effect is wrong; the chain is then as it was
     */
    public void applyTo(EffectChain chain) {
        EffectChain trial = new EffectChain(chain.plugins());
        List<String> written = new ArrayList<>();
        check(effect -> {
            Plugin plugin = chain.plugins().get(Typography.plain(halves(effect)[0]));
            String found = withFiles(effect, plugin, origin == null ? path -> path : origin::resolveSibling);
            trial.add(found);
            written.add(found);
        });
        List<String> effects = trial.effects();
        synchronized (chain) {
            try {
                chain.replace(written);
            } catch (IllegalArgumentException e) {
                // Only a running chain knows what its stream lacks, and it names the effect that it refuses.
                throw IntStream.range(0, effects.size())
                        .filter(i -> String.valueOf(e.getMessage()).contains("'" + effects.get(i) + "'"))
                        .mapToObj(i -> at(lines.get(i), e))
                        .findFirst()
                        .orElse(e);
            }
            chain.setMix(mix);
            chain.setBypass(bypass);
        }
    }

    /** Writes the file whole or not at all, in UTF-8. */
    public void write(Path file) throws IOException {
        StagedFile.writeText(file, toString());
    }

    /** Returns the text of the file. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n", "", "\n").add("# Polyband chain, version " + VERSION);
        if (bank != null) {
            text.add("# Tuned on the bank " + bank);
        }
        lines.forEach(line -> text.add(line.effect().replaceAll("\\R", " ").replaceAll("(\\h)#", "$1\\\\#")));
        if (mix < 1) {
            text.add("mix " + Quantities.format(mix));
        }
        if (bypass) {
            text.add("bypass on");
        }
        return text.toString();
    }

    /** Returns an effect with the path of each file that it names changed. */
    private static String withFiles(String effect, Plugin plugin, UnaryOperator<Path> change) {
        String[] halves = halves(effect);
        List<String> files = plugin.parameters().stream()
                .filter(Parameter::isFile)
                .map(Parameter::name)
                .toList();
        if (halves.length < 2 || files.isEmpty()) {
            return effect;
        }
        StringJoiner settings = new StringJoiner(",", halves[0] + ":", "");
        // A comma belongs to a file's name unless a setting follows it.
        for (String item : halves[1].split(",(?=[^,]*=|\\h*$)", -1)) {
            String[] pair = item.split("=", 2);
            String name = pair.length < 2 ? "" : Typography.unquoted(pair[1]);
            settings.add(
                    !name.isEmpty() && files.contains(Quantities.word(pair[0]))
                            ? pair[0] + "=" + change.apply(Path.of(name))
                            : item);
        }
        return settings.toString();
    }

    private static String[] halves(String effect) {
        return effect.split(":", 2);
    }
}
