package dev.polyband.plugin;

import dev.polyband.Faults;
import dev.polyband.internal.Blame;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The program that an {@code Examiner} starts. It answers the questions on its standard input, and ends with that. */
final class Examination {
    private static final long LOOK_MILLIS = 20;

    /** The time that a plugin may use up or wait in one step. A machine that is merely busy adds nothing to it. */
    private static final long STEP_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static final long MOST_NANOS = TimeUnit.MINUTES.toNanos(1);

    sealed interface Question extends Serializable {}

    record Load(String path) implements Question {}

    record Play(List<String> effects, Audition audition) implements Question {}

    /** @param stuck whether a thread is lost in the plugin, so that this JVM must be ended */
    record Answer(Map<String, byte[]> classes, @Nullable String mistake, boolean stuck) implements Serializable {}

    private @Nullable PluginCode code;

    /** The effect that is being played. */
    private volatile String step = "it";

    private Examination() {}

    public static void main(String[] args) {
        InputStream questions = System.in;
        OutputStream answers = System.out;
        System.setIn(InputStream.nullInputStream());
        System.setOut(System.err);
        try {
            if (questions.available() == 0) {
                warmUp();
            }
            Examination examination = new Examination();
            while (true) {
                Answer answer = examination.guarded((Question) new ObjectInputStream(questions).readObject());
                ObjectOutputStream out = new ObjectOutputStream(answers);
                out.writeObject(answer);
                out.flush();
            }
        } catch (IOException | ClassNotFoundException | InterruptedException noMoreQuestions) {
            Runtime.getRuntime().halt(0);
        }
    }

    private static void warmUp() throws IOException {
        if (CodeFiles.canCompile()) {
            SourceCompiler.compile(Map.of(Path.of("A.java"), """
                    import dev.polyband.*;
                    class A { SubbandProcessor hook = block -> block.scale(0, (float) Math.sqrt(block.frames())); }
                    """));
        }
        Audition.like(Optional.empty()).play(new EffectChain(Plugins.none()));
    }

    private Answer guarded(Question question) throws InterruptedException {
        step = "it";
        FutureTask<Map<String, byte[]>> work = new FutureTask<>(() -> answer(question));
        Thread worker = new Thread(work);
        worker.start();
        long start = System.nanoTime();
        long used = 0;
        long cpuBefore = 0;
        String stepBefore = step;
        while (true) {
            try {
                return new Answer(work.get(LOOK_MILLIS, TimeUnit.MILLISECONDS), null, /* stuck= */ false);
            } catch (ExecutionException e) {
                return new Answer(Map.of(), describe(Objects.requireNonNull(e.getCause())), /* stuck= */ false);
            } catch (TimeoutException stillAtIt) {
                Optional<String> line = Blame.line(worker.getStackTrace());
                long cpu = ManagementFactory.getThreadMXBean().getThreadCpuTime(worker.getId());
                boolean waits = worker.getState() != Thread.State.RUNNABLE;
                long more = waits ? TimeUnit.MILLISECONDS.toNanos(LOOK_MILLIS) : cpu - cpuBefore;
                used = !step.equals(stepBefore) ? 0 : line.isPresent() ? used + more : used;
                stepBefore = step;
                cpuBefore = cpu;
                if (used > STEP_NANOS || System.nanoTime() - start > MOST_NANOS) {
                    String place = line.map(at -> " at " + at).orElse("");
                    return new Answer(Map.of(), step + " does not return; it is stuck" + place, /* stuck= */ true);
                }
            }
        }
    }

    private String describe(Throwable thrown) {
        boolean refusal = thrown instanceof IllegalArgumentException || thrown instanceof IllegalStateException;
        return thrown instanceof IOException
                        || (refusal && Blame.line(thrown.getStackTrace()).isEmpty())
                ? String.valueOf(thrown.getMessage())
                : step + " throws " + Blame.describe(thrown);
    }

    private Map<String, byte[]> answer(Question question) throws IOException {
        if (question instanceof Load load) {
            code = PluginCode.load(Path.of(load.path));
            return code.classes;
        }
        Play play = (Play) question;
        PluginCode loaded = Objects.requireNonNull(code);
        for (String effect : play.effects) {
            play(loaded, effect, play.audition);
        }
        for (Plugin plugin : loaded.plugins()) {
            if (play.effects.stream().map(ChainText::name).noneMatch(plugin.name()::equals)) {
                try {
                    play(loaded, plugin.example(), play.audition);
                } catch (IllegalArgumentException refusal) {
                    // It may need what this stream lacks, and says so if it is added.
                }
            }
        }
        return Map.of();
    }

    private void play(PluginCode loaded, String effect, Audition audition) throws IOException {
        step = effect;
        Faults faults = audition.play(new EffectChain(Plugins.none().with(loaded)).add(effect));
        Throwable thrown = faults.firstException();
        if (thrown != null) {
            throw new IOException(effect + " throws " + Blame.describe(thrown));
        }
        if (faults.badBlocks() > 0) {
            step = "tracing " + effect;
            throw new IOException(effect + " gives NaN or infinity"
                    + BadValues.line(loaded, effect, audition)
                            .map(line -> " at " + line)
                            .orElse(""));
        }
    }
}
