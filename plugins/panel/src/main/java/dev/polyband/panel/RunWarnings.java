package dev.polyband.panel;

import dev.polyband.Faults;
import dev.polyband.SubbandLayout;
import dev.polyband.live.LiveSession;
import dev.polyband.plugin.EffectChain;
import java.util.ArrayList;
import java.util.List;

/** The warnings about a whole run whose causes are still there. */
final class RunWarnings {
    /** Faults are over when none has come in so much audio. */
    private static final int FAULTLESS_SECONDS = 5;

    private final LiveSession session;
    private final EffectChain chain;
    private final SubbandLayout layout;
    private final KeptChains kept;
    private long faultCount;
    private long faultyUntilFrame;

    RunWarnings(LiveSession session, EffectChain chain, SubbandLayout layout, KeptChains kept) {
        this.session = session;
        this.chain = chain;
        this.layout = layout;
        this.kept = kept;
    }

    List<String> now() {
        List<String> warnings = new ArrayList<>(session.warnings());
        // An effect's own warnings are shown with it.
        chain.plugins().all().forEach(plugin -> warnings.removeIf(warning -> warning.startsWith(plugin.name() + ": ")));
        warnings.addAll(chain.mistakes());
        if (!layout.isOversampled() && !chain.effects().isEmpty()) {
            warnings.add("this bank is critically sampled, so effects will alias");
        }
        Faults faults = session.faults();
        long frames = session.stats().frames();
        if (faults.total() > faultCount) {
            faultCount = faults.total();
            faultyUntilFrame = frames + (long) FAULTLESS_SECONDS * session.sampleRateHz();
        }
        if (frames < faultyUntilFrame) {
            warnings.add(faults.describe());
        }
        kept.trouble().ifPresent(warnings::add);
        return warnings.stream().distinct().toList();
    }
}
