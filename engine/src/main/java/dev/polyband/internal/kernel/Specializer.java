package dev.polyband.internal.kernel;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives a kernel a class of its own for each shape that it runs at.
 *
 * <p>With strides and counts in variables, most of a Vector API loop is index arithmetic and bounds checks. As
 * constants they fold into addresses, and one check covers many loads, which makes the loops nearly twice as fast. So a
 * kernel keeps its shape in a {@code static final} record, and its class is defined once more, as a hidden class, for
 * each shape. Each copy also has its own branch profile, so starting one stream does not deoptimise another.
 *
 * <p>A template has one constructor and no lambdas.
 */
final class Specializer {
    private static final Map<Object, Class<?>> COPIES = new ConcurrentHashMap<>();

    private Specializer() {}

    /** Returns a new instance of the template's copy for a shape. */
    static RowKernel create(Class<? extends RowKernel> template, Record shape, Object... arguments) {
        try {
            Class<?> copy = COPIES.computeIfAbsent(contents(shape), key -> define(template, shape));
            return (RowKernel) copy.getDeclaredConstructors()[0].newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot create " + template.getSimpleName(), e);
        }
    }

    /** Returns the shape of the copy that {@code own} belongs to. */
    static <T extends Record> T shape(MethodHandles.Lookup own, Class<T> type) {
        try {
            return MethodHandles.classData(own, "_", type);
        } catch (IllegalAccessException e) {
            throw new LinkageError("cannot read the shape of " + own, e);
        }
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

    private static Class<?> define(Class<?> template, Record shape) {
        try (InputStream in =
                Objects.requireNonNull(template.getResourceAsStream(template.getSimpleName() + ".class"))) {
            return MethodHandles.lookup()
                    .defineHiddenClassWithClassData(in.readAllBytes(), shape, /* initialize= */ true)
                    .lookupClass();
        } catch (IOException | IllegalAccessException e) {
            throw new LinkageError("cannot copy " + template.getSimpleName(), e);
        }
    }
}
