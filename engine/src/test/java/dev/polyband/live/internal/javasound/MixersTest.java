package dev.polyband.live.internal.javasound;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import javax.sound.sampled.Line;
import javax.sound.sampled.Mixer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Device lists in the manner of each system. A name starts with the directions that its device offers. */
class MixersTest {
    private static Mixer mixer(String device) {
        Mixer.Info info = new Mixer.Info(device.substring(3), "", "", "") {};
        return (Mixer) Proxy.newProxyInstance(
                MixersTest.class.getClassLoader(), new Class<?>[] {Mixer.class}, (self, method, args) -> {
                    if (method.getName().equals("getMixerInfo")) {
                        return info;
                    }
                    boolean input = ((Line.Info) args[0]).getLineClass() == Direction.INPUT.lineClass;
                    return device.charAt(input ? 0 : 1) != '-';
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -o Primärer Soundtreiber;-o Speakers;i- Primärer Soundaufnahmetreiber;i- Mic | Primärer Soundaufnahmetreiber | Primärer Soundtreiber
            io Default Audio Device;io Not my default                                    | Default Audio Device          | Default Audio Device
            -- Port PCH [hw:0];io USB [plughw:1,0];io PCH [default]                      | PCH [default]                 | PCH [default]
            -o HDMI [default];io USB [plughw:1,0]                                        | USB [plughw:1,0]              | HDMI [default]
            """)
    void defaultIsTheSystemsDevice(String devices, String input, String output) throws IOException {
        Mixers mixers = new Mixers(
                Arrays.stream(devices.split(";", -1)).map(MixersTest::mixer).toList());
        for (String name : Arrays.asList("default", "Default", null)) {
            assertThat(Mixers.name(mixers.find(Direction.INPUT, name))).isEqualTo(input);
            assertThat(Mixers.name(mixers.find(Direction.OUTPUT, name))).isEqualTo(output);
        }
    }
}
