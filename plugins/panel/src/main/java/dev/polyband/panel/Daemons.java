package dev.polyband.panel;

/** Makes the threads of this module, which never keep a program alive. */
final class Daemons {
    private Daemons() {}

    static Thread named(String name, Runnable work) {
        Thread thread = new Thread(work, "polyband-" + name);
        thread.setDaemon(true);
        return thread;
    }
}
