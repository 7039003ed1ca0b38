package dev.polyband.plugin;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class PluginContractTest {
    private record Simple(Supplier<SubbandProcessor> processors) implements Plugin {
        @Override
        public String name() {
            return "simple";
        }

        @Override
        public String summary() {
            return "";
        }

        @Override
        public List<Parameter> parameters() {
            return List.of();
        }

        @Override
        public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
            return processors.get();
        }
    }

    private static void assertBreach(String rule, Supplier<SubbandProcessor> processors) {
        assertThatThrownBy(() -> PluginContract.check(new Simple(processors)))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(rule);
    }

    @Test
    void aSoundPluginPasses() {
        assertThatCode(() -> PluginContract.check(new Simple(() -> block -> block.scale(1, 0.5f))))
                .doesNotThrowAnyException();
    }

    @Test
    void eachBrokenRuleIsNamed() {
        assertBreach("block size", () -> block -> block.scale(0, 1f / block.frames()));
        assertBreach("NaN", () -> block -> block.scale(0, Float.NaN));
        assertBreach("throws", () -> block -> block.scale(-1, 1));
        assertBreach("from silence", () -> block -> {
            for (int i = 0; i < block.frames(); i++) {
                block.samples(0, 0).set(i, 1);
            }
        });
        assertBreach("after reset", () -> {
            AtomicInteger frames = new AtomicInteger();
            return block -> {
                for (int i = 0; i < block.frames(); i++) {
                    if (frames.getAndIncrement() < 100) {
                        block.samples(0, 0).set(i, 0);
                    }
                }
            };
        });
        AtomicReference<float[]> kept = new AtomicReference<>();
        assertBreach("allocates", () -> block -> kept.set(new float[block.frames()]));
    }
}
