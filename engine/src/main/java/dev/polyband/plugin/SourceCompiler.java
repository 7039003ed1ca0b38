package dev.polyband.plugin;

import dev.polyband.internal.TextFiles;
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

    /** Returns the classes by their binary names, or throws the first mistake with its file and line. */
    static Map<String, byte[]> compile(List<Path> files) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        List<Source> sources = new ArrayList<>();
        for (Path file : files) {
            sources.add(TextFiles.parse(file, text -> new Source(file, text)));
        }
        // Without an empty source path, the compiler would take up sources that lie on the class path.
        List<String> options = List.of("-proc:none", "-g", "-sourcepath", "", "-cp", classPath());
        DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
        try (Outputs outputs = new Outputs(compiler.getStandardFileManager(found, Locale.ROOT, null))) {
            if (!compiler.getTask(Writer.nullWriter(), outputs, found, options, null, sources)
                    .call()) {
                throw new IOException(firstError(found, files.get(0)));
            }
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
        entries.add(System.getProperty("jdk.module.path", ""));
        entries.removeIf(String::isEmpty);
        return String.join(File.pathSeparator, entries);
    }

    private static String firstError(DiagnosticCollector<JavaFileObject> found, Path file) {
        var errors = found.getDiagnostics().stream()
                .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
                .toList();
        if (errors.isEmpty()) {
            return file + ": the compiler failed";
        }
        var first = errors.get(0);
        String place =
                first.getSource() instanceof Source source ? source.file + ":" + first.getLineNumber() : "" + file;
        return place + ": "
                + first.getMessage(Locale.ROOT)
                        .lines()
                        .map(line -> line.strip().replaceAll(" +", " "))
                        .collect(Collectors.joining("; "))
                + (errors.size() > 1 ? " (the first of " + errors.size() + " errors)" : "");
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
