package dev.polyband.live.internal;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The files that a run reads and writes, each on a thread of its own. */
public final class RunFiles implements AutoCloseable {
    private final FilePlayer[] players;
    private final @Nullable Recording recording;

    public RunFiles(List<FilePlayer> players, @Nullable Recording recording) {
        this.players = players.toArray(FilePlayer[]::new);
        this.recording = recording;
    }

    /** Starts reading, and returns once the first sound is ready. */
    public void start(Consumer<IOException> failure) {
        for (FilePlayer player : players) {
            player.start(failure);
        }
    }

    /** Waits until a block can be read and written, for an audio thread that has no clock to keep to. */
    void await(int frames) {
        for (FilePlayer player : players) {
            player.awaitFrames(frames);
        }
        if (recording != null) {
            recording.awaitRoom(frames);
        }
    }

    void record(float[][] audio, int frames) {
        if (recording != null) {
            recording.offer(audio, frames);
        }
    }

    /** Returns the times that the disk was too slow to read from. */
    public long underruns() {
        long count = 0;
        for (FilePlayer player : players) {
            count += player.underruns();
        }
        return count;
    }

    /** Stops reading and finishes the recording, and throws if that lacks anything. */
    @Override
    public void close() throws IOException {
        for (FilePlayer player : players) {
            player.close();
        }
        if (recording != null) {
            recording.close();
        }
    }
}
