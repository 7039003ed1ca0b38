package dev.polyband.plugin;

import dev.polyband.internal.Blame;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Follows the {@link PluginCode} that a chain draws on. When it is saved, it is compiled and tried in a JVM of its own, and the
 * chain fades to it with the settings that it has. A mistake leaves the old sound playing, and stands among {@link
 * EffectChain#mistakes} until a later save mends it.
 */
public final class PluginWatch implements AutoCloseable {
    private static final long POLL_MILLIS = 50;

    /** By then the old code has faded out. */
    private static final int POLLS_OF_A_FADE = 10;

    private final EffectChain chain;
    private final Consumer<String> warnings;
    private final Consumer<String> notes;
    private final Examiner examiner = new Examiner();
    private final Succession succession = new Succession();
    private final Thread thread = new Thread(this::run, "polyband-code");

    // By the files of each code.
    private final Map<CodeFiles, String> seen = new HashMap<>();
    private final Map<CodeFiles, String> tried = new HashMap<>();
    private final Map<CodeFiles, String> mistakes = new LinkedHashMap<>();

    private long pollsSinceChange;

    PluginWatch(EffectChain chain, Consumer<String> warnings, Consumer<String> notes) {
        this.chain = chain;
        this.warnings = warnings;
        this.notes = notes;
        chain.plugins().loaded().forEach(code -> tried.put(code.files, code.stamp));
    }

    /** Starts to watch. The listeners hear of each mistake and of each save that took effect, on the watch's own thread. */
    public static PluginWatch start(EffectChain chain, Consumer<String> warnings, Consumer<String> notes) {
        PluginWatch watch = new PluginWatch(chain, warnings, notes);
        watch.thread.setDaemon(true);
        watch.thread.start();
        return watch;
    }

    private void run() {
        try {
            if (chain.plugins().loaded().stream().anyMatch(PluginCode::isSource)) {
                examiner.getReady();
            }
            while (!tried.isEmpty()) {
                poll();
                TimeUnit.MILLISECONDS.sleep(POLL_MILLIS);
            }
        } catch (InterruptedException closed) {
            // The watch is over.
        }
    }

    /** A save counts once two looks agree, since an editor takes several steps for one. */
    void poll() {
        for (CodeFiles files : List.copyOf(tried.keySet())) {
            String stamp = files.stamp();
            if (stamp.equals(seen.put(files, stamp)) && !stamp.equals(tried.put(files, stamp))) {
                take(files, stamp);
            }
        }
        if (++pollsSinceChange == POLLS_OF_A_FADE) {
            chain.stream().ifPresent(stream -> stream.hookFaults().awaitAnotherFirst());
        }
    }

    private void take(CodeFiles files, String stamp) {
        String mistake;
        try {
            PluginCode code = new PluginCode(files, stamp, examiner.load(files.path()));
            examiner.play(succession.effectsAfter(chain, code), chain.stream());
            if (files.stamp().equals(stamp)) {
                List<String> changes = succession.handOver(chain, code);
                pollsSinceChange = 0;
                mistakes.remove(files);
                chain.setMistakes(mistakes.values());
                notes.accept("reloaded " + files.path() + String.join("", changes));
            }
            return;
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            mistake = String.valueOf(e.getMessage());
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            mistake = "it throws " + Blame.describe(e);
        }
        if (files.stamp().equals(stamp) && !Thread.currentThread().isInterrupted()) {
            String path = files.path().toString();
            mistake = (mistake.contains(path) ? "" : path + ": ") + mistake + "; the old sound plays on";
            mistakes.put(files, mistake);
            chain.setMistakes(mistakes.values());
            warnings.accept(mistake);
        }
    }

    /** Stops watching. The chain keeps the code that it has. */
    @Override
    public void close() {
        thread.interrupt();
        examiner.close();
    }
}
