package dev.polyband.design.twochannel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.twochannel.PairFigures;
import dev.polyband.tree.TwoChannelBank;
import org.junit.jupiter.api.Test;

class ShortestPairTest {
    /** No length meets the default limit on distortion here, so the first search runs on to 96 taps. */
    @Test
    void aSearchThatHasToLoosenItsLimitsStillEndsShort() {
        TwoChannelBank bank = TwoChannelDesign.of(TwoChannelDesign.Type.QMF)
                .delay(15)
                .edge(0.65)
                .attenuationDb(45)
                .design();
        assertThat(bank.filters(0).analysis().length).isLessThanOrEqualTo(40);
        assertThat(Vectors.db(PairFigures.of(bank, 0.65).stopbandPeak())).isLessThanOrEqualTo(-45);
    }
}
