package dev.polyband.plugin;

import dev.polyband.ProcessorTraits;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.internal.Checks;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Seats;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Effects in a row, which any thread may change while audio runs.
 *
 * <pre>{@code
 * EffectChain chain = EffectChain.of("eq:100=-6,8k=3", "compress");
 * Engine engine = new Engine(Banks.preset("live"), StreamSettings.of(48_000, 2), chain);
 * chain.set("compress:ratio=8"); // from any thread, while another calls engine.process
 * }</pre>
 *
 * <p>A change is prepared on the caller's thread and faded
 * in within 60 ms, or later by the latency of a new effect; the audio thread never waits. One that is refused, by an exception, leaves the chain as it was.
 *
 * <p>An effect is written {@code name:key=value,...}. Where one is to be picked, {@code #2} stands for the second, and a
 * name for the first of that name. A chain holds up to 64 effects. Its {@linkplain StagePlugin stages} come last, and
 * only an {@code Engine} can run them.
 *
 * <p>A chain serves one engine at a time. A second engine is refused until the first has ended, by {@code render},
 * {@code flush} or {@code release}.
 */
public final class EffectChain implements SubbandProcessor {
    private final Controls controls = new Controls(this::absorb);

    private @Nullable Consumer<String> warnings;
    private List<Effect> effects = List.of();
    private long lastId;
    private Timeline mix = Plan.WET;
    private boolean bypass;
    private volatile Plugins plugins;
    private volatile List<String> mistakes = List.of();
    private volatile @Nullable Rig rig;

    /** Starts an empty chain that draws on the given plugins. */
    public EffectChain(Plugins plugins) {
        this.plugins = plugins;
    }

    /** Returns a chain of installed effects, such as {@code "gain:db=-20,from=3k,to=6k"}. */
    public static EffectChain of(String... effects) {
        EffectChain chain = new EffectChain(Plugins.installed());
        for (String effect : effects) {
            chain.add(effect);
        }
        return chain;
    }

    /** Sets who hears of settings that the bank cannot honour. It is never called on the audio thread. Without a listener, they go
     * among the warnings of the file job or live job that runs the chain. */
    public synchronized EffectChain onWarning(Consumer<String> listener) {
        warnings = listener;
        return this;
    }

    /** Adds an effect to the end. */
    public synchronized EffectChain add(String effect) {
        return append(parse(effect));
    }

    /** Adds an effect as late as it can run: a stage to the end, and any other ahead of the stages. */
    public synchronized EffectChain insert(String text) {
        absorb();
        Effect effect = parse(text);
        List<Effect> changed = new ArrayList<>(effects);
        changed.add(
                effect.isStage()
                        ? effects.size()
                        : Effect.ofKind(effects, false).size(),
                effect);
        publish(changed);
        return this;
    }

    /**
     * Adds a processor of one's own to the end. Like any effect, it takes {@code from}, {@code mix} and so on. It is
     * prepared once for a stream. If it is removed and added again, it first fades out, and is then reset and faded in.
     */
    public synchronized EffectChain add(String name, SubbandProcessor processor) {
        Names.requireWord(name);
        return append(Effect.of(++lastId, new OwnPlugin(name, processor), ""));
    }

    /** Changes the given settings of an effect, and keeps its others. Points replace a whole curve. A name that is not in the chain is {@linkplain #insert inserted}. */
    public synchronized void set(String effect) {
        absorb();
        int index = find(ChainText.name(effect));
        if (index < 0) {
            insert(effect);
            return;
        }
        List<Effect> changed = new ArrayList<>(effects);
        changed.set(index, effects.get(index).with(ChainText.settings(effect)));
        publish(changed);
    }

    /**
     * Sets one parameter of an effect in the chain to a number in its unit. A switch takes 0 or 1, and a choice its index.
     * A key that is a frequency, such as {@code "1000"}, changes or adds that one point of a curve.
     */
    public synchronized void set(String effect, String key, double value) {
        absorb();
        int index = require(effect);
        List<Effect> changed = new ArrayList<>(effects);
        changed.set(index, effects.get(index).with(key, value));
        publish(changed);
    }

    /**
     * Returns a handle that sets one number, switch, choice or point of an effect from any thread, without a lock or garbage.
     * The arguments are those of {@link #set(String, String, double)}.
     */
    public synchronized Control control(String effect, String key) {
        Effect found = effects.get(require(effect));
        Control control = controls.get(found, found.settings().key(key));
        wire();
        return control;
    }

    /**
     * Takes the three bytes of a MIDI message, from any thread, without a lock or garbage. A control change turns each setting that is
     * mapped to its controller, as by {@code gain:db.cc=7}. Other messages do nothing.
     */
    public void receiveMidi(int status, int first, int second) {
        controls.receive(status, first, second);
    }

    /** Returns a line for each MIDI controller that is mapped, with the range that it spans. */
    public synchronized List<String> controllers() {
        return effects.stream().flatMap(Effect::controllers).toList();
    }

    /** Removes an effect, given by name or number. */
    public synchronized void remove(String effect) {
        absorb();
        List<Effect> changed = new ArrayList<>(effects);
        changed.remove(require(effect));
        publish(changed);
    }

    /** Moves an effect so that it has the given number, counted from 1. It starts afresh there. */
    public synchronized void move(String effect, int number) {
        absorb();
        int index = require(effect);
        int to = Checks.inRange("the place in the chain", number, 1, effects.size()) - 1;
        if (to == index) {
            return;
        }
        List<Effect> changed = new ArrayList<>(effects);
        Effect moved = changed.remove(index);
        changed.add(to, moved);
        requireOrder(changed);
        List<Effect> row = Effect.ofKind(changed, moved.isStage());
        int at = row.indexOf(moved);
        double low = at == 0 ? row.get(1).place() - 2 : row.get(at - 1).place();
        double high = at == row.size() - 1 ? (double) ++lastId : row.get(at + 1).place();
        double place = (low + high) / 2;
        changed.set(to, moved.at(place));
        if (!(low < place && place < high)) { // No number is left between the two.
            changed.replaceAll(each -> each.at((double) ++lastId));
        }
        publish(changed);
    }

    /** Replaces all effects in one change. The first ones, and the first stages, run on without a break for as long as their names agree. */
    public synchronized void replace(List<String> texts) {
        absorb();
        requireRoom(texts.size());
        List<Effect> changed = new ArrayList<>(texts.stream().map(this::parse).toList());
        requireOrder(changed);
        succeed(changed, 0, Effect.ofKind(effects, false));
        succeed(changed, Effect.ofKind(changed, false).size(), Effect.ofKind(effects, true));
        publish(changed);
    }

    private static void succeed(List<Effect> changed, int first, List<Effect> old) {
        for (int i = 0; i < old.size() && first + i < changed.size(); i++) {
            Effect made = changed.get(first + i);
            Effect before = old.get(i);
            if (!before.plugin().equals(made.plugin())) {
                return;
            }
            changed.set(
                    first + i,
                    new Effect(
                            before.id(),
                            before.place(),
                            made.plugin(),
                            made.settings().following(before.settings())));
        }
    }

    /** Removes every effect. */
    public synchronized void clear() {
        publish(List.of());
    }

    /** Sets the whole chain's share of the output, from 0 to 1. The rest is the dry sound, equally late. */
    public synchronized void setMix(double mix) {
        setMix(ChainText.MIX.timeline(Double.isNaN(mix) ? "NaN" : Quantities.format(mix)));
    }

    synchronized void setMix(Timeline line) {
        mix = line;
        publish(effects);
    }

    /** Lets the dry sound through, equally late. The effects run on unheard, so that they return settled. */
    public synchronized void setBypass(boolean bypass) {
        this.bypass = bypass;
        publish(effects);
    }

    /**
     * Makes a change that is written as a line: {@code EFFECT} as for {@link #set}, {@code +EFFECT} to add, {@code
     * -NAME} to remove, {@code clear}, {@code mix 50%}, {@code mix 0@0s/1@2s}, or {@code bypass} with {@code on}, {@code off} or nothing.
     * Its timelines start at this moment of the stream, and are kept in the stream's times.
     */
    public synchronized void apply(String line) {
        Rig running = rig;
        double now = running == null ? 0 : running.seconds();
        ChainText.Change change = ChainText.change(now > 0 ? Timeline.later(line, now) : line);
        switch (change.verb()) {
            case SET -> set(change.text());
            case ADD -> add(change.text());
            case REMOVE -> remove(change.text());
            case CLEAR -> clear();
            case BYPASS -> setBypass(change.text().isEmpty() ? !bypass : ChainText.BYPASS.check(change.text()) != 0);
            case MIX -> {
                try {
                    mix = ChainText.MIX.timeline(change.text());
                } catch (IllegalArgumentException e) {
                    throw Timeline.isWritten(line)
                            ? e
                            : new IllegalArgumentException(e.getMessage() + "; write it like mix 0.5 or mix 50%", e);
                }
                publish(effects);
            }
        }
    }

    /** Returns the effects in order, each as {@link #add} takes it. */
    public synchronized List<String> effects() {
        absorb();
        return effects.stream().map(Effect::toString).toList();
    }

    /** Returns the effects in order, with their parameters, settings and present gains. */
    public synchronized List<Slot> slots() {
        absorb();
        Rig running = rig;
        return running == null
                ? effects.stream()
                        .map(effect -> new Slot(effect, hz -> Double.NaN, List.of()))
                        .toList()
                : running.inserts().map(insert -> insert.slot(mix)).toList();
    }

    /**
     * Gets the code for changes to the present effects compiled, which otherwise holds up the first change to each by 150
     * ms or more. It does nothing before the chain's engine is warmed up.
     */
    public synchronized void rehearse() {
        Rig running = rig;
        if (running != null && running.stream.isRealTime()) {
            running.inserts().forEach(Rehearsal::runOnce);
        }
    }

    /** Returns the plugins that this chain draws on. */
    public Plugins plugins() {
        return plugins;
    }

    /** Returns a line for each saved change to the plugins' code that a {@link PluginWatch} has refused, until it is mended. */
    public List<String> mistakes() {
        return mistakes;
    }

    void setMistakes(Collection<String> lines) {
        mistakes = List.copyOf(lines);
    }

    synchronized List<Effect> present() {
        absorb();
        return effects;
    }

    Optional<Layout> stream() {
        return Optional.ofNullable(rig).map(running -> running.stream);
    }

    /** Draws on other plugins, and fades each effect to its successor, which has its id and its place. */
    synchronized void succeed(Plugins newer, UnaryOperator<Effect> successor) {
        publish(present().stream().map(successor).toList());
        controls.redeclare(effects);
        plugins = newer;
    }

    /** Returns the whole chain's share of the output, or where that is automated, its first. */
    public synchronized double mix() {
        return mix.first();
    }

    synchronized Timeline mixLine() {
        return mix;
    }

    public synchronized boolean isBypassed() {
        return bypass;
    }

    /** Returns the latency of the effects as they were last set, bypassed ones included. It takes no lock. */
    @Override
    public int latencySamples() {
        Rig running = rig;
        return running == null ? 0 : running.latencySamples();
    }

    @Override
    public synchronized boolean needsBands() {
        List<Effect> onBands = Effect.ofKind(effects, false);
        return onBands.isEmpty() ? effects.isEmpty() : Routing.suitsOneBank(onBands);
    }

    @Override
    public synchronized double bandWidthHz() {
        return effects.stream().mapToDouble(Effect::bandWidthHz).min().orElse(SubbandProcessor.super.bandWidthHz());
    }

    @Override
    public synchronized double widestBandHz() {
        return effects.stream().mapToDouble(Effect::widestBandHz).min().orElse(Double.POSITIVE_INFINITY);
    }

    @Override
    public synchronized List<Path> files() {
        return effects.stream().flatMap(Effect::files).toList();
    }

    /** Returns the effects that are heard. Its latency and its needs are also those of the others. */
    @Override
    public synchronized List<? extends ProcessorTraits> parts() {
        Rig running = rig;
        return running == null || bypass || mix.values().allMatch(share -> share == 0)
                ? List.of()
                : running.inserts().filter(Insert::isHeard).toList();
    }

    /** Returns the gain of all the effects, with the dry sound mixed in as if in phase. */
    @Override
    public synchronized double gainDb(double hz) {
        Rig running = rig;
        double unknown = effects.isEmpty() ? 0 : Double.NaN;
        double db = running == null
                ? unknown
                : running.inserts().mapToDouble(insert -> insert.gainDb(hz)).sum();
        return bypass || mix() == 0 ? 0 : 20 * Math.log10(1 - mix() + mix() * Math.pow(10, db / 20));
    }

    @Override
    public synchronized void prepare(SubbandLayout layout) {
        absorb();
        Layout stream = Layout.of(layout);
        Rig before = rig;
        Layout former = before == null ? null : before.stream;
        if (former == stream && stream.lease.isHeld()) {
            throw new IllegalStateException("this effect chain is in the engine already; use a second chain");
        }
        if (former != null && former != stream && !former.lease.revoke()) {
            throw new IllegalStateException(
                    "this effect chain already serves another engine; give each engine a chain of its own, or call"
                            + " release() on the other");
        }
        rig = null;
        rig = new Rig(
                stream,
                effects,
                mix,
                bypass,
                warning -> Objects.requireNonNullElse(warnings, stream.warnings).accept(warning));
        wire();
    }

    @Override
    public void process(Subbands block) {
        Rig running = rig;
        if (running == null) {
            throw new IllegalStateException("the chain was not prepared");
        }
        running.process(Block.of(block));
        Block.of(block).hosting.noteScrubbedBy(this); // Each effect runs in a host, and a mix of sound values is sound.
    }

    @Override
    public void reset() {
        restart(false);
    }

    @Override
    public void rewind() {
        restart(true);
    }

    private void restart(boolean keepsLearnt) {
        Rig running = rig;
        if (running != null) {
            running.restart(keepsLearnt);
        }
    }

    /** Describes the chain in a line, for people. */
    @Override
    public synchronized String toString() {
        absorb();
        String row = IntStream.range(0, effects.size())
                .mapToObj(i -> "#" + (i + 1) + " " + effects.get(i))
                .collect(Collectors.joining("  "));
        return (effects.isEmpty() ? "no effects" : row)
                + (mix.equals(Plan.WET) ? "" : "  (mix " + mix + ")")
                + (bypass ? "  (bypassed)" : "");
    }

    private Effect parse(String text) {
        return Effect.of(++lastId, plugins.get(ChainText.name(text)), ChainText.settings(text));
    }

    private EffectChain append(Effect effect) {
        publish(Stream.concat(effects.stream(), Stream.of(effect)).toList());
        return this;
    }

    private static void requireRoom(int count) {
        if (count > Plan.MOST_INSERTS) {
            throw new IllegalArgumentException("a chain holds at most " + Plan.MOST_INSERTS + " effects");
        }
    }

    private static void requireOrder(List<Effect> effects) {
        Seats.requireOrder(
                Effect.firstName(effects.stream(), true),
                Effect.firstName(effects.stream().dropWhile(effect -> !effect.isStage()), false));
    }

    private void publish(List<Effect> changed) {
        List<Effect> before = effects;
        install(changed);
        controls.yieldTo(before, changed);
    }

    private void install(List<Effect> changed) {
        requireRoom(changed.size());
        requireOrder(changed);
        Rig running = rig;
        if (running != null) {
            running.change(changed, mix, bypass);
        }
        effects = changed;
        wire();
    }

    private void wire() {
        Rig running = rig;
        controls.wire(effects, running == null ? List.of() : running.inserts().toList());
    }

    /** Takes what the controls have set into the settings. A value that is refused is dropped, with a warning. */
    private synchronized void absorb() {
        List<Effect> taught = controls.teach(effects);
        if (!taught.equals(effects)) {
            install(taught);
        }
        controls.all().forEach((key, control) -> {
            try {
                List<Effect> changed = effects.stream()
                        .map(effect -> effect.id() == key.id() ? effect.holding(key.name(), control.value) : effect)
                        .toList();
                if (!changed.equals(effects)) {
                    install(changed);
                }
            } catch (RuntimeException e) {
                control.value = Double.NaN;
                warn(String.valueOf(e.getMessage()));
            }
        });
    }

    private void warn(String warning) {
        Rig running = rig;
        Objects.requireNonNullElse(warnings, running == null ? unheard -> {} : running.stream.warnings)
                .accept(warning);
    }

    private int require(String effect) {
        int index = find(effect);
        if (index < 0) {
            throw new IllegalArgumentException("the chain has no effect '" + effect.strip() + "'");
        }
        return index;
    }

    /** Returns an effect's index, or -1 for a name that is not in the chain. */
    private int find(String text) {
        String wanted = Quantities.word(text);
        for (int i = 0; i < effects.size(); i++) {
            if (wanted.equals("#" + (i + 1))
                    || wanted.equals(effects.get(i).plugin().name())) {
                return i;
            }
        }
        if (wanted.startsWith("#")) {
            throw new IllegalArgumentException("the chain has no effect '" + wanted + "'; it holds " + effects.size());
        }
        return -1;
    }
}
