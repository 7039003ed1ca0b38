package dev.polyband.plugin;

import dev.polyband.internal.FileErrors;
import dev.polyband.internal.StagedFile;
import dev.polyband.internal.TextFiles;
import dev.polyband.plugin.StoredChain.Line;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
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
    private static final List<String> SHIPPED = List.of("voice", "mastering", "vocoder");

    private final StoredChain stored;
    private final @Nullable Path origin;

    private ChainFile(StoredChain stored, @Nullable Path origin) {
        this.stored = stored;
        this.origin = origin;
    }

    /** Takes a chain as it is now. The files that its effects name get their full paths, so it may be stored anywhere. */
    public static ChainFile of(EffectChain chain) {
        return of(chain, Path::toAbsolutePath);
    }

    /** Does the same, but the caller says what path each file gets. */
    public static ChainFile of(EffectChain chain, UnaryOperator<Path> files) {
        return of(chain, Slot::toString, files);
    }

    /** Takes a chain as it is heard live. A {@linkplain Parameter#repeatable command} is left out, since it was meant for the sound of its moment. */
    public static ChainFile ofLive(EffectChain chain) {
        return of(chain, Slot::withoutCommands, Path::toAbsolutePath);
    }

    private static ChainFile of(EffectChain chain, Function<Slot, String> text, UnaryOperator<Path> files) {
        synchronized (chain) {
            List<Line> lines = new ArrayList<>();
            for (Slot slot : chain.slots()) {
                String effect = ChainText.withFiles(text.apply(slot), slot.plugin(), files);
                lines.add(new Line("effect " + (lines.size() + 1), effect));
            }
            int version =
                    StoredChain.versionFor(chain.slots().stream().anyMatch(Slot::isStage), lines, chain.mixLine());
            return new ChainFile(new StoredChain(version, lines, chain.mixLine(), chain.isBypassed(), null), null);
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
            return new ChainFile(StoredChain.parse(TextFiles.read(in)), file);
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /** Reads a stream to its end, and leaves it open. It opens none of the files that the chain names. */
    public static ChainFile read(InputStream in) throws IOException {
        return new ChainFile(StoredChain.parse(TextFiles.read(in)), null);
    }

    /** Returns the effects in order, as they are written. */
    public List<String> effects() {
        return stored.lines().stream().map(Line::effect).toList();
    }

    /** Returns the whole chain's share of the output, or where that is automated, its first. */
    public double mix() {
        return stored.mix().first();
    }

    /** Returns the name of the preset that the chain was tuned on, if it says so. */
    public Optional<String> bank() {
        return Optional.ofNullable(stored.bank());
    }

    /** Returns this chain with the name of the preset that it was tuned on, which {@code --chain} then takes as its bank. */
    public ChainFile withBank(String preset) {
        Names.requireWord(preset);
        return new ChainFile(
                new StoredChain(stored.version(), stored.lines(), stored.mix(), stored.bypass(), preset), origin);
    }

    /**
     * Puts each effect, as it is written, to a rule of the caller's.
     *
     * @throws IllegalArgumentException that names the line, if the rule throws one
     */
    public void check(Consumer<String> rule) {
        for (Line line : stored.lines()) {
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
            Plugin plugin = chain.plugins().get(ChainText.name(effect));
            String found = ChainText.withFiles(effect, plugin, origin == null ? path -> path : origin::resolveSibling);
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
                        .mapToObj(i -> at(stored.lines().get(i), e))
                        .findFirst()
                        .orElse(e);
            }
            chain.setMix(stored.mix());
            chain.setBypass(stored.bypass());
        }
    }

    /** Writes the file whole or not at all, in UTF-8. */
    public void write(Path file) throws IOException {
        StagedFile.writeText(file, toString());
    }

    /** Returns the text of the file. */
    @Override
    public String toString() {
        return stored.text();
    }
}
