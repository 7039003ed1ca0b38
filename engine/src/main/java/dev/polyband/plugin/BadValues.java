package dev.polyband.plugin;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.polyband.internal.Blame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** Finds the line of a source in which a bad value arises. It runs a copy whose arithmetic throws at the first one. */
final class BadValues extends TreePathScanner<@Nullable Void, @Nullable Void> {
    private static final String TRAP = """
            package polyband;
            public class Trap {
                public static double check(double x) { if (%s) throw new ArithmeticException(); return x; }
                public static float check(float x) { return (float) check((double) x); }
            }
            """;

    /** An infinity is often harmless, as the logarithm of silence is, so it is the second suspect. */
    private static final List<String> SUSPECTS = List.of("x != x", "Math.abs(x) > 0x1p60");

    private final Trees trees;

    /** What is to be inserted into the text, by position. */
    private final NavigableMap<Long, String> insertions = new TreeMap<>();

    private BadValues(Trees trees) {
        this.trees = trees;
    }

    /** Returns it as {@code Effect.java:12}, or nothing if there is no source or the value arises outside it. */
    static Optional<String> line(PluginCode code, String effect, Audition audition) {
        try {
            Map<Path, String> trapped = code.isSource() ? trapped(code.files.sources()) : Map.of();
            for (int i = 0; i < SUSPECTS.size() && !trapped.isEmpty(); i++) {
                trapped.put(Path.of("Trap.java"), TRAP.formatted(SUSPECTS.get(i)));
                PluginCode copy = new PluginCode(code.files, code.stamp, SourceCompiler.compile(trapped));
                Throwable thrown = sprung(copy, effect, audition);
                if (thrown instanceof ArithmeticException) {
                    return Blame.line(Arrays.stream(thrown.getStackTrace())
                            .filter(frame -> !frame.getClassName().equals("polyband.Trap"))
                            .toArray(StackTraceElement[]::new));
                }
            }
        } catch (IOException untraceable) {
            // The mistake is told without its line.
        }
        return Optional.empty();
    }

    private static @Nullable Throwable sprung(PluginCode copy, String effect, Audition audition) throws IOException {
        try {
            return audition.play(new EffectChain(Plugins.none().with(copy)).add(effect))
                    .firstException();
        } catch (RuntimeException whileItIsMade) {
            return whileItIsMade.getCause();
        }
    }

    private static Map<Path, String> trapped(Map<Path, String> sources) throws IOException {
        Map<Path, String> trapped = new HashMap<>();
        SourceCompiler.compile(sources, (trees, unit) -> {
            BadValues scanner = new BadValues(trees);
            scanner.scan(new TreePath(unit), null);
            Path file = sources.keySet().stream()
                    .filter(source -> source.toUri().equals(unit.getSourceFile().toUri()))
                    .findAny()
                    .orElseThrow();
            StringBuilder text = new StringBuilder(sources.get(file));
            scanner.insertions.descendingMap().forEach((at, words) -> text.insert(at.intValue(), words));
            trapped.put(file, text.toString());
        });
        return trapped;
    }

    @Override
    public @Nullable Void scan(@Nullable Tree tree, @Nullable Void nothing) {
        super.scan(tree, null);
        if (tree != null && isSuspect(tree)) {
            CompilationUnitTree unit = getCurrentPath().getCompilationUnit();
            TypeMirror type = trees.getTypeMirror(new TreePath(getCurrentPath(), tree));
            long end = trees.getSourcePositions().getEndPosition(unit, tree);
            if (end >= 0 && List.of("float", "double").contains(String.valueOf(type))) {
                insertions.merge(
                        trees.getSourcePositions().getStartPosition(unit, tree),
                        "polyband.Trap.check(",
                        String::concat);
                insertions.merge(end, ")", String::concat);
            }
        }
        return null;
    }

    private static boolean isSuspect(Tree tree) {
        return tree instanceof BinaryTree
                || tree instanceof CompoundAssignmentTree
                || tree instanceof MethodInvocationTree
                || (tree instanceof MemberSelectTree member
                        && member.getIdentifier().toString().matches("NaN|.*_INFINITY"));
    }
}
