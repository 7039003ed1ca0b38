package dev.polyband.cli;

import dev.polyband.io.Banks;

/** Loads what {@code process} most likely needs on a second core, while the first one reads the command line. */
final class Preloader implements Runnable {
    private Preloader() {}

    static void start(String command) {
        if (command.equals("process") && Runtime.getRuntime().availableProcessors() > 1) {
            Thread thread = new Thread(new Preloader(), "polyband-preload");
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void run() {
        try {
            VectorModule.obstacle();
            Banks.preset("default");
        } catch (RuntimeException | OutOfMemoryError e) {
            // The command meets the same failure if it matters, and reports it.
        }
    }
}
