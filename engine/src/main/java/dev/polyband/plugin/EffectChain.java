package dev.polyband.plugin;

import dev.polyband.ProcessorTraits;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.internal.Checks;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Host;
import dev.polyband.internal.stream.Layout;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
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
 * name for the first of that name. A chain holds up to 64 effects.
 *
 * <p>A chain serves one engine at a time. A second engine is refused until the first has ended, by {@code render},
 * {@code flush} or {@code release}.
 */
public final class EffectChain implements SubbandProcessor {

    /** 36 dB over full scale, which is more than a recorder of floats leaves. */
    private static final double MOST_PEAK = 64;

    private static final Parameter MIX = Parameter.number("mix", Unit.NUMBER, 0, 1, 1, "");
    private static final Parameter BYPASS = Parameter.toggle("bypass", false, "");

    private final Plugins plugins;

    /** The callers' own processors that were prepared for this stream. The audio thread may still be running any of them. */
    private final List<WeakReference<SubbandProcessor>> prepared = new ArrayList<>();

    private @Nullable Consumer<String> warnings;
    private List<Effect> effects = List.of();
    private List<Insert> inserts = List.of();
    private long lastId;
    private double mix = 1;
    private boolean bypass;
    private @Nullable Layout layout;
    private volatile @Nullable Runner runner;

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
        return append(Effect.of(++lastId, plugins.get(ChainText.name(effect)), ChainText.settings(effect)));
    }

    /**
     * Adds a processor of one's own to the end. Like any effect, it takes {@code from}, {@code mix} and so on. It is
     * prepared once for a stream. If it is removed and added again, it first fades out, and is then reset and faded in.
     */
    public synchronized EffectChain add(String name, SubbandProcessor processor) {
        Names.requireWord(name);
        return append(Effect.of(++lastId, new OwnPlugin(name, processor), ""));
    }

    /** Changes the given settings of an effect, and keeps its others. Points replace a whole curve. A name that is not in the chain is added. */
    public synchronized void set(String effect) {
        int index = find(ChainText.name(effect));
        if (index < 0) {
            add(effect);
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
        int index = require(effect);
        List<Effect> changed = new ArrayList<>(effects);
        changed.set(index, effects.get(index).with(key, value));
        publish(changed);
    }

    /** Removes an effect, given by name or number. */
    public synchronized void remove(String effect) {
        List<Effect> changed = new ArrayList<>(effects);
        changed.remove(require(effect));
        publish(changed);
    }

    /** Moves an effect so that it has the given number, counted from 1. It starts afresh there. */
    public synchronized void move(String effect, int number) {
        int index = require(effect);
        int to = Checks.inRange("the place in the chain", number, 1, effects.size()) - 1;
        if (to == index) {
            return;
        }
        List<Effect> changed = new ArrayList<>(effects);
        Effect moved = changed.remove(index);
        double low = to == 0 ? changed.get(0).place() - 2 : changed.get(to - 1).place();
        double high = to == changed.size() ? (double) ++lastId : changed.get(to).place();
        double place = (low + high) / 2;
        changed.add(to, moved.at(place));
        for (int i = 0;
                !(low < place && place < high) && i < changed.size();
                i++) { // No number is left between the two.
            changed.set(i, changed.get(i).at((double) ++lastId));
        }
        publish(changed);
    }

    /** Replaces all effects in one change. The first ones run on without a break for as long as their names agree. */
    public synchronized void replace(List<String> texts) {
        requireRoom(texts.size());
        List<Effect> changed = new ArrayList<>();
        boolean agreed = true;
        for (String text : texts) {
            Effect made = Effect.of(++lastId, plugins.get(ChainText.name(text)), ChainText.settings(text));
            int i = changed.size();
            agreed &= i < effects.size() && effects.get(i).plugin().equals(made.plugin());
            changed.add(
                    agreed
                            ? new Effect(
                                    effects.get(i).id(),
                                    effects.get(i).place(),
                                    made.plugin(),
                                    made.settings().following(effects.get(i).settings()))
                            : made);
        }
        publish(changed);
    }

    /** Removes every effect. */
    public synchronized void clear() {
        publish(List.of());
    }

    /** Sets the whole chain's share of the output, from 0 to 1. The rest is the dry sound, equally late. */
    public synchronized void setMix(double mix) {
        this.mix = MIX.check(Double.isNaN(mix) ? "NaN" : Quantities.format(mix));
        publish(effects);
    }

    /** Lets the dry sound through, equally late. The effects run on unheard, so that they return settled. */
    public synchronized void setBypass(boolean bypass) {
        this.bypass = bypass;
        publish(effects);
    }

    /**
     * Makes a change that is written as a line: {@code EFFECT} as for {@link #set}, {@code +EFFECT} to add, {@code
     * -NAME} to remove, {@code clear}, {@code mix 50%}, or {@code bypass} with {@code on}, {@code off} or nothing.
     */
    public synchronized void apply(String line) {
        ChainText.Change change = ChainText.change(line);
        switch (change.verb()) {
            case SET -> set(change.text());
            case ADD -> add(change.text());
            case REMOVE -> remove(change.text());
            case CLEAR -> clear();
            case BYPASS -> setBypass(change.text().isEmpty() ? !bypass : BYPASS.check(change.text()) != 0);
            case MIX -> {
                try {
                    mix = MIX.check(change.text());
                } catch (IllegalArgumentException e) {
                    throw new IllegalArgumentException(e.getMessage() + "; write it like mix 0.5 or mix 50%", e);
                }
                publish(effects);
            }
        }
    }

    /** Returns the effects in order, each as {@link #add} takes it. */
    public synchronized List<String> effects() {
        return effects.stream().map(Effect::toString).toList();
    }

    /** Returns the effects in order, with their parameters, settings and present gains. */
    public synchronized List<Slot> slots() {
        if (runner == null) {
            return effects.stream()
                    .map(effect -> new Slot(effect, hz -> Double.NaN, List.of()))
                    .toList();
        }
        return inserts.stream().map(insert -> insert.slot(mix)).toList();
    }

    /**
     * Gets the code for changes to the present effects compiled, which otherwise holds up the first change to each by 150
     * ms. It does nothing before the chain's engine is warmed up.
     */
    public synchronized void rehearse() {
        Layout stream = layout;
        if (stream != null && stream.isRealTime()) {
            effects.stream()
                    .filter(effect -> !(effect.plugin() instanceof OwnPlugin))
                    .forEach(effect -> Rehearsal.runOnce(effect, stream));
        }
    }

    /** Returns the plugins that this chain draws on. */
    public Plugins plugins() {
        return plugins;
    }

    /** Returns the whole chain's share of the output. */
    public synchronized double mix() {
        return mix;
    }

    public synchronized boolean isBypassed() {
        return bypass;
    }

    /** Returns the latency of the effects as they were last set, bypassed ones included. It takes no lock. */
    @Override
    public int latencySamples() {
        Runner running = runner;
        return running == null ? 0 : running.wanted().dryPath.latency;
    }

    @Override
    public synchronized double bandWidthHz() {
        return effects.stream().mapToDouble(Effect::bandWidthHz).min().orElse(SubbandProcessor.super.bandWidthHz());
    }

    @Override
    public synchronized List<Path> files() {
        return effects.stream().flatMap(Effect::files).toList();
    }

    /** Returns the effects that are heard. Its latency and its needs are also those of the others. */
    @Override
    public synchronized List<? extends ProcessorTraits> parts() {
        return inserts.stream()
                .filter(insert -> !bypass && mix > 0 && insert.isHeard())
                .toList();
    }

    /** Returns the gain of all the effects, with the dry sound mixed in as if in phase. */
    @Override
    public synchronized double gainDb(double hz) {
        double db = slots().stream().mapToDouble(slot -> slot.gainDb(hz)).sum();
        return bypass || mix == 0 ? 0 : 20 * Math.log10(1 - mix + mix * Math.pow(10, db / 20));
    }

    @Override
    public synchronized void prepare(SubbandLayout layout) {
        Layout stream = Layout.of(layout);
        Layout former = this.layout;
        if (former == stream && stream.lease.isHeld()) {
            throw new IllegalStateException("this effect chain is in the engine already; use a second chain");
        }
        if (former != null && former != stream && !former.lease.revoke()) {
            throw new IllegalStateException(
                    "this effect chain already serves another engine; give each engine a chain of its own, or call"
                            + " release() on the other");
        }
        runner = null;
        prepared.clear();
        inserts = effects.stream().map(effect -> insert(effect, null, stream)).toList();
        this.layout = stream;
        stream.mostPeak = Math.min(stream.mostPeak, mostPeak(stream));
        runner = new Runner(stream, plan(inserts, stream, null));
    }

    /** Allows for the gain ahead of the first effect that goes by levels. */
    private double mostPeak(Layout stream) {
        double gainDb = 0;
        for (Insert insert : inserts) {
            if (insert.effect.plugin().readsLevels()
                    && !insert.effect.settings().isOn("bypass")) {
                return MOST_PEAK / Math.pow(10, Math.min(0, gainDb) / 20);
            }
            double db = insert.gainDb(Math.min(1000, stream.sampleRateHz() / 4));
            gainDb += Double.isFinite(db) ? db : 0;
        }
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public void process(Subbands block) {
        Runner running = runner;
        if (running == null) {
            throw new IllegalStateException("the chain was not prepared");
        }
        running.process(Block.of(block));
        Block.of(block).hosting.noteScrubbedBy(this); // Each effect runs in a host, and a mix of sound values is sound.
    }

    @Override
    public void reset() {
        Runner running = runner;
        if (running != null) {
            running.reset();
        }
    }

    @Override
    public void rewind() {
        Runner running = runner;
        if (running != null) {
            running.rewind();
        }
    }

    /** Describes the chain in a line, for people. */
    @Override
    public synchronized String toString() {
        String row = IntStream.range(0, effects.size())
                .mapToObj(i -> "#" + (i + 1) + " " + effects.get(i))
                .collect(Collectors.joining("  "));
        return (effects.isEmpty() ? "no effects" : row)
                + (mix < 1 ? "  (mix " + Quantities.format(mix) + ")" : "")
                + (bypass ? "  (bypassed)" : "");
    }

    private EffectChain append(Effect effect) {
        requireRoom(effects.size() + 1);
        publish(Stream.concat(effects.stream(), Stream.of(effect)).toList());
        return this;
    }

    private static void requireRoom(int count) {
        if (count > Plan.MOST_INSERTS) {
            throw new IllegalArgumentException("a chain holds at most " + Plan.MOST_INSERTS + " effects");
        }
    }

    private void publish(List<Effect> changed) {
        Layout stream = layout;
        Runner running = runner;
        if (stream != null && running != null) {
            List<Insert> made = new ArrayList<>();
            for (Effect effect : changed) {
                Insert old = inserts.stream()
                        .filter(insert -> insert.place() == effect.place())
                        .findAny()
                        .orElse(null);
                if (old != null && old.effect.equals(effect)) {
                    made.add(old);
                    continue;
                }
                made.add(insert(effect, old, stream));
                // A caller's own processor has no twin to rehearse with.
                if (stream.isRealTime() && !(effect.plugin() instanceof OwnPlugin)) {
                    Rehearsal.runOnce(effect, stream);
                }
            }
            running.offer(plan(made, stream, running.wanted()));
            inserts = made;
        }
        effects = changed;
    }

    private Insert insert(Effect effect, @Nullable Insert old, Layout stream) {
        Consumer<String> warn = warner(effect, stream);
        effect.checkRange(stream, warn);
        if (old != null && old.effect.soundsLike(effect, stream)) {
            return old.remixed(effect);
        }
        if (!(effect.plugin() instanceof OwnPlugin own)) {
            return Insert.create(effect, stream, warn);
        }
        prepared.removeIf(known -> known.refersTo(null));
        if (prepared.stream().anyMatch(known -> known.refersTo(own.processor()))) {
            return new Insert(effect, new Host(own.processor(), stream), stream);
        }
        Insert insert = Insert.create(effect, stream, warn);
        prepared.add(new WeakReference<>(own.processor()));
        return insert;
    }

    private Consumer<String> warner(Effect effect, Layout stream) {
        return warning -> Objects.requireNonNullElse(warnings, stream.warnings)
                .accept(effect.plugin().name() + ": " + warning);
    }

    private Plan plan(List<Insert> planned, Layout stream, @Nullable Plan before) {
        planned.forEach(insert -> insert.clashWith(mix).ifPresent(warner(insert.effect, stream)));
        return new Plan(planned, bypass ? 0 : mix, stream, before);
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
