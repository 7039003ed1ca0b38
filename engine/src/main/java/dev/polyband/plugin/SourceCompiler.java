package dev.polyband.plugin;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Compiles source files against Polyband, in memory, with the JDK's compiler. */
final class SourceCompiler {
    private SourceCompiler() {}

    /** Takes the files' texts, and returns the classes by their binary names, or throws the first mistake with its file and line. */
    static Map<String, byte[]> compile(Map<Path, String> sources) throws IOException {
        return compile(sources, (trees, unit) -> {});
    }

    /** Does the same, and shows each file's tree to a reader, once its types are known. */
    static Map<String, byte[]> compile(Map<Path, String> texts, BiConsumer<Trees, CompilationUnitTree> reader)
            throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        List<Source> sources = new ArrayList<>();
        texts.forEach((file, text) -> sources.add(new Source(file, text)));
        // Without an empty source path, the compiler would take up sources that lie on the class path.
        List<String> options = List.of("-proc:none", "-g", "-sourcepath", "", "-cp", classPath());
        DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
        try (Outputs outputs = new Outputs(compiler.getStandardFileManager(found, Locale.ROOT, null))) {
            JavacTask task = (JavacTask) compiler.getTask(Writer.nullWriter(), outputs, found, options, null, sources);
            Iterable<? extends CompilationUnitTree> units = task.parse();
            requireNoError(found);
            task.analyze();
            requireNoError(found);
            units.forEach(unit -> reader.accept(Trees.instance(task), unit));
            task.generate();
            requireNoError(found);
            return outputs.classes;
        }
    }

    /** Returns the program's classes, and Polyband's in case a loader of the program's own has brought them. */
    static String classPath() throws IOException {
        List<String> entries = new ArrayList<>();
        CodeSource own = Plugin.class.getProtectionDomain().getCodeSource();
        try {
            entries.add(Path.of(own.getLocation().toURI()).toString());
        } catch (URISyntaxException e) {
            throw new IOException("cannot tell where Polyband is installed", e);
        }
        entries.add(System.getProperty("java.class.path", ""));
        entries.removeIf(String::isEmpty);
        return String.join(File.pathSeparator, entries);
    }

    private static void requireNoError(DiagnosticCollector<JavaFileObject> found) throws IOException {
        var errors = found.getDiagnostics().stream()
                .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
                .toList();
        if (errors.isEmpty()) {
            return;
        }
        var first = errors.get(0);
        throw new IOException(
                (first.getSource() instanceof Source source ? source.file + ":" + first.getLineNumber() + ": " : "")
                        + first.getMessage(Locale.ROOT)
                                .lines()
                                .map(line -> line.strip().replaceAll(" +", " "))
                                .collect(Collectors.joining("; "))
                        + (errors.size() > 1 ? " (the first of " + errors.size() + " errors)" : ""));
    }

    private static final class Source extends SimpleJavaFileObject {
        private final Path file;
        private final String text;

        Source(Path file, String text) {
            super(file.toUri(), Kind.SOURCE);
            this.file = file;
            this.text = text;
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return text;
        }

        /** A public class may stand in a file of any name. */
        @Override
        public boolean isNameCompatible(String simpleName, Kind kind) {
            return !simpleName.endsWith("-info");
        }
    }

    private static final class Outputs extends ForwardingJavaFileManager<JavaFileManager> {
        private final Map<String, byte[]> classes = new TreeMap<>();

        Outputs(JavaFileManager inputs) {
            super(inputs);
        }

        @Override
        public JavaFileObject getJavaFileForOutput(
                Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
            return new SimpleJavaFileObject(URI.create("memory:/class"), kind) {
                @Override
                public OutputStream openOutputStream() {
                    return new ByteArrayOutputStream() {
                        @Override
                        public void close() {
                            classes.put(name, toByteArray());
                        }
                    };
                }
            };
        }
    }
}
