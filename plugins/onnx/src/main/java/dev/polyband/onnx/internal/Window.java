package dev.polyband.onnx.internal;

import dev.polyband.Tapers;

/** The windows that streaming models are trained with. */
enum Window {
    SINE,
    HANN,
    VORBIS;

    /** Takes a place from 0 to 1. */
    double at(double place) {
        double hann = Tapers.hann(place);
        return switch (this) {
            case SINE -> Math.sqrt(hann);
            case HANN -> hann;
            case VORBIS -> Math.sin(Math.PI / 2 * hann);
        };
    }
}
