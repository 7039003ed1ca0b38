package dev.polyband.cli.research;

import dev.polyband.cli.terminal.Console;
import dev.polyband.coding.Corpus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Does one thing to many files, on all cores. A file that fails does not stop the others. */
final class Batch {
    interface Work<T> {
        T on(Corpus.Item item) throws IOException;
    }

    /** A result, or else why there is none. */
    record Outcome<T>(Corpus.Item item, @Nullable T result, String failure) {}

    private Batch() {}

    /** Finds the files, and warns of those that are left out. */
    static Corpus find(List<Path> inputs, Path except, Console console) throws IOException {
        Corpus corpus = new Corpus(inputs, except);
        corpus.passedOver()
                .forEach(file -> console.warn(file + " was left out for its extension; name it to have it read"));
        return corpus;
    }

    /** Prints a line for each file as it ends, and returns the outcomes in the files' order. */
    static <T> List<Outcome<T>> run(List<Corpus.Item> items, Console console, Work<T> work) {
        AtomicInteger done = new AtomicInteger();
        return items.parallelStream()
                .map(item -> {
                    Outcome<T> outcome = attempt(item, work);
                    String file = item.file().toString();
                    console.note("[" + done.incrementAndGet() + "/" + items.size() + "] "
                            + (outcome.failure.contains(file)
                                    ? outcome.failure
                                    : file + ": " + (outcome.result == null ? outcome.failure : "done")));
                    return outcome;
                })
                .toList();
    }

    private static <T> Outcome<T> attempt(Corpus.Item item, Work<T> work) {
        try {
            return new Outcome<>(item, work.on(item), "");
        } catch (IOException | RuntimeException e) {
            return new Outcome<>(item, null, Objects.requireNonNullElse(e.getMessage(), e.toString()));
        }
    }

    static <T> void requireAll(List<Outcome<T>> outcomes) throws IOException {
        long failed =
                outcomes.stream().filter(outcome -> outcome.result == null).count();
        if (failed > 0) {
            throw new IOException(failed + " of " + outcomes.size() + " files failed");
        }
    }
}
