package dev.polyband.panel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import org.junit.jupiter.api.Test;

class EffectGainsTest {
    @Test
    void aCompressorsLowOctavesAreShownApart() {
        Bank bank = Banks.preset("live");
        StreamSettings settings = StreamSettings.of(48_000, 1).withKernel(Kernel.SCALAR);
        EffectChain chain = EffectChain.of("compress:threshold=-30");
        float[] bass = new float[24_000];
        for (int n = 0; n < bass.length; n++) {
            bass[n] = (float) (0.5 * Math.sin(2 * Math.PI * 60 * n / 48_000));
        }
        new Engine(bank, settings, chain).process(bass);

        EffectGains gains =
                new EffectGains(chain.slots().get(0), bank.analyzer(settings).layout());
        assertThat(gains.groups)
                .filteredOn(group -> gains.changeDb(group) < -6)
                .isNotEmpty()
                .allMatch(group -> group.highHz() < 100);
    }
}
