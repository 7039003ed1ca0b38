package dev.polyband.tarsos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import be.tarsos.dsp.AudioDispatcher;
import be.tarsos.dsp.AudioEvent;
import be.tarsos.dsp.AudioProcessor;
import be.tarsos.dsp.GainProcessor;
import be.tarsos.dsp.effects.DelayEffect;
import be.tarsos.dsp.io.TarsosDSPAudioFormat;
import be.tarsos.dsp.io.UniversalAudioInputStream;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.PluginContract;
import dev.polyband.tarsos.internal.TarsosPlugin;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TarsosTest {
    private static final Bank BANK = Banks.preset("live");
    private static final StreamSettings MONO = StreamSettings.of(48_000, 1);

    private static float[] noise(int length) {
        Random random = new Random(length);
        float[] samples = new float[length];
        for (int n = 0; n < length; n++) {
            samples[n] = (random.nextInt(16_000) - 8000) * (1f / 32_767);
        }
        return samples;
    }

    private static AudioDispatcher dispatcher(float[] samples, int channels, int size, int overlap) {
        ByteBuffer bytes = ByteBuffer.allocate(2 * samples.length);
        for (float sample : samples) {
            bytes.putShort((short) Math.round(sample * 32_767));
        }
        TarsosDSPAudioFormat format = new TarsosDSPAudioFormat(48_000, 16, channels, true, true);
        return new AudioDispatcher(
                new UniversalAudioInputStream(new ByteArrayInputStream(bytes.array()), format), size, overlap);
    }

    private static AudioProcessor listener(Consumer<AudioEvent> action) {
        return new AudioProcessor() {
            @Override
            public boolean process(AudioEvent event) {
                action.accept(event);
                return true;
            }

            @Override
            public void processingFinished() {}
        };
    }

    @ParameterizedTest
    @CsvSource({
        "4096, 512, 0",
        "5000, 512, 0",
        "5000, 512, 256",
        "4096, 512, 256",
        "5000, 512, 384",
        "100, 512, 0",
        "100, 512, 256",
        "300, 512, 256",
        "3, 4, 2",
        "512, 512, 256",
        "0, 512, 256"
    })
    void aDispatcherFeedsEachSampleOnceAndKeepsTheLength(int length, int size, int overlap) {
        SubbandProcessor cut = block -> block.scale(3, 0.1f);
        float[] input = noise(length);
        AudioDispatcher dispatcher = dispatcher(input, 1, size, overlap);
        PolybandProcessor polyband = PolybandProcessor.attach(dispatcher, BANK, cut);
        FloatBuffer heard = FloatBuffer.allocate(length + 2 * size + 239);
        dispatcher.addAudioProcessor(listener(event -> {
            for (int n = 0; n < event.getOverlap(); n++) {
                assertThat(event.getFloatBuffer()[n]).isEqualTo(heard.get(heard.position() - event.getOverlap() + n));
            }
            heard.put(event.getFloatBuffer(), event.getOverlap(), event.getBufferSize() - event.getOverlap());
        }));

        dispatcher.run();

        assertThat(heard.position()).isEqualTo(length);
        heard.put(polyband.tail());
        float[] expected = new Engine(BANK, MONO, cut).render(input)[0];
        assertThat(IntStream.range(0, length).filter(n -> Math.abs(heard.get(239 + n) - expected[n]) > 1e-6))
                .isEmpty();
    }

    @Test
    void stereoIsRefused() {
        assertThatThrownBy(() -> PolybandProcessor.attach(dispatcher(noise(100), 2, 16, 0), BANK))
                .hasMessageContaining("2 channels");
    }

    @Test
    void oversAreClampedBeforeTheyCanWrap() {
        AudioDispatcher dispatcher = dispatcher(noise(2000), 1, 500, 0);
        PolybandProcessor.attach(dispatcher, BANK, block -> block.scale(5, 1000));
        DoubleSummaryStatistics heard = new DoubleSummaryStatistics();
        dispatcher.addAudioProcessor(listener(event ->
                IntStream.range(0, event.getBufferSize()).forEach(n -> heard.accept(event.getFloatBuffer()[n]))));
        dispatcher.run();
        assertThat(List.of(heard.getMin(), heard.getMax())).containsExactly(-1.0, 1.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"live", "cosine-32"})
    void aTarsosProcessorActsOnItsBandAlone(String preset) {
        float[][] input = {noise(3000), noise(3000)};
        StreamSettings stereo = StreamSettings.of(48_000, 2);
        float[] actual = new Engine(Banks.preset(preset), stereo, TarsosHook.onBand(4, band -> new GainProcessor(0.25)))
                .render(input)[1];
        float[] expected = new Engine(Banks.preset(preset), stereo, block -> block.scale(4, 0.25f)).render(input)[1];
        assertThat(IntStream.range(0, 3000).filter(n -> Math.abs(actual[n] - expected[n]) > 1e-6))
                .isEmpty();
    }

    @Test
    void itsTimesHoldAtTheBandsRate() {
        float[] click = new float[10_000];
        click[500] = 0.5f;
        TarsosHook echo = TarsosHook.onAllBands(band -> new DelayEffect(0.1, 0.5, band.rateHz()));
        assertThat(new Engine(BANK, MONO, echo).render(click)[0][500 + 4800]).isCloseTo(0.25f, within(1e-3f));
    }

    @Test
    void aListenerGetsWholeBuffersAndChangesNothing() {
        List<Double> times = new ArrayList<>();
        TarsosHook hook = TarsosHook.onBand(
                        2,
                        band -> listener(event -> {
                            times.add(event.getTimeStamp());
                            event.clearFloatBuffer();
                        }))
                .bufferSize(150)
                .listenOnly();
        Bank bank = Banks.preset("cosine-32");

        assertThat(new Engine(bank, MONO, hook).render(noise(10_000)))
                .isDeepEqualTo(new Engine(bank, MONO).render(noise(10_000)));
        assertThat(times).hasSize(2);
        assertThat(times.get(1)).isCloseTo(0.1, within(1e-6));
    }

    @Test
    void thePluginKeepsTheContractAndNamesMistakes() {
        PluginContract.check(new TarsosPlugin());
        assertThatThrownBy(() -> EffectChain.of("tarsos:processor=java.lang.String"))
                .hasMessageContaining("not a TarsosDSP processor");
        assertThatThrownBy(() -> EffectChain.of("tarsos:processor=GainProcessor"))
                .hasMessageContaining("no constructor that takes 0");
    }
}
