package dev.polyband.live.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BufferReportTest {
    private final List<String> notes = new ArrayList<>();
    private final BufferReport report = new BufferReport(1000, notes::add);

    @Test
    void aSizeIsToldOnceItHasHeldForTenSecondsOrAtTheEnd() {
        report.observe(0, 16, 20);
        report.observe(9000, 24, 28);
        report.observe(18_000, 24, 28);
        assertThat(notes).isEmpty();
        report.observe(19_000, 24, 28);
        report.observe(50_000, 24, 28);
        report.observe(51_000, 32, 36);
        report.tell();
        assertThat(notes)
                .containsExactly(
                        "the buffer settled at 24 frames, for a latency of 28.0 ms; a smaller one had dropouts",
                        "the buffer settled at 32 frames, for a latency of 36.0 ms; a smaller one had dropouts");
    }

    @Test
    void aBackendWithoutABufferHasNothingToTell() {
        report.observe(20_000, 0, 5);
        report.tell();
        assertThat(notes).isEmpty();
    }
}
