package dev.polyband.cli;

import dev.polyband.cli.common.VectorModule;
import dev.polyband.io.Banks;

/** Loads what {@code process} or {@code live} most likely needs on a second core, while the first one reads the command line. */
final class Preloader implements Runnable {
    private final String preset;

    private Preloader(String preset) {
        this.preset = preset;
    }

    static void start(String command) {
        boolean live = command.equals("live");
        if ((live || command.equals("process")) && Runtime.getRuntime().availableProcessors() > 1) {
            Thread thread = new Thread(new Preloader(live ? "live" : "default"), "polyband-preload");
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void run() {
        try {
            VectorModule.obstacle();
            Banks.preset(preset);
        } catch (RuntimeException | OutOfMemoryError e) {
            // The command meets the same failure if it matters, and reports it.
        }
    }
}
