package dev.polyband.effects.internal.voice;

/** Tells music, which holds notes or keeps a beat, from speech and from noise, which do neither. */
final class MusicDetector {

    private static final float NOTES = 0.26f;
    private static final float BEAT = 0.21f;
    /** The share of those limits at which music is over. */
    private static final float STILL = 0.8f;

    private static final int STEPS_A_VERDICT = 4;

    private final HeldNotes notes;
    private final Beat beat;
    private boolean music;
    /** The steps to come that a preview has judged, or if negative, those that it has judged since. */
    private long known;

    MusicDetector(Grid looks, Grid steps) {
        notes = new HeldNotes(looks);
        beat = new Beat(steps);
    }

    void look(ComplexRow frame) {
        if (known <= 0) {
            notes.add(frame);
        }
    }

    /** Takes a step's powers. */
    void add(float[] power) {
        if (known-- > 0) {
            return;
        }
        beat.add(power);
        if (known % STEPS_A_VERDICT != 0) {
            return;
        }
        float byNotes = Math.max(0, notes.likeness() / NOTES);
        float byBeat = beat.likeness() / BEAT;
        music = byNotes * byNotes + byBeat * byBeat > (music ? STILL * STILL : 1);
    }

    boolean hearsMusic() {
        return music;
    }

    void takeOver(MusicDetector other) {
        notes.takeOver(other.notes);
        beat.takeOver(other.beat);
        music = other.music;
    }

    /** Keeps its verdict for the sound that it has heard, which comes again, and then goes on from there. */
    void rewind() {
        known = -known;
    }

    void reset() {
        notes.reset();
        beat.reset();
        music = false;
        known = 0;
    }
}
