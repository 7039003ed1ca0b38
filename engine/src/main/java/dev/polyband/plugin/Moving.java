package dev.polyband.plugin;

import dev.polyband.Subbands;
import dev.polyband.internal.stream.Block;
import org.jspecify.annotations.Nullable;

/**
 * A number that a processor reads for each frame, from {@link Settings#moving}. It follows its automation exactly, and glides to a
 * value that is set within 10 ms.
 *
 * <pre>{@code
 * class Volume implements Plugin {
 *     public String name() { return "volume"; }
 *
 *     public String summary() { return "Scales the sound."; }
 *
 *     public List<Parameter> parameters() {
 *         return List.of(Parameter.number("by", Unit.NUMBER, 0, 2, 1, "The factor.").moving());
 *     }
 *
 *     public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
 *         Moving by = settings.moving("by");
 *         float[] gains = new float[layout.bands().size()];
 *         return block -> {
 *             for (int frame = 0; frame < block.frames(); frame++) {
 *                 java.util.Arrays.fill(gains, (float) by.at(block, frame));
 *                 for (int channel = 0; channel < block.channels(); channel++) block.scale(channel, frame, gains);
 *             }
 *         };
 *     }
 * }
 * new EffectChain(Plugins.installed().with(new Volume())).add("volume:by=0@0s/1@2s");
 * }</pre>
 *
 * <p>Reading it changes nothing and allocates nothing, so a block's frames may be read in any order, and again for each channel.
 */
public final class Moving {
    private static final double GLIDE_SECONDS = 0.01;

    private final boolean decibels;
    private final Clock clock;

    private volatile Timeline offered;
    private volatile @Nullable Control control;
    private volatile double latest;

    // The rest belongs to the audio thread.
    private Timeline line;

    /** The control's value, which overrides the line unless it is NaN. */
    private double held = Double.NaN;

    private boolean started;
    private double glideFrom;

    /** In audio samples of the stream. The glide is over from its end on. */
    private long glideStart;

    private long glideEnd;

    Moving(Unit unit, Timeline line, Clock clock) {
        decibels = unit == Unit.DB;
        this.clock = clock;
        this.line = line;
        offered = line;
        latest = line.first();
    }

    /** Returns the value, in its parameter's unit, for the sound that the processor puts out in a frame. */
    public double at(Subbands block, int frame) {
        return at(Block.of(block), frame, clock.outputLag());
    }

    /** Returns the value for the sound that comes in. It differs only for a processor with latency. */
    public double atInput(Subbands block, int frame) {
        return at(Block.of(block), frame, clock.inputLag());
    }

    private double at(Block block, int frame, double lag) {
        if (line.isConstant() && block.audioPosition() >= glideEnd) {
            return Double.isNaN(held) ? line.first() : held;
        }
        long position = Clock.position(block, frame);
        double target = Double.isNaN(held) ? line.at(Clock.seconds(block, position, lag)) : held;
        if (position >= glideEnd) {
            return target;
        }
        double part = (double) (position - glideStart) / (double) (glideEnd - glideStart);
        // Straight in dB, a rise from far below would come as a click at its end.
        return decibels && glideFrom != target
                ? Timeline.betweenAmplitudes(glideFrom, target, part)
                : Timeline.between(glideFrom, target, part);
    }

    /** Tells whether all frames of a block have the same value, so that one serves for the whole. */
    public boolean isStill(Subbands subbands) {
        Block block = Block.of(subbands);
        long start = block.audioPosition();
        return start >= glideEnd
                && (!Double.isNaN(held)
                        || line.isConstant()
                        || line.isLevel(
                                Clock.seconds(block, start, clock.outputLag()),
                                Clock.seconds(block, start + block.audioLength(), clock.inputLag())));
    }

    /** Returns the value in the latest block, or before the first the one that it starts with. Any thread may ask, as for a display. */
    public double now() {
        return latest;
    }

    /** Returns the least value that it is set to take, at any time. Not for the audio thread. */
    public double least() {
        return Double.isNaN(hand()) ? offered.values().min().orElseThrow() : hand();
    }

    /** Returns the greatest value that it is set to take, at any time. Not for the audio thread. */
    public double most() {
        return Double.isNaN(hand()) ? offered.values().max().orElseThrow() : hand();
    }

    private double hand() {
        Control hand = control;
        return hand == null ? Double.NaN : hand.value;
    }

    /** From any thread. */
    void offer(Timeline next) {
        if (!next.equals(offered)) {
            offered = next;
        }
    }

    void obey(Control hand) {
        control = hand;
    }

    /** Takes what was set since the last block. */
    @SuppressWarnings("ReferenceEquality")
    void begin(Block block) {
        double hand = hand();
        Timeline next = offered;
        if (started && (Double.compare(hand, held) != 0 || (Double.isNaN(hand) && next != line))) {
            glideFrom = at(block, -1);
            glideStart = Clock.position(block, -1);
            glideEnd = glideStart + (long) (GLIDE_SECONDS * block.layout().sampleRateHz());
        }
        held = hand;
        line = next;
        started = true;
        double value = at(block, 0);
        if (value != latest) {
            latest = value;
        }
    }

    void reset() {
        started = false;
        glideEnd = 0;
    }
}
