package dev.polyband.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Await;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The messages come from liblo's oscsend, or are put together here by the specification. */
@Timeout(60)
class OscControlTest {
    private final Wobble wobble = new Wobble();
    private final EffectChain chain = wobble.chain("eq:100=-6,1k=0", "wobble", "gain");
    private final List<String> reasons = new CopyOnWriteArrayList<>();
    private final OscControl osc =
            OscControl.open(chain, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), reasons::add);
    private int sent;

    OscControlTest() throws IOException {}

    @AfterEach
    void close() {
        osc.close();
    }

    private void oscsend(String... messages) throws Exception {
        Needs.tools("oscsend");
        for (String message : messages) {
            List<String> command = new ArrayList<>(
                    List.of("oscsend", "127.0.0.1", String.valueOf(osc.address().getPort())));
            command.addAll(List.of(message.split(" ", -1)));
            assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
            await(1);
        }
    }

    private void send(byte[] packet) throws IOException {
        try (DatagramSocket socket = new DatagramSocket(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
            socket.send(new DatagramPacket(packet, packet.length, osc.address()));
        }
    }

    private void await(int messages) {
        sent += messages;
        Await.until("every message is accepted or dropped", () -> osc.accepted() + reasons.size() >= sent);
    }

    private static byte[] gain(float db) {
        return ByteBuffer.allocate(20)
                .put("/fx/3/db\0\0\0\0,f\0\0".getBytes(StandardCharsets.US_ASCII))
                .putFloat(db)
                .array();
    }

    private static byte[] bundle(byte[]... packets) {
        ByteBuffer bytes = ByteBuffer.allocate(8192)
                .put("#bundle\0".getBytes(StandardCharsets.US_ASCII))
                .putLong(1);
        for (byte[] packet : packets) {
            bytes.putInt(packet.length).put(packet);
        }
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    @Test
    void everyTypeOfValueSetsItsParameter() throws Exception {
        oscsend(
                "/fx/1/1000 f 4.5",
                "/fx/1/2.5k i -3",
                "/fx/1/bypass f 1",
                "/fx/2/depth f 0.99",
                "/fx/2/speed d 0.25",
                "/fx/2/stereo T",
                "/fx/2/shape i 1",
                "/fx/2/from s 3k",
                "/fx/2/mix S 50%",
                "/fx/gain/db h -12",
                "/mix f 0.5",
                "/bypass f 1");
        assertThat(reasons).isEmpty();
        assertThat(chain.effects())
                .containsExactly(
                        "eq:100=-6,1000=4.5,2500=-3,bypass=on",
                        "wobble:depth=0.99,speed=0.25,stereo=on,shape=square,from=3k,mix=50%",
                        "gain:db=-12");
        assertThat(chain.mix()).isEqualTo(0.5);
        assertThat(chain.isBypassed()).isTrue();
    }

    @Test
    void wrongMessagesAreCountedAndChangeNothing() throws Exception {
        List<String> before = chain.effects();
        String[] wrong = {
            "/fx/0/db f 1",
            "/fx/4/db f 1",
            "/fx/3/loud f 1",
            "/fx/3/db f 9999",
            "/fx/3/db f nan",
            "/fx/3/db ff 1 2",
            "/fx/3/db",
            "/fx/3/db N",
            "/fx/1/1x f 1",
            "/bypass s ",
            "/quit i 1",
            "/fx/2/table s x",
            "/fx/2/script s x",
            "/fx/2/script i 1",
            "/fx/2/depth s 0.1,table=x"
        };
        oscsend(wrong);
        assertThat(osc.dropped()).isEqualTo(wrong.length);
        assertThat(chain.effects()).isEqualTo(before);
        assertThat(wobble.texts).isEmpty();
    }

    @Test
    void damagedPacketsNeverEndIt() throws Exception {
        byte[] good = bundle(bundle(gain(-1)));
        for (int length = 0; length < gain(0).length; length++) {
            send(Arrays.copyOf(gain(-1), length));
            await(1);
        }
        send(new byte[9000]);
        await(1);
        assertThat(osc.dropped()).isEqualTo(sent);
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            byte[] damaged = good.clone();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            send(damaged);
            await(1);
        }
        send(gain(-7));
        Await.until("a good message still acts", () -> chain.effects().get(2).equals("gain:db=-7"));
    }

    @Test
    void aBundleLosesOnlyTheMessagesThatCannotBeRead() throws Exception {
        byte[][] wrong = Stream.of(
                        "/fx/3/db\0\0\0\0,Q\0\0\0\0\0\0",
                        "/fx/*/db\0\0\0\0,i\0\0\0\0\0\0",
                        "/fx/3/db\0\0\0\0,b\0\0\177\177\177\177",
                        "/fx/3 db\0\0\0\0,i\0\0\0\0\0\0",
                        "/fx/3/db\0\0\0\0,f\0\0",
                        "junk")
                .map(text -> text.getBytes(StandardCharsets.US_ASCII))
                .toArray(byte[][]::new);
        send(bundle("/bypass\0,T\0\0".getBytes(StandardCharsets.US_ASCII), bundle(wrong), gain(-5)));
        await(wrong.length + 2);
        assertThat(chain.isBypassed()).isTrue();
        assertThat(chain.effects().get(2)).isEqualTo("gain:db=-5");
        assertThat(reasons).hasSize(wrong.length).contains("/fx/*/db: an address takes no wildcards");
    }

    @Test
    void bothLoopbackAddressesAreHeard() throws Exception {
        InetAddress six = Loopbacks.SIX;
        assumeTrue(NetworkInterface.getByInetAddress(six) != null, "the machine has IPv6");
        try (DatagramSocket socket = new DatagramSocket(new InetSocketAddress(six, 0))) {
            socket.send(new DatagramPacket(
                    gain(-4), gain(-4).length, six, osc.address().getPort()));
        }
        await(1);
        assertThat(chain.effects().get(2)).isEqualTo("gain:db=-4");
    }

    @Test
    void aBurstEndsAtItsLastGoodValue() throws Exception {
        byte[][] sweep = new byte[300][];
        Arrays.setAll(sweep, i -> gain(i % 100 == 99 ? 9999 : -i / 10f));
        send(bundle(sweep));
        await(sweep.length);
        assertThat(chain.effects().get(2)).isEqualTo("gain:db=-29.8");
        assertThat(osc.dropped()).isEqualTo(3);
    }
}
