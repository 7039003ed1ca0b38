package dev.polyband.plugin;

import dev.polyband.internal.Blame;
import dev.polyband.internal.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;

/**
 * The plugins of a {@code .java} file, a folder of those, a jar, or a folder of classes, for {@link Plugins#with(PluginCode)}. They
 * run with the user's rights.
 *
 * <p>In sources, each class that implements {@link Plugin} counts. Compiled code names its plugins in {@code
 * META-INF/services/dev.polyband.plugin.Plugin}.
 */
public final class PluginCode {
    final CodeFiles files;

    /** The files' stamp from before they were read. */
    final String stamp;

    final Map<String, byte[]> classes;

    private final List<Plugin> plugins;

    PluginCode(CodeFiles files, String stamp, Map<String, byte[]> classes) throws IOException {
        this.files = files;
        this.stamp = stamp;
        this.classes = classes;
        Loader loader = new Loader(files.path().toUri().toURL(), files.isSource(), classes);
        try {
            plugins = files.isSource() ? implementers(loader) : services(loader);
            for (Plugin plugin : plugins) {
                Names.requireWord(plugin.name());
                Effect.parameters(plugin);
                Objects.requireNonNull(plugin.summary(), "its summary is null");
                Objects.requireNonNull(plugin.example(), "its example is null");
            }
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            throw new IOException(files.path() + ": its plugin does not load: " + Blame.describeCause(e), e);
        }
        if (plugins.isEmpty()) {
            throw new IOException(files.path() + " holds no class that implements " + Plugin.class.getName());
        }
    }

    /**
     * Loads the code, and compiles it first if it is source.
     *
     * @throws IOException with one line, which for a mistake in a source starts with {@code FILE:LINE:}
     */
    public static PluginCode load(Path path) throws IOException {
        CodeFiles files = new CodeFiles(path);
        return new PluginCode(files, files.stamp(), files.classes());
    }

    public List<Plugin> plugins() {
        return plugins;
    }

    /** Tells whether it was compiled from source. */
    public boolean isSource() {
        return files.isSource();
    }

    /** Writes {@linkplain #isSource compiled sources} as a jar, which loads without a compiler on this version of Java or a later one. */
    public void writeJar(Path jar) throws IOException {
        if (!isSource()) {
            throw new IllegalStateException(files.path() + " is compiled already; copy it");
        }
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            out.putNextEntry(new JarEntry(CodeFiles.SERVICES));
            out.write(plugins.stream()
                    .map(plugin -> plugin.getClass().getName() + "\n")
                    .collect(Collectors.joining())
                    .getBytes(StandardCharsets.UTF_8));
            for (Map.Entry<String, byte[]> type : classes.entrySet()) {
                out.putNextEntry(new JarEntry(type.getKey().replace('.', '/') + ".class"));
                out.write(type.getValue());
            }
        }
    }

    private List<Plugin> implementers(Loader loader) throws ReflectiveOperationException {
        List<Plugin> found = new ArrayList<>();
        for (String name : classes.keySet()) {
            Class<?> type = loader.loadClass(name);
            if (Plugin.class.isAssignableFrom(type)
                    && !Modifier.isAbstract(type.getModifiers())
                    && type.getCanonicalName() != null) {
                found.add(instance(type));
            }
        }
        return List.copyOf(found);
    }

    /** Unlike a {@code ServiceLoader}, it leaves the installed plugins out, and takes a class that is not public. */
    private static List<Plugin> services(Loader loader) throws IOException, ReflectiveOperationException {
        URLConnection list = loader.findResource(CodeFiles.SERVICES).openConnection();
        list.setUseCaches(false);
        List<Plugin> found = new ArrayList<>();
        try (InputStream in = list.getInputStream()) {
            for (String name : TextFiles.read(in).replaceAll("#.*", "").split("\\s+", -1)) {
                if (!name.isEmpty()) {
                    found.add(instance(loader.loadClass(name)));
                }
            }
        }
        return List.copyOf(found);
    }

    private static Plugin instance(Class<?> type) throws ReflectiveOperationException {
        Constructor<? extends Plugin> constructor;
        try {
            constructor = type.asSubclass(Plugin.class).getDeclaredConstructor();
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(type.getName() + " needs a constructor without arguments");
        }
        constructor.setAccessible(true);
        return constructor.newInstance();
    }

    /** Never closed, since plugins read their resources as they go. It is collected with the last of its objects. */
    private static final class Loader extends URLClassLoader {
        private final CodeSource origin;
        private final boolean source;
        private final Map<String, byte[]> classes;

        Loader(URL url, boolean source, Map<String, byte[]> classes) {
            super(Blame.USERS_CODE, source ? new URL[0] : new URL[] {url}, Plugin.class.getClassLoader());
            origin = new CodeSource(url, (CodeSigner[]) null);
            this.source = source;
            this.classes = classes;
        }

        /** A source's classes come ahead of any older copy on the class path. */
        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            return source && classes.containsKey(name) && findLoadedClass(name) == null
                    ? findClass(name)
                    : super.loadClass(name, resolve);
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] bytes = classes.get(name);
            return bytes == null ? super.findClass(name) : defineClass(name, bytes, 0, bytes.length, origin);
        }
    }
}
