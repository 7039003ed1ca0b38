package dev.polyband.live.internal.javasound;

import javax.sound.sampled.DataLine;
import javax.sound.sampled.Line;
import javax.sound.sampled.Mixer;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.TargetDataLine;

/** The two ways that audio passes a device. */
enum Direction {
    INPUT("input", TargetDataLine.class),
    OUTPUT("output", SourceDataLine.class);

    final String word;
    final Class<? extends DataLine> lineClass;

    Direction(String word, Class<? extends DataLine> lineClass) {
        this.word = word;
        this.lineClass = lineClass;
    }

    boolean isOfferedBy(Mixer mixer) {
        return mixer.isLineSupported(new Line.Info(lineClass));
    }
}
