package dev.polyband.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.design.internal.Vectors;
import dev.polyband.io.Banks;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link Inspection} states must be what tones meet in the running engine. */
class ToneSweepTest {
    private static final int BAND = 9;
    private static final int LENGTH = 8192;

    /** Returns a full-scale tone, its frequency in band widths. */
    private static float[] tone(Bank bank, double bands) {
        float[] tone = new float[LENGTH];
        for (int n = 0; n < LENGTH; n++) {
            tone[n] = (float) Math.sin(Math.PI * bands / bank.bandCount() * n);
        }
        return tone;
    }

    @ParameterizedTest
    @ValueSource(strings = {"live", "cosine-32"})
    void mutingABandAddsTheStatedSpuriousLevel(String preset) {
        Bank bank = Banks.preset(preset);
        Engine engine =
                new Engine(bank, StreamSettings.of(48_000, 1).withKernel(Kernel.SCALAR), block -> block.scale(BAND, 0));
        double worst = 0;
        for (double place = BAND - 4.005; place < BAND + 5; place += 0.02) {
            float[] in = tone(bank, place);
            float[] out = engine.render(in)[0];
            double[] steady =
                    IntStream.range(1024, LENGTH - 1024).mapToDouble(n -> in[n]).toArray();
            double[] heard = IntStream.range(1024, LENGTH - 1024)
                    .mapToDouble(n -> out[n])
                    .toArray();
            Vectors.addScaled(heard, -Vectors.dot(heard, steady) / Vectors.dot(steady, steady), steady);
            worst = Math.max(worst, Vectors.norm(heard) / Vectors.norm(steady));
        }
        assertThat(Vectors.db(worst)).isCloseTo(Inspection.of(bank).spuriousDb(), within(1.0));
    }

    @Test
    void aBandHearsTonesAtTheStatedLevels() {
        Bank bank = Banks.preset("live");
        JsonObject stated =
                JsonParser.parseString(Inspection.of(bank).toJson(48_000)).getAsJsonObject();
        double edge = stated.get("edge").getAsDouble() * bank.bandCount();
        double stopband = IntStream.range(0, 200)
                .mapToDouble(i -> levelDb(bank, edge + 0.02 * i))
                .max()
                .orElseThrow();
        assertThat(levelDb(bank, 0.5)).isCloseTo(stated.get("crossoverDb").getAsDouble(), within(0.1));
        assertThat(levelDb(bank, 1)).isCloseTo(stated.get("overlapDb").getAsDouble(), within(0.1));
        assertThat(stopband).isCloseTo(stated.get("stopbandDb").getAsDouble(), within(1.0));
    }

    /** Returns what the band reads of a tone that lies some band widths above its centre. */
    private static double levelDb(Bank bank, double offset) {
        Subbands block = bank.analyzer(
                        StreamSettings.of(48_000, 1).withMaxBlock(LENGTH).withKernel(Kernel.SCALAR))
                .analyze(new float[][] {tone(bank, BAND + 0.5 + offset)}, 0, LENGTH);
        float[] powers = new float[bank.bandCount()];
        double sum = 0;
        for (int frame = block.frames() - 200; frame < block.frames(); frame++) {
            block.powers(0, frame, powers);
            sum += powers[BAND];
        }
        return 10 * Math.log10(sum / 200);
    }
}
