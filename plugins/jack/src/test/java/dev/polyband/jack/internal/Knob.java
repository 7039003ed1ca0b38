package dev.polyband.jack.internal;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import dev.polyband.Kernel;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.internal.Allocations;
import dev.polyband.io.Banks;
import dev.polyband.live.LiveJob;
import dev.polyband.live.LiveSession;
import dev.polyband.live.Midi;
import dev.polyband.plugin.EffectChain;
import dev.polyband.spi.MidiPort;
import dev.polyband.testing.Await;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;

/** A client that plays a level into a run, turns that down by MIDI, and listens. It counts frames, so load cannot sway it. */
public final class Knob implements JackLibrary.JackProcessCallback {
    private static final float LEVEL = 0.5f;

    private final Client client = Client.open("knob");
    private final JackLibrary._jack_port midi = client.register("turns", Client.MIDI, Client.SOURCE);
    private final JackLibrary._jack_port out = client.register("plays", Client.SOURCE);
    private final JackLibrary._jack_port in = client.register("hears", Client.SINK);
    private final Function clear = Function.getFunction("jack", "jack_midi_clear_buffer");
    private final Function write = Function.getFunction("jack", "jack_midi_event_write");

    private enum Doing {
        RESTING,
        MUTING,
        WAITING,
        TWIDDLING,
        LEAVING
    }

    private volatile Doing doing = Doing.RESTING;
    private volatile float heard;
    private long waited;
    private final AtomicLong moves = new AtomicLong();

    /** Counts what the thread that calls it has allocated. */
    private static final class Garbage implements SubbandProcessor {
        volatile long bytes;

        @Override
        public void process(Subbands block) {
            bytes = Allocations.ofThisThread();
        }
    }

    private Knob() throws Exception {}

    @Override
    public int invoke(int frames) {
        Pointer events = new DirectCalls.Buffer().of(midi, frames);
        clear.invokeVoid(new Object[] {events});
        float[] audio = new float[frames];
        Arrays.fill(audio, LEVEL);
        new DirectCalls.Buffer().of(out, frames).write(0, audio, 0, frames);
        new DirectCalls.Buffer().of(in, frames).read(0, audio, 0, frames);
        heard = audio[frames - 1];
        if (doing == Doing.MUTING) {
            send(events, 0);
            doing = Doing.WAITING;
        }
        for (int n = 0; n < frames && doing == Doing.WAITING; n++) {
            waited += 1;
            doing = Math.abs(audio[n]) < LEVEL / 100 ? Doing.RESTING : doing;
        }
        for (int n = 0; n < frames && doing == Doing.TWIDDLING; n += 48) {
            send(events, (int) (moves.getAndIncrement() % 128));
        }
        return doing == Doing.LEAVING ? 1 : 0;
    }

    private void send(Pointer events, int position) {
        write.invokeInt(new Object[] {events, 0, new byte[] {(byte) 0xB0, 7, (byte) position}, 3L});
    }

    /** Prints how much later than the engine's latency a mute is complete, and then whether a stream of moves made garbage. */
    public static void measure() throws Exception {
        Knob knob = new Knob();
        knob.client.jack.jack_set_process_callback(knob.client.handle, knob, null);
        knob.client.jack.jack_activate(knob.client.handle);
        EffectChain chain = EffectChain.of().add("mute", block -> {
            for (int band = 0; band < block.bandCount(); band++) {
                block.scale(band, 0);
            }
        });
        chain.set("mute:mix=0,mix.cc=7:1..0");
        Garbage ofAudio = new Garbage();
        Garbage ofMidi = new Garbage();
        LiveJob job = new LiveJob()
                .backend("jack")
                .kernel(Kernel.SCALAR)
                .channels(1)
                .add(chain)
                .add(ofAudio);
        try (MidiPort port = Midi.open("jack", "polyband", "turns", (status, first, second) -> {
                    chain.receiveMidi(status, first, second);
                    ofMidi.process(null);
                });
                LiveSession session = job.input("plays").output("hears").start()) {
            System.out.println(port.description());
            Await.until("the level comes back", () -> knob.heard > 0.99 * LEVEL);
            knob.doing = Doing.MUTING;
            Await.until("it is muted", () -> knob.doing == Doing.RESTING);
            System.out.println(knob.waited - Banks.preset("live").delaySamples());
            knob.doing = Doing.TWIDDLING;
            Await.until("a thousand moves leave no garbage", () -> {
                long before = ofAudio.bytes + ofMidi.bytes;
                long last = knob.moves.get() + 1000;
                Await.until("they are made", () -> knob.moves.get() >= last);
                return ofAudio.bytes + ofMidi.bytes == before;
            });
            System.out.println(session.faults().total() + " faults, no garbage");
        }
        knob.client.closeOrGiveUp(() -> {
            knob.doing = Doing.LEAVING;
            Await.until("it has left", () -> knob.client.connections(knob.in).isEmpty());
        });
    }
}
