package dev.polyband.internal.stream;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.Kernel;
import dev.polyband.Speakers;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.internal.Checks;
import dev.polyband.internal.Divisors;
import dev.polyband.internal.kernel.Kernels;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A stream's layout, with what the hosts of its hooks share. */
public final class Layout implements SubbandLayout {
    /** 1 GiB of floats for the blocks of one stream. */
    private static final long MAX_BLOCK_FLOATS = 1L << 28;

    /** Over all channels. A bank makes up to four floats of each, so this is 256 MiB. */
    private static final long MAX_LATE_SAMPLES = 1L << 24;

    /** A family's {@link SubbandLayout#share}, with the frequency in cycles a sample. */
    @FunctionalInterface
    public interface Shares {
        double of(int band, double frequency);
    }

    /** How a block keeps each channel's samples. */
    public enum Storage {
        /** In one array, as a row for each frame. The bands must share one decimation. */
        ROW_A_FRAME,
        /** In an array for each band. The bands must be real. */
        ARRAY_A_BAND
    }

    /** A constant, which the JVM allocates as the class loads, and not on the audio thread when the class gets hot. */
    private static final String NOT_AUDIO =
            "a stage works on the audio after the bank, but got the bands; give it to an Engine";

    public final FaultLog faults = new FaultLog();
    public final Lease lease = new Lease();
    public final Kernels kernels;

    /** Who hears the warnings of a hook that has no listener of its own. */
    public volatile Consumer<String> warnings = warning -> {};

    /** Where the stream's bank was not named but chosen, gives the one that would be chosen for a width of bands. */
    public @Nullable DoubleFunction<Bank> bankForWidth;

    /** The largest input sample that can be meant as it is, given the hooks that go by levels. A job refuses a larger one. */
    public volatile double mostPeak = Double.POSITIVE_INFINITY;

    /** Set while an engine prepares its processors. */
    public @Nullable Seats seats;

    final Storage storage;

    /** The audio samples between frames. */
    final int step;

    private final Bank bank;
    private final Set<String> hookClasses;

    /** The stream that this is a view of. */
    private @Nullable Layout whole;

    private final StreamSettings settings;
    private final List<Band> bands;

    private final Shares shares;

    private final Map<List<Integer>, Layout> parts = new ConcurrentHashMap<>();
    private Function<String, OptionalInt> naming;

    private volatile boolean realTime;
    private volatile Runnable drill = () -> {};
    private @Nullable Layout side;
    private volatile boolean read;

    Layout(Bank bank, StreamSettings settings, Kernels kernels, Storage storage, Shares shares) {
        this(bank, settings, kernels, storage, shares, null);
    }

    /** Makes another view of a stream, which has the same faults and hooks. */
    Layout(Bank bank, StreamSettings settings, Layout whole, Storage storage, Shares shares) {
        this(bank, settings, whole.kernels, storage, shares, whole);
    }

    private Layout(
            Bank bank,
            StreamSettings settings,
            Kernels kernels,
            Storage storage,
            Shares shares,
            @Nullable Layout whole) {
        if (16L * settings.channels() * settings.maxBlock() > MAX_BLOCK_FLOATS) {
            throw new IllegalArgumentException(settings.channels() + " channels in blocks of " + settings.maxBlock()
                    + " need too much memory; use blocks of at most " + MAX_BLOCK_FLOATS / 16 / settings.channels());
        }
        this.whole = whole;
        hookClasses = whole == null ? new ConcurrentSkipListSet<>() : whole.hookClasses;
        this.bank = bank;
        this.settings = settings;
        this.kernels = kernels;
        this.storage = storage;
        this.shares = shares;
        naming = name -> Speakers.channel(name, settings.channels(), settings.channelMask());
        bands = List.copyOf(bank.bands(settings.sampleRateHz()));
        long common = 0;
        for (Band band : bands) {
            common = Divisors.gcd(common, band.decimation());
        }
        step = (int) common;
    }

    /** Returns the one implementation behind the sealed interface. */
    public static Layout of(SubbandLayout layout) {
        return (Layout) layout;
    }

    /** Returns the same shape with a fault log and a lease of its own. */
    public Layout twin() {
        Layout twin = new Layout(bank, settings, kernels, storage, shares);
        twin.side = side;
        return twin;
    }

    /** Returns the layout of some channels, in rising order. It is the same object each time, and this one for all of them. */
    public Layout part(List<Integer> channels) {
        return channels.size() == channels() ? this : parts.computeIfAbsent(channels, this::newPart);
    }

    private Layout newPart(List<Integer> channels) {
        int mask = 0;
        int speakers = Speakers.maskOf(channels(), channelMask());
        for (int channel = 0; speakers != 0; channel++, speakers &= speakers - 1) {
            mask |= channels.contains(channel) ? Integer.lowestOneBit(speakers) : 0;
        }
        Layout part = new Layout(bank, settings(channels.size(), mask), this, storage, shares);
        part.side = side;
        part.naming = name -> channel(name).stream()
                .map(channels::indexOf)
                .filter(index -> index >= 0)
                .findAny();
        return part;
    }

    /** Makes this another view of a stream's audio, with the same names for its channels. */
    void standFor(Layout stream) {
        whole = stream;
        naming = stream.naming;
    }

    /** Returns where the faults of hooks are counted: with the stream that this is a view of. */
    public FaultLog hookFaults() {
        return whole == null ? faults : whole.hookFaults();
    }

