package dev.polyband.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.polyband.plugin.EffectChain;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.NetworkInterface;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the panel's server takes, and what it refuses. */
class ServerTest {
    private static final byte[] BYPASS = "{\"op\":\"bypass\",\"value\":\"on\"}".getBytes(StandardCharsets.UTF_8);

    private final Wobble wobble = new Wobble();
    private final EffectChain chain = wobble.chain("eq:100=0,1k=0", "wobble");
    private final List<String> before = chain.effects();
    private final Feed feed = new Feed();
    private final Server server =
            new Server(0, new Routes(new RemoteChain(chain), List.of(), new OutputLoudness(), feed));
    private final Client client = new Client(server.address());

    ServerTest() throws IOException {}

    @AfterEach
    void close() {
        feed.close();
        server.close();
    }

    private long id(int index) {
        return chain.slots().get(index).id();
    }

    @Test
    void thePageComesFromTheJarAndMayLoadNothingElse() throws IOException {
        assertThat(server.address().toString()).matches("http://127\\.0\\.0\\.1:\\d+/[0-9a-f]{32}/");
        assertThat(client.get("").body()).contains("<title>Polyband");
        assertThat(client.get("main.js").head()).contains("text/javascript", "default-src 'none'");
        for (String name : List.of("../Panel.class", "..%2fpage%2fmain.js", "../page/main.js", "js", "nothing.js")) {
            assertThat(client.get(name).status()).as(name).isEqualTo(404);
        }
    }

    @Test
    void nothingIsToldOrChangedWithoutTheToken() throws IOException {
        String token = server.address().getPath();
        for (String path : List.of("/", "/" + "0".repeat(32) + "/", token.substring(0, 32) + "/", "/x" + token)) {
            for (String request : List.of("GET " + path, "GET " + path + "feed", "POST " + path + "change")) {
                Client.Answer answer = client.ask(request, client.host(), BYPASS);
                assertThat(answer.status()).as(request).isEqualTo(403);
                assertThat(answer.head() + answer.body()).doesNotContain(token);
            }
        }
        assertThat(chain.isBypassed()).isFalse();
    }

    @Test
    void aForeignHostOrOriginIsRefusedEvenWithTheToken() throws IOException {
        int port = server.address().getPort();
        String request = "POST " + server.address().getPath() + "change";
        for (String headers : List.of(
                "",
                "Host: site.example:" + port + "\r\n",
                "Host: 127.0.0.1.site.example:" + port + "\r\n",
                client.host() + "Host: site.example\r\n",
                client.host() + "Origin: http://site.example\r\n",
                client.host() + "Origin: null\r\n",
                client.host() + "Origin: http://127.0.0.1:" + (port + 1) + "\r\n")) {
            assertThat(client.ask(request, headers, BYPASS).status())
                    .as(headers)
                    .isEqualTo(403);
        }
        assertThat(chain.isBypassed()).isFalse();
        String own = "Host: localhost:" + port + "\r\nOrigin: http://localhost:" + port + "\r\n";
        assertThat(client.ask(request, own, BYPASS).status()).isEqualTo(204);
        assertThat(chain.isBypassed()).isTrue();
    }

    @Test
    void bothLoopbackAddressesAreServed() throws IOException {
        assumeTrue(NetworkInterface.getByInetAddress(Loopbacks.SIX) != null, "the machine has IPv6");
        Client six = new Client(URI.create(server.address().toString().replace("127.0.0.1", "[::1]")));
        assertThat(six.get("").status()).isEqualTo(200);
    }

    @Test
    void changesFindTheirEffectWhereverItHasMoved() throws IOException {
        long eq = id(0);
        client.change("{'op':'add','name':'gain'}");
        client.change("{'op':'move','id':" + eq + ",'to':3}");
        client.change("{'op':'set','id':" + eq + ",'values':{'200':'-3','2k':4,'mix':'50%'}}");
        client.change("{'op':'remove','id':" + id(0) + "}");
        client.change("{'op':'mix','value':0.25}");
        assertThat(client.get("chain").body().lines().skip(1))
                .containsExactly("gain", "eq:200=-3,2000=4,mix=50%", "mix 0.25");
    }

