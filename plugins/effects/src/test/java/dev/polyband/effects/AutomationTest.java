package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.InBandFilter;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.internal.Allocations;
import dev.polyband.io.Banks;
import dev.polyband.io.internal.render.Rendering;
import dev.polyband.io.internal.render.TailLength;
import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Await;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Numbers that are values at times. */
class AutomationTest {
    private static final StreamSettings MONO = StreamSettings.of(Rig.RATE, 1).withKernel(Kernel.SCALAR);

    private static EffectChain chain(String lines) {
        EffectChain chain = EffectChain.of();
        for (String line : lines.split(" *; *", -1)) {
            chain.apply(line.startsWith("mix") ? line : "+" + line);
        }
        return chain;
    }

    /** As a file job does it. It chooses the banks where the preset is null. */
    private static float[] job(String preset, float[] input, SubbandProcessor... processors) throws IOException {
        try (Rendering job = new Rendering(preset == null ? null : Banks.preset(preset), MONO, List.of(processors))) {
            return job.run(new float[][] {input}, new float[0][], new TailLength.Fixed(0))[0];
        }
    }

    private static void assertFollows(float[] out, double hz, DoubleUnaryOperator wantedDb) {
        for (double t = 0.1; t < 0.9; t += 0.01) {
            boolean nearACorner = Math.abs(t - 0.25) < 0.03 || Math.abs(t - 0.75) < 0.03;
            if (!nearACorner) {
                assertThat(Rig.toneDb(out, hz, t - 0.001, t + 0.001))
                        .as("at %.2f s", t)
                        .isCloseTo(wantedDb.applyAsDouble(Math.max(0, Math.min(1, 2 * t - 0.5))), within(0.1));
            }
        }
    }

    /** The fade is so steep that 2 ms of error in time are 0.1 dB. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                      | gain:db=LINE
            live      | gain:db=LINE
            default   | gain:db=LINE; limit:ceiling=6,lookahead=30
            cosine-32 | gain:db=LINE
            live      | compress:ratio=1,lookahead=40; gain:db=LINE
                      | gain:db=-9,to=100,channel=1; gain:db=LINE; denoise:floor=0
                      | denoise:floor=0; gain:db=-9,to=100; gain:db=LINE
            live      | gain:db=LINE,from=1k
                      | eq:100=0,2k=LINE,8k=LINE
            live      | eq:100=0,2k=LINE,8k=LINE,phase=linear
            live      | compress:ratio=1,makeup=LINE,lookahead=40
            """)
    void aFadeIsOnItsLineInTheTimesOfTheFile(String preset, String lines) throws IOException {
        float[] out = job(preset, Rig.tone(4000, -6, 1), chain(lines.replace("LINE", "0@250ms/-24@0.75s")));
        assertFollows(out, 4000, part -> -6 - 24 * part);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gain:db=-inf,mix=0@0.25s/0.9@0.75s
            gain:db=-inf; mix 0@0.25s/90%@0.75s
            compress:ratio=1,lookahead=40; gain:db=-inf; limit:lookahead=30; mix 0@0.25s/0.9@0.75s
            gain:db=0@0.25s/-inf@0.80555556s
            """)
    void aMixIsStraightInAmplitude(String lines) throws IOException {
        float[] out = job("live", Rig.tone(4000, -6, 1), chain(lines));
        for (double t = 0.3; t < 0.7; t += 0.01) {
            assertThat(Rig.toneDb(out, 4000, t - 0.001, t + 0.001))
                    .isCloseTo(-6 + 20 * Math.log10(1 - 1.8 * (t - 0.25)), within(0.1));
        }
    }

    @Test
    void aHookAheadOfTheChainDoesNotShiftItsTimes() throws IOException {
        SubbandProcessor late = new SubbandProcessor() {
            private InBandFilter delay;

            @Override
            public void prepare(SubbandLayout layout) {
                delay = new InBandFilter(layout, 64 * layout.latencyStep());
            }

            @Override
            public void process(Subbands block) {
                delay.process(block);
            }

            @Override
            public int latencySamples() {
                return delay.latencySamples();
            }
        };
        float[] out = job("live", Rig.tone(4000, 0, 1), late, chain("gain:db=0@0.25s/-24@0.75s"));
        assertFollows(out, 4000, part -> -24 * part);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gain:db=0@250ms/-24@0.75s,from=0       | #1 gain:db=0@2.25s/-24@2.75s,from=0
            "+eq:1k=0@0/0 @ 0.25 s/-24 dB@0.75 s"  | #1 eq:1000=0@2s/0 @2.25s/-24 dB@2.75s
            """)
    void aLineThatIsTypedLaterStartsThen(String line, String kept) {
        EffectChain chain = EffectChain.of();
        Engine engine = Rig.engine("live", 1, chain);
        float[][] audio = {Rig.tone(4000, 0, 2)};
        engine.process(audio, new float[1][2 * Rig.RATE], 0, 2 * Rig.RATE);
        chain.apply(line);
        engine.process(audio, audio, 0, 2 * Rig.RATE);

        assertThat(chain).hasToString(kept);
        assertFollows(Arrays.copyOfRange(audio[0], engine.latencySamples(), Rig.RATE), 4000, part -> -24 * part);
    }

    @Test
    void aLimitersCeilingFalls() throws IOException {
        float[] out = job(null, Rig.tone(4000, 0, 1), chain("limit:ceiling=-3@0.25s/-9@0.75s,lookahead=5"));
        assertFollows(out, 4000, part -> -3 - 6 * part);
    }

    @Test
    void aJumpComesAtItsSample() throws IOException {
        float[] input = Rig.tone(4000, 0, 1);
        float[] out = job(null, input, chain("limit:ceiling=-12,mix=0@0.5001s/1@0.5001s"));
        assertThat(Arrays.mismatch(out, input)).isEqualTo(24_005);
    }

    /** The wanted sound is a chirp. It wavers most where the shift passes half a band, which the finer bank shows. */
    @ParameterizedTest
    @CsvSource({"live, -50, 250", "default, 60, -40"})
    void aShiftSweepsWithoutABreak(String preset, double fromHz, double toHz) throws IOException {
        float[] out = job(preset, Rig.tone(3000, 0, 1), chain("shift:hz=" + fromHz + "@0s/" + toHz + "@1s"));
        for (double t = 0.1; t < 0.9; t += 0.002) {
            Rig.Heard heard = Rig.hear(out, Rig.RATE, 3000 + fromHz + (toHz - fromHz) * t, t - 0.002, t + 0.002);
            assertThat(heard.db()).as("at %.3f s", t).isCloseTo(0, within(1.0));
            assertThat(heard.restDb()).as("at %.3f s", t).isLessThan(-20);
        }
    }

