package dev.polyband.effects.internal.voice;

import dev.polyband.Subbands;

/** The recent frames of the far end, which all microphones share. */
final class FarEnd {
    /** By channel and place in a ring. */
    private final ComplexRow[][] frames;

    private final float[] power;
    private int newest;
    private int silentFrames;

    FarEnd(EchoShape shape) {
        frames = new ComplexRow[shape.farChannels][];
        for (int channel = 0; channel < frames.length; channel++) {
            frames[channel] = ComplexRow.array(shape.latest + shape.taps + 1, shape.bands);
        }
        power = new float[shape.bands];
        reset();
    }

    void add(Subbands side, int frame) {
        newest = (newest + 1) % frames[0].length;
        silentFrames = Math.min(silentFrames + 1, frames[0].length);
        for (int channel = 0; channel < frames.length; channel++) {
            ComplexRow row = frames[channel][newest];
            side.read(channel, frame, row.real, row.imag);
            row.limit();
            row.power(power);
            if (Rows.isSilent(power)) {
                row.clear();
            } else {
                silentFrames = 0;
            }
        }
    }

    /** Returns a frame, of which the newest has the age 0. */
    ComplexRow frame(int channel, int age) {
        return frames[channel][Math.floorMod(newest - age, frames[0].length)];
    }

    /** Returns how many of the newest frames are digital silence. */
    int silentFrames() {
        return silentFrames;
    }

    void copy(FarEnd other) {
        for (int channel = 0; channel < frames.length; channel++) {
            for (int age = 0; age < Math.min(frames[0].length, other.frames[0].length); age++) {
                frame(channel, age).copy(other.frame(channel, age));
            }
        }
        silentFrames = other.silentFrames;
    }

    void reset() {
        for (ComplexRow[] channel : frames) {
            ComplexRow.clear(channel);
        }
        newest = 0;
        silentFrames = frames[0].length;
    }
}
