package dev.polyband.plugin;

import dev.polyband.AudioStage;
import dev.polyband.ProcessorTraits;
import dev.polyband.SubbandProcessor;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Host;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.SomeChannels;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An effect made ready for one stream. */
final class Insert implements ProcessorTraits {
    final Effect effect;
    final Host host;
    final Layout layout;

    /** What its processor warned of when it was made. */
    private final List<String> warnings;

    private final List<SubbandProcessor> parts;
    private final DryPath dryPath;
    private final float[] wetShares;
    private final boolean allWet;
    private final @Nullable SomeChannels someChannels;

    private Insert(Effect effect, Host host, DryPath dryPath, List<String> warnings, Layout layout) {
        this.warnings = warnings;
        this.effect = effect;
        this.host = host;
        this.dryPath = dryPath;
        this.layout = layout;
        wetShares = effect.wetShares(layout);
        someChannels = host.processor instanceof SomeChannels some ? some : null;
        allWet = IntStream.range(0, wetShares.length).allMatch(k -> wetShares[k] == 1);
        parts = List.of(host.processor);
    }

    static Insert create(Effect effect, Layout layout, Consumer<String> warn) {
        List<String> warnings = new CopyOnWriteArrayList<>();
        return around(effect, layout, warnings, part -> {
            SubbandProcessor processor = effect.plugin().create(effect.settings(), part, warn.andThen(warnings::add));
            if (processor instanceof AudioStage && !effect.isStage()) {
                throw new IllegalArgumentException("the plugin makes a stage, so it must be a StagePlugin");
            }
            processor.prepare(part);
            return processor;
        });
    }

    /** {@code maker} returns the effect's processor, prepared for the layout of its channels. */
    static Insert around(
            Effect effect, Layout layout, List<String> warnings, Function<Layout, SubbandProcessor> maker) {
        List<Integer> channels = channels(effect, layout);
        return naming(effect, () -> of(effect, layout, channels, maker.apply(layout.part(channels)), warnings));
    }

    static Insert of(
            Effect effect, Layout layout, List<Integer> channels, SubbandProcessor processor, List<String> warnings) {
        boolean all = channels.size() == layout.channels();
        Host host = new Host(all ? processor : new SomeChannels(layout, channels, processor), layout);
        return new Insert(effect, host, new DryPath(layout, host.latency), warnings, layout);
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
            throw new IllegalStateException("the effect '" + effect + "' failed to start: " + e, e);
        }
    }

    /** Returns an insert that shares this one's processor, for an effect that differs only in what the chain handles. */
    Insert remixed(Effect changed) {
        return new Insert(changed, host, dryPath, warnings, layout);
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
        return IntStream.range(0, wetShares.length).anyMatch(k -> wetShares[k] > 0);
    }

    @Override
    public List<String> findings() {
        return host.processor.findings().stream()
                .map(finding -> effect.plugin().name() + ": " + finding)
                .toList();
    }

    /** Returns a warning if the chain's own mix, of this share, would cancel some of the effect's sound. */
    Optional<String> clashWith(double chainMix) {
        return chainMix > 0 && chainMix < 1 && isHeard() && shiftsPhase()
                ? Optional.of(
                        "it shifts the phase, so the whole chain's mix cuts notches; use the effect's own mix instead")
                : Optional.empty();
    }

    Slot slot(double chainMix) {
        List<String> all = new ArrayList<>(warnings);
        clashWith(chainMix).ifPresent(all::add);
        effect.checkRange(layout, all::add);
        return new Slot(effect, this::gainDb, all);
    }

    /** Returns the processor's gain at a frequency, with the dry sound mixed in as if in phase. */
    @Override
    public double gainDb(double hz) {
        double db = host.processor.gainDb(hz);
        if (allWet) {
            return db;
        }
        double wet = IntStream.range(0, wetShares.length)
                .mapToDouble(k -> wetShares[k] == 0 ? 0 : wetShares[k] * layout.share(k, hz))
                .sum();
        return 20 * Math.log10(Math.abs(1 + wet * (Math.pow(10, db / 20) - 1)));
    }

    /** Goes on from the state of the insert that it replaces, and tells whether it could. */
    boolean takeOver(Insert old) {
        if (old.host == host) {
            return true;
        }
        // A processor must never be handed the wrapper of its twin.
        if ((someChannels == null) != (old.someChannels == null) || !host.takeOver(old.host)) {
            return false;
        }
        dryPath.takeOver(old.dryPath);
        return true;
    }

    /** Runs the effect on a block, with another for the dry sound, which {@code keepsDry} keeps even if it is not heard. */
    void run(Block block, Block dry, boolean keepsDry) {
        if (allWet && someChannels == null && (dryPath.latency == 0 || !keepsDry)) {
            host.process(block);
        } else {
            process(block, dry);
            mix(block, dry);
        }
    }

    /** Makes the block the processor's output, and the other one the dry sound. */
    void process(Block block, Block dry) {
        dryPath.pass(block, dry);
        host.process(block);
    }

    /** Mixes the dry sound into the processor's output. */
    void mix(Block wet, Block dry) {
        for (int frame = 0; !allWet && frame < wet.frames(); frame++) {
            wet.blend(dry, frame, wetShares);
        }
        if (someChannels != null) {
            someChannels.restoreOthers(wet, dry);
        }
    }

    @Override
    public void rewind() {
        host.rewind();
        dryPath.reset();
    }

    @Override
    public void reset() {
        host.reset();
        dryPath.reset();
    }
}
