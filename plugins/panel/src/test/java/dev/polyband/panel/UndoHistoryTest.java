package dev.polyband.panel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Slot;
import java.util.List;
import org.junit.jupiter.api.Test;

class UndoHistoryTest {
    private final EffectChain chain = EffectChain.of("gain", "denoise");
    private final RemoteChain remote = new RemoteChain(chain);
    private final UndoHistory history = remote.history;
    private int steps;

    private UndoHistory.Author page() {
        return new UndoHistory.Author("page", "step " + steps++);
    }

    private void change(String line) {
        history.record(page(), () -> chain.apply(line));
    }

    @Test
    void undoAndRedoLeaveWhatAnEffectHasLearnt() {
        change("denoise:floor=-9");
        change("denoise:learn=1s");
        Slot learnt = chain.slots().get(1);
        change("-gain");

        history.undo(page());
        history.undo(page());
        assertThat(chain.effects()).containsExactly("gain", "denoise:learn=1s");
        history.redo(page());
        history.redo(page());
        assertThat(chain.effects()).containsExactly("denoise:floor=-9,learn=1s");
        assertThat(chain.slots().get(0).id()).isEqualTo(learnt.id());
        assertThat(chain.slots().get(0).settings().timesGiven("learn")).isEqualTo(1);
    }

    @Test
    void anEffectThatStartsAfreshFollowsNoEarlierCommand() {
        change("denoise:learn=1s");
        change("-denoise");
        history.undo(page());
        assertThat(chain.effects()).containsExactly("gain", "denoise");

        change("denoise:learn=1s");
        remote.move(chain.slots().get(1).id(), 1);
        assertThat(chain.slots().get(0).settings().number("learn")).isZero();
    }

    @Test
    void aGestureIsOneStepAndAnotherPageEndsTheSteps() {
        UndoHistory.Author drag = page();
        List.of("gain:db=1", "gain:db=2").forEach(line -> history.record(drag, () -> chain.apply(line)));
        history.undo(page());
        assertThat(chain.effects()).startsWith("gain");

        history.redo(page());
        history.record(new UndoHistory.Author("other", ""), () -> chain.apply("gain:db=3"));
        history.undo(page());
        assertThat(chain.effects()).startsWith("gain:db=3");
    }
}
