package dev.polyband.effects.internal.voice;

/** What the denoiser is to keep. */
enum Material {
    /** Whichever it hears. */
    AUTO,
    SPEECH,
    MUSIC
}
