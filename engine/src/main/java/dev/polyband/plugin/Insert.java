package dev.polyband.plugin;

import dev.polyband.ProcessorTraits;
import dev.polyband.SubbandProcessor;
import dev.polyband.internal.Blame;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Host;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.SomeChannels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An effect made ready for one stream. */
final class Insert implements ProcessorTraits {
    /** It changes only in numbers that move. */
    volatile Effect effect;

    final Host host;
    final Layout layout;

    /** What its processor warned of when it was made. */
    private final List<String> warnings;

    private final List<SubbandProcessor> parts;
    private final DryPath dryPath;
    private final Motion motion;
    private final Shares shares;
    private final @Nullable SomeChannels someChannels;

    /** Whether {@code mix} may move. An offline stream leaves the dry path empty while none of it is heard. */
    private final boolean movesMix;

    private Insert(Effect effect, Host host, Motion motion, DryPath dryPath, List<String> warnings, Layout layout) {
        this.warnings = warnings;
        this.effect = effect;
        this.host = host;
        this.motion = motion;
        this.dryPath = dryPath;
        this.layout = layout;
        shares = new Shares(effect.settings(), effect.plugin().blendsItself(layout), layout, motion.clock);
        someChannels = host.processor instanceof SomeChannels some ? some : null;
        movesMix = !(layout.isOffline() && host.latency > 0 && shares.isAlwaysWet());
        parts = List.of(host.processor);
    }

    static Insert create(Effect effect, Layout layout, Consumer<String> warn) {
        List<String> warnings = new CopyOnWriteArrayList<>();
        Motion motion = motionOf(effect);
        return around(
                effect,
                layout,
                motion,
                warnings,
                part -> new Maker(effect, part, motion, warn.andThen(warnings::add)).make());
    }

    /** {@code maker} returns the effect's processor, prepared for the layout of its channels. */
    static Insert around(Effect effect, Layout layout, Function<Layout, SubbandProcessor> maker) {
        return around(effect, layout, motionOf(effect), List.of(), maker);
    }

    private static Insert around(
            Effect effect,
            Layout layout,
            Motion motion,
            List<String> warnings,
            Function<Layout, SubbandProcessor> maker) {
        List<Integer> channels = channels(effect, layout);
        return naming(effect, () -> of(effect, layout, channels, maker.apply(layout.part(channels)), motion, warnings));
    }

    static Insert of(Effect effect, Layout layout, List<Integer> channels, SubbandProcessor processor) {
        return of(effect, layout, channels, processor, motionOf(effect), List.of());
    }

    private static Insert of(
            Effect effect,
            Layout layout,
            List<Integer> channels,
            SubbandProcessor processor,
            Motion motion,
            List<String> warnings) {
        boolean all = channels.size() == layout.channels();
        Host host = new Host(all ? processor : new SomeChannels(layout, channels, processor), layout);
        motion.clock.latency = host.latency;
        return new Insert(effect, host, motion, new DryPath(layout, host.latency), warnings, layout);
    }

    private static Motion motionOf(Effect effect) {
        return new Motion(effect.settings()::timeline);
    }

    /** Returns the indices of the channels that an effect is for. */
    static List<Integer> channels(Effect effect, Layout layout) {
        return naming(effect, () -> ChannelChoice.indices(effect.channelNames(), layout));
    }

    /** Does some work, and names the effect in any failure. */
    private static <T> T naming(Effect effect, Supplier<T> work) {
        try {
            return work.get();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("in the effect '" + effect + "', " + e.getMessage(), e);
        } catch (RuntimeException | LinkageError e) {
            throw new IllegalStateException("the effect '" + effect + "' failed to start: " + Blame.describe(e), e);
        }
    }

    /** Returns the numbers that are read as it runs. */
    Map<String, Moving> movings() {
        Map<String, Moving> all = new HashMap<>(motion.taken());
        if (movesOwnMix()) {
            all.put("mix", shares.mix);
        }
        return all;
    }

    private boolean movesOwnMix() {
        return movesMix && effect.leavesToChain("mix", layout);
    }

    /** Tells whether a number can be set without any change to the plan. */
    boolean moves(String name) {
        return motion.sufficient.contains(name) || (name.equals("mix") && movesOwnMix());
    }

