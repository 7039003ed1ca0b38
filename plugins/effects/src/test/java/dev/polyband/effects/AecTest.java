package dev.polyband.effects;

import static dev.polyband.effects.Voices.sum;
import static dev.polyband.effects.Voices.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Unless a test says otherwise, the room's noise lies 50 dB below the far end. */
class AecTest {
    private static final Voices VOICES = new Voices(16_000);
    private static final String FINE = "oversampled-256";
    private static final String LINEAR = "aec:suppress=off";
    private static final float[] FAR = VOICES.talker(8, 1);
    private static final float[] NOISE = VOICES.hiss(8, -78, 2);
    private static final float[] ECHO = VOICES.echo(FAR, 0.01, 3);
    private static final float[] MIC = sum(ECHO, NOISE);

    private static Engine engine(Bank bank, int rate, int channels, int farChannels, EffectChain chain) {
        return new Engine(bank, StreamSettings.of(rate, channels).withSideChannels(farChannels), chain);
    }

    private static float[] cancel(String effect, float[] mic, float[]... far) {
        Engine engine = engine(Banks.preset(FINE), VOICES.rate(), 1, far.length, EffectChain.of(effect));
        float[] out = engine.render(new float[][] {mic}, far)[0];
        assertThat(engine.faults().total()).isZero();
        return out;
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"0, 1", "0.12, 0.05", "0.5, 8"})
    void anEchoOfAnyDelayAndLevelGoesWithinTwoSeconds(double delay, double gain) {
        float[] mic = times(sum(VOICES.echo(FAR, delay, 3), NOISE), gain);

        float[] out = cancel(LINEAR, mic, FAR);

        assertThat(VOICES.fall(mic, out, 1.5, 2.5)).isGreaterThan(20);
        assertThat(VOICES.fall(mic, out, 6, 8)).isGreaterThan(33);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"oversampled-128, 8000", "oversampled-1024, 44100", "live, 16000", "default, 16000"})
    void anyRateAndPresetServes(String preset, int rate) {
        Voices voices = new Voices(rate);
        float[] far = voices.talker(6, 1);
        float[] mic = sum(voices.echo(far, 0.3, 3), voices.hiss(6, -78, 2));
        Engine engine = engine(Banks.preset(preset), rate, 1, 1, EffectChain.of(LINEAR));

        float[] out = engine.render(new float[][] {mic}, new float[][] {far})[0];

        assertThat(voices.fall(mic, out, 4, 6)).isGreaterThan(25);
    }

    @Tag("slow")
    @Test
    void aBankOversampledTwiceServes() {
        Bank bank = ModulatedBank.oversampled(32, 2, ((ModulatedBank) Banks.preset("cosine-32")).prototype(), 511);

        float[] out =
                engine(bank, 16_000, 1, 1, EffectChain.of(LINEAR)).render(new float[][] {MIC}, new float[][] {FAR})[0];

        assertThat(VOICES.fall(MIC, out, 6, 8)).isGreaterThan(25);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.3})
    void aNewRoomOrDelayIsLearnt(double delay) {
        float[] mic = sum(VOICES.spliced(ECHO, 3, VOICES.echo(FAR, delay, 4)), NOISE);

        assertThat(VOICES.fall(mic, cancel(LINEAR, mic, FAR), 6.5, 8)).isGreaterThan(30);
    }

    /** The frames of {@code live} are so short at 48 kHz that a talker often cancels the echo in one by chance. */
    @Tag("slow")
    @Test
    void aNearTalkerPassesOnWideBands() {
        Voices voices = new Voices(48_000);
        float[] far = voices.talker(5, 1);
        float[] near = voices.spliced(new float[far.length], 3, voices.talker(5, 5));
        float[] mic = sum(voices.echo(far, 0.01, 3), near, voices.hiss(5, -78, 2));

        float[] out = engine(Banks.preset("live"), 48_000, 1, 1, EffectChain.of("aec"))
                .render(new float[][] {mic}, new float[][] {far})[0];

        assertThat(voices.snr(near, out, 3, 5)).isGreaterThan(25);
    }

    @Test
    void aNearTalkerPassesAndThePathSurvives() {
        float[] near =
                VOICES.spliced(VOICES.spliced(new float[FAR.length], 4, VOICES.talker(8, 5)), 7, new float[FAR.length]);
        float[] mic = sum(MIC, near);

        float[] linear = cancel(LINEAR, mic, FAR);

        assertThat(VOICES.snr(near, linear, 4, 7)).isGreaterThan(27);
        assertThat(VOICES.fall(mic, linear, 7.1, 8)).isGreaterThan(30);
        assertThat(VOICES.snr(near, cancel("aec", mic, FAR), 4, 7)).isGreaterThan(25);
    }

    @Tag("slow")
    @Test
    void theSuppressorBringsDistortionDownToTheRoomsNoise() {
        float[] far = VOICES.spliced(new float[FAR.length], 1, FAR);
        float[] distorted = VOICES.signal(8, t -> Math.tanh(4 * far[VOICES.samples(t)]) / 4);
        float[] mic = sum(VOICES.echo(distorted, 0.01, 3), NOISE);

        assertThat(VOICES.fall(NOISE, cancel(LINEAR, mic, far), 4, 7.5)).isLessThan(-10);
        float[] out = cancel("aec", mic, far);
        for (double t = 4; t < 7.5; t += 0.25) {
            assertThat(VOICES.fall(NOISE, out, t, t + 0.25)).isBetween(-5.0, 9.0);
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"50e-6, 0", "-200e-6, 0", "0, 8", "0, -21"})
    void clocksMayDriftOrJump(double drift, int jump) {
        float[] mic = VOICES.signal(8, t -> between(ECHO, t * VOICES.rate() * (1 - drift) - (t > 5.5 ? jump : 0)));

        assertThat(VOICES.fall(mic, cancel(LINEAR, sum(mic, NOISE), FAR), 6, 8)).isGreaterThan(25);
    }

    /** Interpolates by a windowed sinc. */
    private static double between(float[] x, double place) {
        double sum = 0;
        for (int n = Math.max(0, (int) place - 15); n < Math.min(x.length, (int) place + 17); n++) {
            double angle = Math.PI * (place - n);
            sum += x[n] * (Math.abs(angle) < 1e-9 ? 1 : Math.sin(angle) / angle * (1 + Math.cos(angle / 16)) / 2);
        }
        return sum;
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachMicrophoneLosesBothChannelsOfAStereoFarEnd(boolean sameTalker) {
        float[] right = sameTalker ? VOICES.echo(FAR, 0, 6) : VOICES.talker(8, 6);
        float[][] mics = {sum(MIC, VOICES.echo(right, 0.012, 7)), sum(NOISE, VOICES.echo(right, 0.2, 8))};

        float[][] out = engine(Banks.preset(FINE), 16_000, 2, 2, EffectChain.of(LINEAR))
                .render(mics, new float[][] {FAR, right});

        assertThat(VOICES.fall(mics[0], out[0], 6, 8)).isGreaterThan(27);
        assertThat(VOICES.fall(mics[1], out[1], 6, 8)).isGreaterThan(27);
    }

    @Tag("slow")
    @Test
    void withoutAnEchoTheMicrophonePasses() {
        float[] near = sum(VOICES.talker(8, 5), NOISE);
        float[] silence = new float[FAR.length];
        float[] stopping = VOICES.spliced(FAR, 2, silence);
        float[] mic = sum(VOICES.echo(stopping, 0.01, 3), VOICES.spliced(NOISE, 4, near));

        assertThat(VOICES.snr(near, cancel("aec", near, silence), 0, 8)).isGreaterThan(100);
        assertThat(VOICES.snr(near, cancel("aec", mic, stopping), 4.1, 8))
                .as("once the far end has stopped")
                .isGreaterThan(80);
        assertThat(VOICES.snr(near, cancel("aec", near, FAR), 2, 8))
                .as("with headphones")
                .isGreaterThan(25);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {LINEAR, "aec"})
    void noUpsetMakesItLouderOrDiverge(String effect) {
        float[] silence = new float[FAR.length];
        float[] tone = VOICES.signal(8, t -> 0.9 * Math.sin(3000 * t));
        float[] clipped = VOICES.signal(8, t -> Math.max(-0.02, Math.min(0.02, MIC[VOICES.samples(t)])));
        List<float[]> fars = List.of(FAR, FAR, FAR, tone, silence, times(FAR, 30), FAR, FAR);
        List<float[]> mics = List.of(
                VOICES.spliced(MIC, 5, NOISE), clipped, VOICES.spliced(MIC, 3, silence), tone, NOISE, NOISE, MIC, MIC);
        float[] mic = joined(mics);

        float[] out = cancel(effect, mic, joined(fars));

        for (double t = 0; t <= 63; t += 0.25) {
            assertThat(VOICES.db(out, t, t + 1))
                    .as("at %s s", t)
                    .isLessThan(Math.max(-80, VOICES.db(mic, t, t + 1) + 1));
        }
        assertThat(VOICES.fall(mic, out, 60, 64)).isGreaterThan(33);
    }

    private static float[] joined(List<float[]> parts) {
        float[] whole = new float[parts.size() * FAR.length];
        IntStream.range(0, parts.size())
                .forEach(i -> System.arraycopy(parts.get(i), 0, whole, i * FAR.length, FAR.length));
        return whole;
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"aec:tail=400", "aec:tail=200", "aec:suppress=on"})
    void aChangeOfSettingsKeepsWhatWasLearnt(String change) {
        EffectChain chain = EffectChain.of(LINEAR);
        Engine engine = engine(Banks.preset(FINE), 16_000, 1, 1, chain);
        float[][] mic = {sum(VOICES.echo(FAR, 0.3, 3), NOISE)};
        float[][] out = new float[1][FAR.length];
        int at = VOICES.samples(5);

        engine.process(mic, new float[][] {FAR}, out, 0, at);
        chain.apply(change);
        engine.process(mic, new float[][] {FAR}, out, at, FAR.length - at);

        assertThat(VOICES.fall(mic[0], out[0], 5, 6)).isGreaterThan(30);
    }

    @Tag("slow")
    @Test
    void recordedSpeechLosesItsEchoAndKeepsItsTalker() throws IOException {
        float[] far = VOICES.recording("speech/libri-198", -28);
        float[] near = VOICES.spliced(new float[far.length], 7, VOICES.recording("speech/libri-2412", -28));
        float[] mic = sum(VOICES.echo(far, 0.12, 3), near, VOICES.recording("noise/bike", -78));

        float[] out = cancel("aec", mic, far);

        assertThat(VOICES.fall(mic, out, 4, 6.9)).isGreaterThan(45);
        assertThat(VOICES.snr(near, out, 7, 10)).isGreaterThan(25);
        assertThat(VOICES.fall(near, out, 7, 10)).isCloseTo(0, within(0.2));
    }

    @Test
    void aMicrophoneWithoutAnEchoOfTheSideInputIsNamed() {
        EffectChain chain = EffectChain.of("aec");
        int length = VOICES.samples(3);
        float[][] mics = {MIC, sum(VOICES.talker(8, 5), NOISE), new float[length]};

        engine(Banks.preset(FINE), 16_000, 3, 1, chain)
                .process(mics, new float[][] {FAR}, new float[3][length], 0, length);

        assertThat(chain.findings()).singleElement().asString().contains("no echo of the side input in channel 2");
    }

    @Test
    void aCallOnHeadphonesStaysAsItIs() {
        float[] near = sum(VOICES.talker(8, 7), NOISE);

        float[] change = sum(cancel("aec", near, FAR), times(near, -1));

        assertThat(VOICES.fall(near, change, 0, 8)).isGreaterThan(80);
    }

    @Test
    void anEchoThatIsLostOrComesTooEarlyIsTold() {
        float[] lost = MIC.clone();
        System.arraycopy(MIC, 3 * 16_000 + 1600, lost, 3 * 16_000, 5 * 16_000 - 1600);
        float[] early = Arrays.copyOfRange(MIC, 480, MIC.length + 480);
        EffectChain chain = EffectChain.of("aec");

        engine(Banks.preset(FINE), 16_000, 3, 1, chain)
                .process(
                        new float[][] {MIC, lost, early}, new float[][] {FAR}, new float[3][MIC.length], 0, MIC.length);

        assertThat(chain.findings())
                .satisfiesExactly(
                        line -> assertThat(line).contains("lost the echo in channel 2 at about 3 s"),
                        line -> assertThat(line).contains("in channel 3", "alignment"));
    }

    @ParameterizedTest
    @CsvSource({
        "cosine-32, 1, must be oversampled",
        "mdft-64, 1, must be oversampled",
        "live, 0, --side",
        "live, 3, mono or stereo"
    })
    void whatItCannotServeIsRefusedWithTheReason(String preset, int farChannels, String reason) {
        assertThatThrownBy(() -> engine(Banks.preset(preset), 16_000, 1, farChannels, EffectChain.of("aec")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(reason);
    }
}
