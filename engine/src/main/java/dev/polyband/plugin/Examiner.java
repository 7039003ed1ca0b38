package dev.polyband.plugin;

import dev.polyband.internal.stream.Layout;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Has code compiled and tried by an {@link Examination} in another JVM. There an endless loop can be ended, and neither the
 * compiler's garbage nor its work for the JIT compiler comes near the audio. One thread asks, and any may close it.
 */
final class Examiner implements AutoCloseable {
    private @Nullable Process process;
    private boolean closed;

    /** Starts the JVM, which warms its compiler up meanwhile. */
    void getReady() {
        try {
            running();
        } catch (IOException e) {
            // The first save meets this again, and tells it.
        }
    }

    /** Returns the classes at a path, once their plugins have been seen to load. */
    Map<String, byte[]> load(Path path) throws IOException {
        return ask(new Examination.Load(path.toString()));
    }

    /** Plays these effects of the code that was loaded last, and the examples of its others, on a stream like the given one. */
    void play(List<String> effects, Optional<Layout> stream) throws IOException {
        ask(new Examination.Play(effects, Audition.like(stream)));
    }

    private Map<String, byte[]> ask(Examination.Question question) throws IOException {
        Process asked = running();
        Examination.Answer answer;
        try {
            ObjectOutputStream out = new ObjectOutputStream(asked.getOutputStream());
            out.writeObject(question);
            out.flush();
            answer = (Examination.Answer)
                    new ObjectInputStream(new BufferedInputStream(asked.getInputStream())).readObject();
        } catch (IOException | ClassNotFoundException e) {
            answer = new Examination.Answer(Map.of(), "it ends the JVM that checks it", /* stuck= */ true);
        }
        if (answer.stuck()) {
            asked.destroyForcibly().onExit().join();
            getReady();
        }
        if (answer.mistake() != null) {
            throw new IOException(answer.mistake());
        }
        return answer.classes();
    }

    private synchronized Process running() throws IOException {
        if (closed) {
            throw new IOException("the watch has ended");
        }
        if (process == null || !process.isAlive()) {
            ProcessBuilder builder = new ProcessBuilder(command()).redirectError(ProcessBuilder.Redirect.DISCARD);
            // They might name another collector, or print among the answers.
            builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
            process = builder.start();
        }
        return process;
    }

    /** The quick compiler alone takes least from the audio, and its loops can always be looked into. */
    private static List<String> command() throws IOException {
        List<String> words = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Xms32m",
                "-Xmx" + (Runtime.getRuntime().maxMemory() >> 20) + "m",
                "-Xlog:disable",
                "-XX:+DisplayVMOutputToStderr"));
        if (Examiner.class.getModule().isNamed()) {
            words.addAll(List.of("-p", System.getProperty("jdk.module.path", ""), "--add-modules=ALL-MODULE-PATH"));
        }
        words.addAll(List.of("-cp", SourceCompiler.classPath(), Examination.class.getName()));
        return words;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (process != null) {
            process.destroyForcibly();
        }
    }
}
