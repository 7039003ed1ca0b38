package dev.polyband.live.internal;

import dev.polyband.Engine;

/** Where an engine's side input comes from. */
public interface SideInput {
    int channels();

    /**
     * Runs the engine on a block, with this as its side input. It runs on the audio thread.
     *
     * @param captured all of the backend's arrays
     */
    void process(Engine engine, float[][] captured, float[][] input, float[][] output, int frames);

    /** The backend's last arrays; none if there is no side input. */
    final class Captured implements SideInput {
        private final float[][] side;

        public Captured(int channels) {
            side = new float[channels][];
        }

        @Override
        public int channels() {
            return side.length;
        }

        @Override
        public void process(Engine engine, float[][] captured, float[][] input, float[][] output, int frames) {
            System.arraycopy(captured, input.length, side, 0, side.length);
            engine.process(input, side, output, 0, frames);
        }
    }

    /** A file that starts with the run, and goes on as silence. */
    final class Played implements SideInput {
        private final FilePlayer player;
        private final float[][] side;

        public Played(FilePlayer player, int channels, int block) {
            this.player = player;
            side = new float[channels][block];
        }

        public FilePlayer player() {
            return player;
        }

        @Override
        public int channels() {
            return side.length;
        }

        @Override
        public void process(Engine engine, float[][] captured, float[][] input, float[][] output, int frames) {
            ChannelMap.silence(side, player.fill(side, frames), frames);
            engine.process(input, side, output, 0, frames);
        }
    }
}