    @Test
    void noSpellingOfAFileOrATextReachesAPlugin() throws IOException {
        for (String setting : List.of(
                "script=x",
                "table=x",
                "TABLE=x",
                " table =x",
                "\"table\"=x",
                "ta\u200bble=x",
                "\uff54able=x",
                "table\uff1dx",
                "depth=0.1,table=x",
                "depth=0.1\uff0ctable=x",
                "depth=0.1\uff0ctable\uff1dx")) {
            String[] pair = (setting.replace("\"", "\\\"") + (setting.contains("=") ? "" : "=x")).split("=", 2);
            String change = "{'op':'set','id':" + id(1) + ",'values':{'" + pair[0] + "':'" + pair[1] + "'}}";
            assertThat(client.change(change).status()).as(change).isEqualTo(400);
            for (String form : List.of("wobble:%s", "gain\n\"wobble\uff1a%s\"", "--fx WOBBLE:%s # comment")) {
                byte[] file = form.replace("%s", setting).getBytes(StandardCharsets.UTF_16);
                assertThat(client.post("chain", file).status()).as(setting).isEqualTo(400);
            }
        }
        assertThat(client.change("{'op':'add','name':'wobble:table=x'}").status())
                .isEqualTo(400);
        assertThat(client.change("{'op':'shipped','name':'../chains/voice'}").status())
                .isEqualTo(400);
        assertThat(wobble.texts).isEmpty();
        assertThat(chain.effects()).isEqualTo(before);
    }

    @Test
    void aWrongChangeGetsOneLineAndChangesNothing() throws IOException {
        for (String change : List.of(
                "",
                "{",
                "[]",
                "[".repeat(30_000),
                "{'op':'dance'}",
                "{'op':'remove','id':999}",
                "{'op':'remove','id':[1]}",
                "{'op':'move','id':" + id(0) + ",'to':99999999999}",
                "{'op':'mix','value':'NaN'}",
                "{'op':'set','id':" + id(1) + ",'values':{'speed':'99'}}",
                "{'op':'set','id':" + id(1) + ",'values':{'speed':null}}")) {
            Client.Answer answer = client.change(change);
            assertThat(answer.status()).as(change).isEqualTo(400);
            assertThat(answer.body()).hasLineCount(1);
        }
        assertThat(client.post("chain", new byte[65_537]).status()).isEqualTo(413);
        assertThat(chain.effects()).isEqualTo(before);
    }

    @Test
    void theRateIsLimitedAndRecovers() {
        RateLimit limit = new RateLimit(200, 0);
        int granted = 0;
        for (long millis = 0; millis < 3000; millis++) {
            granted += limit.allows(millis * 1_000_000) ? 1 : 0;
        }
        assertThat(granted).isBetween(798, 800);
        assertThat(limit.allows(3_010_000_000L)).isTrue();
    }

    @Test
    void aPortInUseIsToldInOneLine(@TempDir Path folder) {
        assertThatThrownBy(() -> new Panel(chain, server.address().getPort(), folder))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("name another port");
    }

    @Test
    @Tag("slow")
    void aStalledPageHoldsNothingUpAndIsDropped() throws Exception {
        try (Socket stalled = client.openFeed();
                Socket unfinished = client.send("GET / HTTP/1.1\r\nHo");
                Socket reading = client.openFeed()) {
            BufferedReader lines =
                    new BufferedReader(new InputStreamReader(reading.getInputStream(), StandardCharsets.UTF_8));
            // Far more than the stalled page's buffers hold.
            for (int frame = 0; frame < 200; frame++) {
                feed.put(Feed.Kind.FRAME, "frame " + frame + "\n" + " ".repeat(100_000));
                while (!lines.readLine().equals("frame " + frame)) {}
            }
            assertThat(client.post("change", BYPASS).status()).isEqualTo(204);
            assertThat(unfinished.getInputStream().read()).isEqualTo(-1);
            while (feed.viewers() > 1) {
                lines.readLine();
            }
            assertThat(stalled.getInputStream().transferTo(OutputStream.nullOutputStream()))
                    .isLessThan(200 * 100_000);
        }
    }
}
