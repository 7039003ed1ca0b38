package dev.polyband.formats.internal;

import dev.polyband.spi.FileFormat;
import java.util.List;

/** What each format of this module states of itself. */
public abstract class BuiltInFormat implements FileFormat {
    /** How a format is written. */
    protected enum Writing {
        NONE,
        LOSSLESS,
        LOSSY
    }

    private final String name;
    private final Writing writing;
    private final List<String> extensions;

    protected BuiltInFormat(String name, Writing writing, String... extensions) {
        this.name = name;
        this.writing = writing;
        this.extensions = List.of(extensions);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> extensions() {
        return extensions;
    }

    @Override
    public boolean isWritable() {
        return writing != Writing.NONE;
    }

    @Override
    public boolean isLossy() {
        return writing == Writing.LOSSY;
    }
}