    @Test
    void aPitchGlides() throws IOException {
        float[] out = job(null, Rig.tone(1000, 0, 2), chain("pitch:semitones=0@0.4s/2@1.4s"));
        for (double t = 0.2; t < 1.8; t += 0.05) {
            double hz = 1000 * Math.pow(2, Math.max(0, Math.min(1, t - 0.4)) / 6);
            assertThat(Rig.toneDb(out, hz, t - 0.02, t + 0.02))
                    .as("at %.2f s", t)
                    .isCloseTo(0, within(0.7));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            live      | gain:db=0@0s/-inf@0.1s/6@0.2s/-6@0.2s; delay:time=20,mix=0@0s/1@0.3s; mix 1@0.1s/0.5@0.2s
            live      | eq:500=0@0.05s/-6@0.1s/0@0.15s/-6@0.2s,2k=3@0.1s/0@0.1s; shift:hz=-5@0.1s/5@0.2s
            octave    | gain:db=-9,from=100@0s/5k@0.3s; eq:1k=0@0.1s/-5@0.2s,4k=0
            live      | limit:ceiling=-6@0.05s/-30@0.2s/-6@0.25s,release=1@0s/200@0.3s,lookahead=2@0.1s/3@0.2s
            default   | denoise:track=1000@0.1s/1300@0.2s; compress:lookahead=0@0.1s/10@0.1s,channel=1
            """)
    void theOutputIsTheSameAtAnyBlockSizeAndAfterAResetWithoutGarbage(String preset, String lines) {
        float[][] input = {Rig.noise(-6, 0.4, 1), Rig.noise(-6, 0.4, 2)};
        int length = input[0].length;
        Engine engine = new Engine(
                Banks.preset(preset), StreamSettings.of(Rig.RATE, 2).withKernel(Kernel.SCALAR), chain(lines));
        float[][] whole = new float[2][length];
        float[][] cut = new float[2][length];
        engine.process(input, whole, 0, length);
        engine.reset();
        SplittableRandom random = new SplittableRandom(1);
        for (int done = 0, count; done < length; done += count) {
            count = Math.min(length - done, 1 + random.nextInt(random.nextBoolean() ? 9 : 300));
            engine.process(input, cut, done, count);
        }

        assertThat(Arrays.deepEquals(cut, whole)).isTrue();
        assertThat(engine.faults().total()).isZero();
        Await.until("a pass makes no garbage", () -> {
            engine.reset();
            long before = Allocations.ofThisThread();
            engine.process(input, cut, 0, length);
            return Allocations.ofThisThread() == before;
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gain:db=0@0s/-30                       | written like 0@0s/-30@2.5s
            gain:db=0@0s-30@2s                     | written like 0@0s/-30@2.5s
            gain:db=0@0/-30@2.5                    | '2.5' is no time
            gain:db=0@-1s                          | '-1s' is no time
            gain:db=0@2s/-30@1s                    | times must rise
            gain:db=0@0s/300@1s                    | db must be from
            gain:from=1k@0s/3k@1s,to=2k            | from must be less than to
            gain:bypass=off@0s/on@1s               | bypass cannot follow a timeline, since it is no number; mix can
            denoise:learn=0@0s/1s@1s               | it is a command
            dehum:hz=auto@0s/50@1s                 | not auto
            freeze:size=100@0s/900@1s              | size cannot follow a timeline
            freeze:at=500,hold=100@0s/2000@2s      | hold cannot follow a timeline
            freeze:at=1min,hold=100@0s/2000@2s     | hold cannot follow a timeline
            eq:1k=-120@0s/120@9s/-119@18s/119@27s/-118@36s/118@45s | the most is 1000
            """)
    void whatCannotBeFollowedIsRefused(String effect, String reason) {
        assertThatThrownBy(() -> Rig.engine("live", 1, EffectChain.of(effect)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aChainFileKeepsItAsVersion2() throws IOException {
        String text = """
                # Polyband chain, version 2
                eq:100=-6@0s/0@1min,1000=3
                compress:ratio=2/1@0/8:1 @ 2 s
                mix 0@0s/1@2s
                """;
        EffectChain chain = EffectChain.of();
        ChainFile.read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)))
                .applyTo(chain);
        chain.set("eq", "1k", 3);

        assertThat(ChainFile.of(chain)).hasToString(text);
    }
}
