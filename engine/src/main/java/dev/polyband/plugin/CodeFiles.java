package dev.polyband.plugin;

import dev.polyband.internal.FileErrors;
import dev.polyband.internal.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Where plugins lie: a source file, a folder of those, a jar, or a folder of classes. */
record CodeFiles(Path path) {
    static final String SERVICES = "META-INF/services/" + Plugin.class.getName();

    private static final String CLASS = ".class";

    boolean isSource() {
        return Files.isDirectory(path) ? !Files.exists(path.resolve(SERVICES)) : isSource(path);
    }

    private static boolean isSource(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".java");
    }

    /** Returns a text that changes whenever the code is saved. */
    String stamp() {
        try {
            StringBuilder stamp = new StringBuilder();
            for (Path file : files()) {
                BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
                stamp.append(file).append(now.fileKey()).append(now.size()).append(now.lastModifiedTime());
            }
            return stamp.toString();
        } catch (IOException midSave) {
            return "";
        }
    }

    /** Returns the classes by their binary names. They are read at once, since the files may change while the code runs. */
    Map<String, byte[]> classes() throws IOException {
        if (isSource()) {
            Map<Path, String> sources = sources();
            if (!canCompile()) {
                throw new IOException("cannot compile " + path
                        + ": this Java has no compiler; run Polyband on a JDK, or give it the plugin as a jar");
            }
            return SourceCompiler.compile(sources);
        }
        try {
            return Files.isDirectory(path) ? folderClasses(files()) : jarClasses();
        } catch (IOException e) {
            throw FileErrors.cannotRead(path, e);
        }
    }

    static boolean canCompile() {
        return ModuleLayer.boot().findModule("jdk.compiler").isPresent();
    }

    /** Returns the text of each source file. */
    Map<Path, String> sources() throws IOException {
        Map<Path, String> sources = new TreeMap<>();
        for (Path file : files()) {
            sources.put(file, TextFiles.parse(file, text -> text));
        }
        if (sources.isEmpty()) {
            throw new IOException(path + " holds no .java file, and names no plugins in " + SERVICES);
        }
        return sources;
    }

    /** Editors keep hidden twins of a source beside it. */
    private List<Path> files() throws IOException {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        boolean sources = isSource();
        try (Stream<Path> all = sources ? Files.list(path) : Files.walk(path.resolve("."))) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> !sources
                            || (isSource(file) && !file.getFileName().toString().startsWith(".")))
                    .sorted()
                    .toList();
        } catch (UncheckedIOException e) {
            throw FileErrors.cannotRead(path, Objects.requireNonNull(e.getCause()));
        }
    }

    private Map<String, byte[]> folderClasses(List<Path> files) throws IOException {
        Map<String, byte[]> classes = new TreeMap<>();
        for (Path file : files) {
            if (file.toString().endsWith(CLASS)) {
                classes.put(className(path.relativize(file).toString()), Files.readAllBytes(file));
            }
        }
        return classes;
    }

    private Map<String, byte[]> jarClasses() throws IOException {
        String notOurs = "it is not a .java file, and not a jar that names plugins in " + SERVICES;
        Files.newInputStream(path).close();
        try (JarFile jar = new JarFile(path.toFile(), /* verify= */ false, ZipFile.OPEN_READ, Runtime.version())) {
            if (jar.getEntry(SERVICES) == null) {
                throw new IOException(notOurs);
            }
            Map<String, byte[]> classes = new TreeMap<>();
            for (JarEntry entry : jar.versionedStream().toList()) {
                if (entry.getName().endsWith(CLASS)) {
                    try (InputStream in = jar.getInputStream(entry)) {
                        classes.put(className(entry.getName()), in.readAllBytes());
                    }
                }
            }
            return classes;
        } catch (ZipException e) {
            throw new IOException(notOurs, e);
        }
    }

    private static String className(String file) {
        return file.substring(0, file.length() - CLASS.length()).replaceAll("[/\\\\]", ".");
    }
}