    /** Tells whether this insert serves another effect, once it has been told to {@link #follow} that. */
    boolean movesTo(Effect changed) {
        return effect.differsOnlyIn(changed, this::moves);
    }

    /** Tells whether its processor serves another effect. */
    boolean soundsLike(Effect changed) {
        return effect.differsOnlyIn(
                changed, name -> motion.sufficient.contains(name) || effect.leavesToChain(name, layout));
    }

    /** Returns an insert that shares this one's processor, for an effect that {@link #soundsLike} it. */
    Insert remixed(Effect changed) {
        return new Insert(changed, host, motion, dryPath, warnings, layout);
    }

    /** Takes the moving numbers of an effect. */
    void follow(Effect changed) {
        effect = changed;
        movings().forEach((name, moving) -> moving.offer(changed.settings().timeline(name)));
    }

    /** Tells it by how many audio samples the sound was late when it entered this insert's bank, and in the effects since. */
    void runsBehind(int samples) {
        motion.clock.lag = samples + layout.delaySamples() / 2.0;
    }

    int behind() {
        return (int) (motion.clock.lag - layout.delaySamples() / 2.0);
    }

    double place() {
        return effect.place();
    }

    @Override
    public List<SubbandProcessor> parts() {
        return parts;
    }

    /** Tells whether any of the processor's output is heard. */
    boolean isHeard() {
        return shares.isHeard();
    }

    @Override
    public List<String> findings() {
        return host.processor.findings().stream()
                .map(finding -> effect.plugin().name() + ": " + finding)
                .toList();
    }

    /** Returns a warning if the chain's own mix, of this share, would cancel some of the effect's sound. */
    Optional<String> clashWith(Timeline chainMix) {
        return (!chainMix.isConstant() || (chainMix.first() > 0 && chainMix.first() < 1)) && isHeard() && shiftsPhase()
                ? Optional.of(
                        "it shifts the phase, so the whole chain's mix cuts notches; use the effect's own mix instead")
                : Optional.empty();
    }

    Slot slot(Timeline chainMix) {
        List<String> all = new ArrayList<>(warnings);
        clashWith(chainMix).ifPresent(all::add);
        effect.checkRange(layout, all::add);
        return new Slot(effect, this::gainDb, all);
    }

    /** Returns the processor's gain at a frequency, with the dry sound mixed in as if in phase. */
    @Override
    public double gainDb(double hz) {
        double db = host.processor.gainDb(hz);
        double wet = shares.of(hz);
        return wet == 1 ? db : 20 * Math.log10(Math.abs(1 + wet * (Math.pow(10, db / 20) - 1)));
    }

    /** Goes on from the state of the insert that it replaces, and tells whether it could. */
    boolean takeOver(Insert old) {
        if (old.host == host) {
            return true;
        }
        // A processor must never be handed the wrapper of its twin, or one of another version of its code.
        if (effect.plugin().getClass() != old.effect.plugin().getClass()
                || (someChannels == null) != (old.someChannels == null)
                || !host.takeOver(old.host)) {
            return false;
        }
        dryPath.takeOver(old.dryPath);
        return true;
    }

    /** Runs the effect on a block, with another for the dry sound, which {@code keepsDry} keeps even if it is not heard. */
    void run(Block block, Block dry, boolean keepsDry) {
        shares.begin(block);
        if (someChannels == null && shares.isWet(block) && (dryPath.latency == 0 || !(keepsDry || movesMix))) {
            motion.begin(block);
            host.process(block);
        } else {
            process(block, dry);
            mix(block, dry);
        }
    }

    /** Makes the block the processor's output, and the other one the dry sound. */
    void process(Block block, Block dry) {
        dryPath.pass(block, dry);
        motion.begin(block);
        host.process(block);
    }

    /** Mixes the dry sound into the processor's output. */
    void mix(Block wet, Block dry) {
        shares.begin(wet);
        shares.blend(wet, dry);
        if (someChannels != null) {
            someChannels.restoreOthers(wet, dry);
        }
    }

    @Override
    public void rewind() {
        host.rewind();
        clear();
    }

    @Override
    public void reset() {
        host.reset();
        clear();
    }

    private void clear() {
        dryPath.reset();
        motion.reset();
        shares.reset();
    }
}
