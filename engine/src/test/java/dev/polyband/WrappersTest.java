package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A hook in a chain is heard, and asked, as it is by itself. */
class WrappersTest {
    private static final class Telling implements SubbandProcessor {
        final List<Long> rewoundAt = new ArrayList<>();
        long heard;

        @Override
        public void process(Subbands block) {
            heard = block.audioPosition() + block.audioLength();
        }

        @Override
        public void rewind() {
            rewoundAt.add(heard);
        }

        @Override
        public double previewSeconds() {
            return 0.25;
        }

        @Override
        public double gainDb(double hz) {
            return -hz / 100;
        }

        @Override
        public boolean shiftsPhase() {
            return true;
        }

        @Override
        public double holdSeconds() {
            return 3;
        }

        @Override
        public double bandWidthHz() {
            return 77;
        }

        @Override
        public List<String> findings() {
            return List.of("found");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void allThatAHookTellsIsPassedOn(boolean named) {
        Telling hook = new Telling();
        SubbandProcessor chain = named ? EffectChain.of().add("own", hook) : SubbandProcessor.chain(List.of(hook));
        new Engine(Banks.preset("live"), StreamSettings.of(8192, 1).withOffline(true), chain).render(new float[9000]);

        assertThat(hook.rewoundAt).containsExactly(2048L);
        assertThat(chain.gainDb(600)).isCloseTo(-6, within(1e-9));
        assertThat(chain.shiftsPhase()).isTrue();
        assertThat(chain.holdSeconds()).isEqualTo(3);
        assertThat(chain.bandWidthHz()).isEqualTo(77);
        assertThat(chain.findings()).singleElement().asString().endsWith("found");
    }
}