    /** Returns the settings for another stream that runs beside this one, on the same kernel. */
    StreamSettings settings(int channels, int channelMask) {
        return StreamSettings.of(sampleRateHz(), channels)
                .withMaxBlock(maxBlock())
                .withKernel(kernels.isVector() ? Kernel.AUTO : Kernel.SCALAR)
                .withChannelMask(channelMask)
                .withOffline(isOffline());
    }

    /** Tells whether its one band is the audio itself. */
    public boolean isAudio() {
        return bands.size() == 1;
    }

    public void requireAudio() {
        if (!isAudio()) {
            throw new IllegalStateException(NOT_AUDIO);
        }
    }

    /** Gives the stream a side input, before any hook is prepared. */
    public void attachSide(Layout side) {
        this.side = side;
    }

    void noteRead() {
        if (whole != null) {
            whole.noteRead();
        } else if (!read) { // A volatile write for each block would cost more.
            read = true;
        }
    }

    public void forgetRead() {
        read = false;
    }

    /** Tells the thread that runs a side input whether any hook has asked for it. */
    public boolean wasRead() {
        return read;
    }

    /** Returns a hook's latency, if the stream can delay other sound alike. */
    public int checkLatency(int samples) {
        if (samples != 0 && (samples < 0 || samples % latencyStep() != 0)) {
            throw new IllegalArgumentException("a hook's latency must be 0 or a positive multiple of " + latencyStep()
                    + " samples on this bank, not " + samples);
        }
        if ((long) samples * (channels() + sideChannels()) > MAX_LATE_SAMPLES) {
            throw new IllegalArgumentException(
                    "a latency of " + samples + " samples needs too much memory; with these channels, the limit is "
                            + MAX_LATE_SAMPLES / (channels() + sideChannels()));
        }
        return samples;
    }

    /** Returns a text that is equal for streams which run the same loaded classes on arrays of the same sizes. */
    public String shape() {
        Set<String> classes = new TreeSet<>();
        for (Class<?> specialized : kernels.specializedClasses()) {
            classes.add(identity(specialized));
        }
        return bank + " " + identity(kernels.getClass()) + classes + " " + channels() + "+" + sideChannels() + " "
                + maxBlock();
    }

    /** Returns a text that is equal for streams whose hooks are of the same loaded classes. */
    String hooks() {
        return hookClasses.toString();
    }

    void noteHook(Class<?> type) {
        hookClasses.add(identity(type));
    }

    /** Tells a class from one of the same name that is loaded later, without keeping it loaded. */
    public static String identity(Class<?> type) {
        return type.getName() + "@" + System.identityHashCode(type);
    }

    /** Returns a block's length in audio samples, if the stream takes it. */
    int checkLength(int length) {
        return Checks.inRange("the block's length", length, 0, maxBlock());
    }

    public Bank bank() {
        return bank;
    }

    public int maxBlock() {
        return settings.maxBlock();
    }

    /** Tells whether the stream was warmed up, so that code which joins it later should be too. */
    public boolean isRealTime() {
        return realTime;
    }

    public void markRealTime() {
        realTime = true;
    }

    /** Names vector code that only some sounds and settings reach. Running it must not change the output. */
    public void setDrill(Runnable code) {
        if (whole == null) {
            drill = code;
        } else {
            whole.setDrill(code);
        }
    }

    /** Runs that code, so that it is compiled with the rest. Call it from the thread that processes. */
    public void drill() {
        drill.run();
    }

    @Override
    public List<Band> bands() {
        return bands;
    }

    @Override
    public double sampleRateHz() {
        return settings.sampleRateHz();
    }

    @Override
    public int channels() {
        return settings.channels();
    }

    @Override
    public int channelMask() {
        return settings.channelMask();
    }

    @Override
    public OptionalInt channel(String name) {
        return naming.apply(name);
    }

    @Override
    public int maxFrames() {
        return (settings.maxBlock() + step - 1) / step;
    }

    @Override
    public double frameRateHz() {
        return sampleRateHz() / step;
    }

    @Override
    public int delaySamples() {
        return bank.delaySamples();
    }

    @Override
    public double share(int band, double hz) {
        return shares.of(Objects.checkIndex(band, bands.size()), hz / sampleRateHz());
    }

    @Override
    public boolean isOversampled() {
        return bank.isOversampled();
    }

    @Override
    public BandFilters filters(int band) {
        return bank.filters(band);
    }

    @Override
    public int sideChannels() {
        return side == null ? 0 : side.channels();
    }

    @Override
    public Layout side() {
        if (side == null) {
            throw new IllegalArgumentException(
                    "a side input is needed, and this run has none; start it with one, as by --side FILE");
        }
        return side;
    }

    @Override
    public boolean isOffline() {
        return settings.isOffline();
    }

    @Override
    public int latencyStep() {
        long period = Band.commonPeriod(bands);
        // A band that is shifted before it is decimated must also meet its oscillator at the same phase again.
        for (int k = 0; storage == Storage.ARRAY_A_BAND && k < bands.size(); k++) {
            double turns = filters(k).shift() * period / (2 * Math.PI);
            int times = 1;
            while (Math.abs(Math.IEEEremainder(turns * times, 1)) > 1e-6) {
                times++;
            }
            period *= times;
        }
        return Math.toIntExact(period);
    }
}
