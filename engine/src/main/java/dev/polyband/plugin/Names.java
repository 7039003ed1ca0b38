package dev.polyband.plugin;

/** The rule for the names of effects and of their parameters. */
final class Names {
    private Names() {}

    static void requireWord(String name) {
        if (!name.matches("[a-z][a-z0-9-]*")) {
            throw new IllegalArgumentException(
                    "a name must be lower-case letters, digits and hyphens, not '" + name + "'");
        }
    }
}
