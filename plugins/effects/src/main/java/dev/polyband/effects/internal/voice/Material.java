package dev.polyband.effects.internal.voice;

/** What the denoiser is to keep. */
public enum Material {
    SPEECH,
    MUSIC
}
