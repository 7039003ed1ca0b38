package dev.polyband.jack;

import com.sun.jna.CallbackThreadInitializer;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.ptr.IntByReference;
import dev.polyband.Encoding;
import dev.polyband.Kernel;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import dev.polyband.live.LiveJob;
import dev.polyband.live.LiveSession;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Await;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;
import org.jaudiolibs.jnajack.lowlevel.JackLibraryDirect;

/** Runs in which the server, or the chain, changes. They share one JVM and one server, and print what came of them. */
final class ServerEvents {
    private static final int RATE = 48_000;

    private final Path folder;
    private final AtomicLong periods = new AtomicLong();
    private final JackLibrary.JackProcessCallback counter = new JackLibrary.JackProcessCallback() {
        @Override
        public int invoke(int frames) {
            periods.incrementAndGet();
            return 0;
        }
    };

    ServerEvents(Path folder) {
        this.folder = folder;
    }

    private LiveJob job() {
        return new LiveJob().backend("jack").kernel(Kernel.SCALAR).record(folder.resolve("out.wav"));
    }

    private Path steady(int channels, int frames) throws IOException {
        Path file = folder.resolve("in.wav");
        float[][] audio = new float[channels][frames];
        Arrays.fill(audio[channels > 2 ? 2 : 0], 0.5f);
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(RATE, channels, Encoding.S16))) {
            writer.write(audio, 0, frames);
            writer.commit();
        }
        return file;
    }

    private float[] recorded() throws IOException {
        try (AudioReader reader = AudioReader.open(folder.resolve("out.wav"))) {
            return reader.readAll()[0];
        }
    }

    private static String shell(String command) throws IOException {
        Process process = new ProcessBuilder("sh", "-c", command).start();
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .replaceAll("\\s+", " ")
                .strip();
    }

    /** Waits until the editor has been given so many more periods. */
    private void awaitPeriods(int count) {
        long last = periods.get() + count;
        Await.until("the server runs", () -> periods.get() >= last);
    }

    /** Does something while another client, which listens to Polyband as an exporting editor would, has the server freewheel. */
    private void freewheeling(Callable<?> meanwhile) throws Exception {
        JackLibraryDirect jack = new JackLibraryDirect();
        JackLibrary._jack_client editor = jack.jack_client_open("editor", 0, new IntByReference());
        NativeLong sink = new NativeLong(JackLibrary.JackPortFlags.JackPortIsInput);
        jack.jack_port_register(editor, "in", JackLibrary.JACK_DEFAULT_AUDIO_TYPE, sink, new NativeLong(0));
        Native.setCallbackThreadInitializer(counter, new CallbackThreadInitializer(true, false, "editor"));
        jack.jack_set_process_callback(editor, counter, null);
        jack.jack_activate(editor);
        jack.jack_connect(editor, "polyband:out_1", "editor:in");
        jack.jack_set_freewheel(editor, 1);
        meanwhile.call();
        jack.jack_set_freewheel(editor, 0);
        jack.jack_client_close(editor);
    }

    void freewheelAFile() throws Exception {
        try (LiveSession session = job().play(steady(1, 15 * RATE)).start()) {
            freewheeling(() -> {
                Await.until("the file is through", () -> session.stats().frames() > 15 * RATE);
                return null;
            });
            session.await();
        }
        float[] out = recorded();
        long gaps = IntStream.range(1000, 15 * RATE).filter(n -> out[n] < 0.49).count();
        System.out.println("file: " + (out.length - 15 * RATE) + " more frames, " + gaps + " silent");
    }

    void freewheelTheHardware() throws Exception {
        try (LiveSession session = job().start()) {
            freewheeling(() -> {
                Await.until("there is a warning", () -> !session.warnings().isEmpty());
                awaitPeriods(10);
                long before = session.stats().frames();
                awaitPeriods(500);
                System.out.println(
                        "hardware: " + (session.stats().frames() - before) + " frames; " + session.warnings());
                return null;
            });
            long frames = session.stats().frames();
            Await.until(
                    "the run resumes",
                    () -> session.stats().frames() > frames
                            && session.warnings().isEmpty());
            System.out.println(
                    "resumed: " + (session.isRunning() && session.stats().frames() > frames));
        }
    }

    void changeTheLatency() throws Exception {
        EffectChain chain = EffectChain.of();
        try (LiveSession session = job().input("none").add(chain).start()) {
            chain.add("late", new SubbandProcessor() {
                private int step;

                @Override
                public void prepare(SubbandLayout layout) {
                    step = layout.latencyStep();
                }

                @Override
                public void process(Subbands block) {}

                @Override
                public int latencySamples() {
                    return 960 / step * step;
                }
            });
            String listing = "jack_lsp -l polyband:out_1 | grep 'capture latency'";
            Await.until("the new latency is listed", () -> shell(listing).contains("1199"));
            System.out.println("latency: " + session.stats().latencyFrames() + ", " + shell(listing));
        }
    }

    void playSurround() throws Exception {
        try (LiveSession session = job().output("system").loop(steady(6, RATE)).start()) {
            System.out.println("surround: " + session.format() + ", " + shell("jack_lsp -c polyband:out"));
        }
    }

    void captureSurround() throws Exception {
        LiveJob job =
                new LiveJob().backend("jack").kernel(Kernel.SCALAR).channels(6).onWarning(System.out::println);
        try (LiveSession session = job.output("system").start()) {
            System.out.println("captured: " + session.format());
        }
    }

    /** Only PipeWire can. */
    void changeTheRate() throws Exception {
        LiveSession session = job().start();
        try (session) {
            Await.until("the run has begun", () -> session.stats().frames() > 0);
            shell("pw-metadata -n settings 0 clock.force-rate 44100");
            Await.until("the run has ended", () -> !session.isRunning());
        }
        try {
            session.await();
        } catch (IOException e) {
            System.out.println(e.getMessage() + "; whole: "
                    + (recorded().length == session.stats().frames()));
        }
    }
}
