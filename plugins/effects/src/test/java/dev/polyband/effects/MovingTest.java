package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import dev.polyband.internal.Allocations;
import dev.polyband.io.Banks;
import dev.polyband.plugin.Control;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Await;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Numbers that are set while their processor runs on. */
class MovingTest {
    private static Object processor(EffectChain chain) {
        return chain.parts().get(0).parts().get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            live      | gain:db=0           | gain:db=-20
            cosine-32 | gain:db=0,from=100  | gain:db=-20
            live      | gain:db=-20,mix=0.1 | gain:mix=1
            cosine-32 | gain:db=-20,mix=0.1 | gain:mix=1
            """)
    void aTypedChangeKeepsTheProcessorAndIsCompleteWithin20Ms(String preset, String effect, String change) {
        EffectChain chain = EffectChain.of(effect);
        Engine engine = Rig.engine(preset, 1, chain);
        Object before = processor(chain);
        float[][] audio = {Rig.tone(4000, 0, 1)};
        engine.process(audio, audio, 0, 24_000);
        chain.apply(change);
        engine.process(audio, audio, 24_000, 24_000);

        double from = 0.52 + (double) engine.latencySamples() / Rig.RATE;
        assertThat(processor(chain)).isSameAs(before).isInstanceOf(SubbandProcessor.class);
        assertThat(Rig.toneDb(audio[0], 4000, from, from + 0.002)).isCloseTo(-20, within(0.05));
    }

    @ParameterizedTest
    @CsvSource({
        "gain, db, -30, 0",
        "gain, mix, 0, 1",
        "delay, mix, 0, 1",
        "limit, ceiling, -30, -9",
        "limit, release, 1, 200",
        "pitch, semitones, -1, 5"
    })
    void aThousandMovesASecondAllocateNothing(String effect, String key, double low, double high) {
        EffectChain chain = EffectChain.of(effect);
        Engine engine = new Engine(
                Banks.preset(effect.equals("pitch") ? Banks.presetNameFor(Rig.RATE, 20) : "live"),
                StreamSettings.of(Rig.RATE, 1).withKernel(Kernel.SCALAR),
                chain);
        Control control = chain.control(effect, key);
        Object before = processor(chain);
        float[][] tone = {Rig.tone(1000, -6, 0.001)};
        float[][] out = new float[1][48];
        Await.until("a second passes without garbage", () -> {
            long bytes = Allocations.ofThisThread();
            for (int move = 1; move <= 1000; move++) {
                control.set(low + (high - low) * move / 1000);
                engine.process(tone, out, 0, 48);
            }
            return Allocations.ofThisThread() == bytes;
        });

        assertThat(chain.slots().get(0).settings().number(key)).isEqualTo(high);
        assertThat(processor(chain)).isSameAs(before);
    }

    @Test
    void theLatestOfControlTextAndAutomationCounts() {
        EffectChain chain = EffectChain.of("gain:db=0@0s/-60@60s", "gain");
        Engine engine = Rig.engine("live", 1, chain);
        Control db = chain.control("#1", "db");
        List<Runnable> changes = List.of(
                () -> db.set(-10),
                () -> chain.set("gain:db=-20"),
                () -> db.set(-10),
                () -> chain.move("#1", 2),
                () -> db.set(-30),
                () -> chain.set("#2:db=-5@0s/-6@1s"),
                () -> chain.remove("#2"),
                () -> db.set(-40));
        List<Long> heard = new ArrayList<>();
        for (Runnable change : changes) {
            change.run();
            float[] audio = Rig.tone(1000, 0, 0.25);
            engine.process(audio);
            heard.add(Math.round(Rig.toneDb(audio, 1000, 0.2, 0.25)));
        }

        assertThat(heard).containsExactly(-10L, -20L, -10L, -10L, -30L, -6L, 0L, 0L);
    }

    @Test
    void aResetGoesToTheSetValueAtOnce() {
        EffectChain chain = EffectChain.of("gain");
        Engine engine = Rig.engine("live", 1, chain);
        float[] noise = Rig.noise(-10, 0.1, 1);
        engine.process(noise.clone());
        chain.control("gain", "db").set(-12);

        assertThat(engine.render(noise)[0]).isEqualTo(Rig.render("live", "gain:db=-12", noise));
    }

    @Test
    void aControlOfANumberThatCannotMoveChangesItInTheBackground() {
        List<String> warnings = new CopyOnWriteArrayList<>();
        EffectChain chain = EffectChain.of("eq:1k=0,to=8k").onWarning(warnings::add);
        Engine engine = Rig.engine("live", 1, chain);
        chain.control("eq", "1 kHz").set(-1000);
        Await.until("it is heard", () -> {
            float[] audio = Rig.tone(1000, 0, 0.1);
            engine.process(audio);
            return Rig.toneDb(audio, 1000, 0.05, 0.1) < -40;
        });
        chain.control("eq", "from").set(9000);
        Await.until("the refusal is told", () -> warnings.toString().contains("from must be less than to"));

        assertThat(chain.effects()).containsExactly("eq:1000=-120,to=8k");
        assertThatThrownBy(() -> chain.control("eq", "file")).hasMessageContaining("not a number");
        assertThatThrownBy(() -> chain.control("eq", "mix").set(Double.NaN)).hasMessageContaining("NaN");
    }
}
