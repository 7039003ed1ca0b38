package dev.polyband.panel;

import static org.assertj.core.api.Assertions.assertThat;

import com.illposed.osc.OSCMessage;
import dev.polyband.plugin.EffectChain;
import java.util.List;
import org.junit.jupiter.api.Test;

class RemoteChannelTest {
    @Test
    void oscSetsAChannelByNumberOrByWordsAndThePageIsToldIt() {
        EffectChain chain = EffectChain.of("gain:db=-3", "limit");
        OscAddresses addresses = new OscAddresses(chain);
        addresses.apply(new OSCMessage("/fx/1/channel", List.of(2f)));
        addresses.apply(new OSCMessage("/fx/limit/channel", List.of("left+lfe")));

        assertThat(chain.effects()).containsExactly("gain:db=-3,channel=2", "limit:channel=left+lfe");
        assertThat(Messages.effect(chain.slots().get(1)).get("values").toString())
                .contains("\"channel\":\"left+lfe\"")
                .doesNotContain("from");
    }
}
