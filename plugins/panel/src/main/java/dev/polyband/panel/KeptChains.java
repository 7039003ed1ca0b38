package dev.polyband.panel;

import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a run's chain on disk from its first change on, and knows those of the runs before. Each run has a file of its own, so
 * neither a stray change nor a second run costs an earlier chain.
 */
final class KeptChains implements AutoCloseable {
    static final int MOST = 10;
    private static final long TICK_MILLIS = 100;

    record Entry(Instant time, ChainFile chain) {}

    private final Path folder;
    private final EffectChain chain;
    private final Supplier<ChainFile> saved;
    private final List<Entry> earlier = new ArrayList<>();
    private final CountDownLatch closing = new CountDownLatch(1);
    private final CompletableFuture<Void> kept;
    private volatile @Nullable String trouble;
    private @Nullable Path file;
    private ChainFile last;

    KeptChains(Path folder, EffectChain chain, Supplier<ChainFile> saved) {
        this.folder = folder;
        this.chain = chain;
        this.saved = saved;
        last = saved.get();
        for (Path path : newestFirst()) {
            try {
                ChainFile read = ChainFile.read(path);
                if (earlier.stream().noneMatch(newer -> isSame(newer.chain(), read))) {
                    earlier.add(new Entry(Files.getLastModifiedTime(path).toInstant(), read));
                }
            } catch (IOException e) {
                // It is of a newer Polyband, or of a run that was killed before its first write.
            }
        }
        kept = CompletableFuture.runAsync(
                this::follow, work -> Daemons.named("keep", work).start());
    }

    /** Returns the user's own folder for them, by the XDG Base Directory Specification. */
    static Path usualFolder() {
        Path state = Path.of(Objects.requireNonNullElse(System.getenv("XDG_STATE_HOME"), ""));
        Path home = Path.of(Objects.requireNonNullElse(System.getenv("HOME"), ""));
        if (!state.isAbsolute()) {
            state = (home.isAbsolute() ? home : Path.of(System.getProperty("user.home"))).resolve(".local/state");
        }
        return state.resolve("polyband/chains");
    }

    /** Returns the chains of earlier runs, the latest first. */
    List<Entry> earlier() {
        return List.copyOf(earlier);
    }

    /** Returns a warning while the chain cannot be written. */
    Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }

    private void follow() {
        try {
            String seen = "";
            while (!closing.await(TICK_MILLIS, TimeUnit.MILLISECONDS)) {
                // The chain's text is far cheaper to get than its file.
                String text = chain.toString();
                if (!text.equals(seen) || trouble != null) {
                    seen = text;
                    keep(saved.get());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Neither the bank, which a run is told after it has begun, nor the bypass is anything that a person tuned. */
    private static boolean isSame(ChainFile one, ChainFile other) {
        return one.effects().equals(other.effects()) && one.mix() == other.mix();
    }

    private void keep(ChainFile now) {
        if (now.effects().isEmpty() || isSame(now, last)) {
            trouble = null;
            return;
        }
        try {
            Path own = file != null && Files.exists(file) ? file : newFile();
            file = own;
            now.write(own);
            last = now;
            trouble = null;
            for (Path old : newestFirst().stream().skip(MOST).toList()) {
                Files.deleteIfExists(old);
            }
        } catch (IOException e) {
            trouble = "the chain cannot be kept in " + folder + " for the next run; save it before this one ends";
        }
    }

    /** Only its owner can read such a file, and writing it keeps that. */
    private Path newFile() throws IOException {
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            Files.createDirectories(folder);
        }
        return Files.createTempFile(folder, "run-", ".chain");
    }

    private List<Path> newestFirst() {
        try (Stream<Path> files = Files.list(folder)) {
            // A time is read once, since another run may be writing.
            return files.filter(path -> path.getFileName().toString().matches("run-\\d+\\.chain"))
                    .map(path -> Map.entry(path, -path.toFile().lastModified()))
                    .sorted(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey)
                    .toList();
        } catch (IOException none) {
            return List.of();
        }
    }

    /** Writes the last change. After a signal, a daemon may begin no file, and the caller may have been interrupted. */
    @Override
    public void close() {
        closing.countDown();
        kept.join();
        CompletableFuture.runAsync(() -> keep(saved.get()), work -> {
                    Thread last = new Thread(work, "polyband-keep");
                    last.setDaemon(false);
                    last.start();
                })
                .join();
    }
}
