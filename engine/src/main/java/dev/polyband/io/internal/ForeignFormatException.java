package dev.polyband.io.internal;

import java.io.IOException;

/** A sound file that none of our decoders reads. The message names its format. */
public final class ForeignFormatException extends IOException {
    private static final long serialVersionUID = 1;

    public ForeignFormatException(String format) {
        super(format);
    }
}
