package dev.polyband.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SettledWarningsTest {
    @Test
    void aWarningIsToldOnceWhileItHoldsAndAgainWhenItReturns() {
        List<String> told = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        EffectChain chain = EffectChain.of().add("allpass", new SubbandProcessor() {
            @Override
            public void process(Subbands block) {}

            @Override
            public boolean shiftsPhase() {
                return true;
            }
        });
        SettledWarnings warnings = new SettledWarnings(chain, told::add, notes::add);
        new Engine(Banks.preset("live"), StreamSettings.of(48_000, 1), chain.onWarning(warnings)).reset();
        warnings.startHolding();

        for (double mix : new double[] {0.5, 0.6}) {
            chain.setMix(mix);
            warnings.flush();
            assertThat(told).hasSize(1);
        }
        assertThat(notes).isEmpty();
        chain.setMix(1);
        warnings.tick();
        assertThat(notes).singleElement().asString().startsWith("resolved: allpass: it shifts the phase");
        chain.setMix(0.5);
        warnings.flush();
        assertThat(told).hasSize(2);
    }
}
