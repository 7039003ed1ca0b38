package dev.polyband.internal.kernel;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives a kernel a class of its own for each shape that it runs at. An instance serves one stream while that is built.
 *
 * <p>With strides and counts in variables, most of a Vector API loop is index arithmetic and bounds checks. As
 * constants they fold into addresses, and one check covers many loads, which makes the loops nearly twice as fast. So a
 * kernel keeps its shape in a {@code static final} record, and its class is defined once more, as a hidden class, for
 * each shape. Each copy also has its own branch profile, so starting one stream does not deoptimise another.
 *
 * <p>Streams of one shape share a copy, which the JVM unloads when nothing else refers to it. A template has one
 * constructor and no lambdas.
 */
final class Specializer {
    /** The JVM or the class loader would not make a copy. */
    static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        Failure(Class<?> template, Throwable cause) {
            super("the class " + template.getSimpleName() + " could not be specialised (" + cause + ")", cause);
        }
    }

    private static final Map<Object, WeakReference<Class<?>>> COPIES = new HashMap<>();

    private final Set<Class<?>> used = new HashSet<>();

    /** Returns a new instance of the template's copy for a shape, or throws {@link Failure}. */
    RowKernel create(Class<? extends RowKernel> template, Record shape, @Nullable Object... arguments) {
        try {
            Class<?> copy = copy(template, shape);
            used.add(copy);
            return (RowKernel) copy.getDeclaredConstructors()[0].newInstance(arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof VirtualMachineError outOfRoom) {
                throw outOfRoom;
            }
            throw new Failure(template, e);
        } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
            throw new Failure(template, e);
        }
    }

    /** Returns the copies that {@link #create} has used. */
    Set<Class<?>> used() {
        return Set.copyOf(used);
    }

    /** Returns the shape of the copy that {@code own} belongs to. */
    static <T extends Record> T shape(MethodHandles.Lookup own, Class<T> type) {
        try {
            return MethodHandles.classData(own, "_", type);
        } catch (IllegalAccessException e) {
            throw new LinkageError("cannot read the shape of " + own, e);
        }
    }

    private static synchronized Class<?> copy(Class<?> template, Record shape)
            throws IOException, IllegalAccessException {
        Object key = contents(shape);
        WeakReference<Class<?>> known = COPIES.get(key);
        Class<?> copy = known == null ? null : known.get();
        if (copy == null) {
            COPIES.values().removeIf(unloaded -> unloaded.refersTo(null));
            copy = define(template, shape);
            COPIES.put(key, new WeakReference<>(copy));
        }
        return copy;
    }

    /** Stands in for a record as a key. The JVM takes some 10 ms to generate each record's own hash code. */
    private static Object contents(Record shape) throws IllegalAccessException {
        List<@Nullable Object> values = new ArrayList<>();
        values.add(shape.getClass());
        for (Field field : shape.getClass().getDeclaredFields()) {
            field.setAccessible(true);
            Object value = Modifier.isStatic(field.getModifiers()) ? null : field.get(shape);
            values.add(value instanceof Record inner ? contents(inner) : value);
        }
        return values;
    }

    private static Class<?> define(Class<?> template, Record shape) throws IOException, IllegalAccessException {
        try (InputStream in = template.getResourceAsStream(template.getSimpleName() + ".class")) {
            if (in == null) {
                throw new FileNotFoundException("the class loader does not give its bytes");
            }
            return MethodHandles.lookup()
                    .defineHiddenClassWithClassData(in.readAllBytes(), shape, /* initialize= */ true)
                    .lookupClass();
        }
    }
}
