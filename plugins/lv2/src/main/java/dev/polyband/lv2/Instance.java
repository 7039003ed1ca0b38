package dev.polyband.lv2;

import dev.polyband.Engine;
import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** One plugin in a host. shim.c makes it and calls {@link #tend} on a thread of its own, and {@link #run} on the host's. */
final class Instance {
    /** A slider that is dragged through bad settings would otherwise fill the host's log. */
    private static final int MOST_WARNINGS = 50;

    /** A bundle's instances share the effects' classes, and so their compiled code. */
    private static final Map<String, Contents> LOADED = new HashMap<>();

    private final Queue<String> lines = new ConcurrentLinkedQueue<>();
    private final Set<String> warned = new HashSet<>();
    private final EffectChain chain;
    private final Engine engine;
    private final Knobs knobs;
    private final FloatBuffer shared;
    private final float[][] audio;
    private final float[][] side;
    private long failures;

    /** {@code memory} has a block for each channel and side channel, and then the controls that {@code symbols} names. */
    Instance(String bundle, double rateHz, int channels, int sideChannels, String symbols, ByteBuffer memory)
            throws IOException {
        Contents contents = load(bundle);
        chain = contents.newChain().onWarning(this::warn);
        List<Port> controls = Port.of(chain, sideChannels > 0);
        if (!controls.stream().map(Port::symbol).toList().equals(Arrays.asList(symbols.split(" ", -1)))) {
            throw new IOException("the bundle has other controls than the host knows of; scan for plugins again");
        }
        Kernel kernel = Kernel.whyNoVector().isEmpty() ? Kernel.AUTO : Kernel.SCALAR;
        engine = contents.start(chain, rateHz, channels, sideChannels, kernel);
        Contents.tryOut(engine).ifPresent(failure -> {
            throw new IllegalStateException(failure);
        });
        engine.warmUp();
        chain.rehearse();
        shared = memory.order(ByteOrder.nativeOrder()).asFloatBuffer();
        knobs = new Knobs(chain, controls, this::warn);
        audio = new float[channels][Contents.BLOCK];
        side = new float[sideChannels][Contents.BLOCK];
        int first = (channels + sideChannels) * Contents.BLOCK;
        for (int i = 0; i < controls.size(); i++) {
            shared.put(first + i, controls.get(i).defaultValue());
        }
        run(Contents.BLOCK, /* fresh= */ true, /* freewheeling= */ false); // Links the code, which allocates.
    }

    private static synchronized Contents load(String bundle) throws IOException {
        Thread.currentThread().setContextClassLoader(Instance.class.getClassLoader());
        if (Boolean.getBoolean("polyband.guest")) {
            System.setOut(System.err); // What an effect prints must stay out of the host's output, which may be audio.
        }
        Contents contents = LOADED.get(bundle);
        if (contents == null) {
            contents = Contents.read(Path.of(bundle));
            LOADED.put(bundle, contents);
        }
        return contents;
    }

    /**
     * Processes the shared block in place, and returns the latency. It waits for a change of the controls only where the result
     * counts for more than the time: ahead of the first sample, and while the host renders a file.
     */
    int run(int count, boolean fresh, boolean freewheeling) {
        knobs.read(shared, (audio.length + side.length) * Contents.BLOCK, fresh || freewheeling);
        if (fresh) {
            engine.reset();
        }
        for (int c = 0; c < audio.length; c++) {
            shared.get(c * Contents.BLOCK, audio[c], 0, count);
        }
        for (int c = 0; c < side.length; c++) {
            shared.get((audio.length + c) * Contents.BLOCK, side[c], 0, count);
        }
        engine.process(audio, side, audio, 0, count);
        for (int c = 0; c < audio.length; c++) {
            shared.put(c * Contents.BLOCK, audio[c], 0, count);
        }
        return engine.latencySamples();
    }

    /** Prepares changes, fades to the dry sound if an effect has failed, and returns the next line for the host's log. */
    @Nullable
    String tend() {
        knobs.apply();
        Faults faults = engine.faults();
        long before = failures;
        failures = faults.exceptions() + faults.badBlocks();
        if (failures > 0 && failures != before && !chain.isBypassed()) {
            chain.setBypass(true);
            lines.add("the sound passes dry until the plugin is switched off and on: "
                    + Contents.failure(faults).orElseThrow());
        }
        String line = lines.poll();
        return line == null ? null : line.replaceAll("\\p{Cc}+", " ");
    }

    private synchronized void warn(String line) {
        if (warned.size() < MOST_WARNINGS && warned.add(line)) {
            lines.add(line);
        }
    }
}
