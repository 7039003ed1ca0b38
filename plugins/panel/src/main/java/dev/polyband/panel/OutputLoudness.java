package dev.polyband.panel;

import dev.polyband.AudioStage;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.level.LoudnessMeter;

/** A stage that leaves the sound alone, and measures it for other threads, whether or not a page is open. */
final class OutputLoudness implements AudioStage {
    private volatile LoudnessMeter meter = new LoudnessMeter(1, 1, 0);
    private volatile boolean restarts;
    private float[][] audio = {};

    LoudnessMeter meter() {
        return meter;
    }

    /** Has the audio thread start the measurement anew. */
    void restart() {
        restarts = true;
    }

    @Override
    public void prepare(SubbandLayout layout) {
        meter = new LoudnessMeter(layout.sampleRateHz(), layout.channels(), layout.channelMask());
        audio = new float[layout.channels()][];
    }

    @Override
    public void process(Subbands block) {
        if (restarts) {
            restarts = false;
            meter.reset();
        }
        for (int channel = 0; channel < audio.length; channel++) {
            audio[channel] = AudioStage.samples(block, channel);
        }
        meter.add(audio, 0, block.frames());
    }

    @Override
    public void reset() {
        meter.reset();
    }
}
