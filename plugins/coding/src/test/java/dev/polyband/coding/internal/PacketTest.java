package dev.polyband.coding.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Banks;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PacketTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 6, 24})
    void theDecoderGetsTheEncodersValues(int mostBits) {
        Bank bank = Banks.preset("cosine-32");
        Grid grid = Grid.of(bank.bands(48_000), 48_000);
        FixedHeader header = new FixedHeader(new AudioInfo(48_000, 2, Encoding.S16), bank, grid, 9, true);
        Packet sent = new Packet(header);
        sent.cover(header.span());
        Random random = new Random(mostBits);
        for (int c = 0; c < 2; c++) {
            for (int g = 0; g < grid.groups(); g++) {
                sent.midSide[g] = random.nextBoolean();
                for (int t = 0; t < sent.granules(); t++) {
                    if (random.nextInt(4) == 0) {
                        sent.noises[c][t][g] = random.nextInt(Packet.LARGEST_NOISE + 1);
                        continue;
                    }
                    sent.factors[c][t][g] = 1 + random.nextInt(Packet.LARGEST_FACTOR);
                    for (int k = grid.edges[g]; k < grid.edges[g + 1]; k++) {
                        for (int i = t * grid.sizes[k]; i < (t + 1) * grid.sizes[k]; i++) {
                            sent.values[c][k][i] = random.nextInt() >> (31 - random.nextInt(mostBits + 1));
                        }
                    }
                }
            }
        }
        // Coding writes back what it has coded, so the wanted state is taken first.
        String wanted = state(sent);
        Packet heard = new Packet(header);
        heard.cover(header.span());
        heard.decode(sent.encode().bytes());

        assertThat(state(heard)).isEqualTo(wanted);
    }

    private static String state(Packet packet) {
        return Arrays.deepToString(new Object[] {packet.values, packet.factors, packet.noises, packet.midSide});
    }
}
