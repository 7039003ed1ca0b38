package dev.polyband.onnx.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes a small ONNX model. The numbers are those of the fields in the format's protocol buffers. */
final class Graph {
    private static final int FLOAT = 1;

    private final Message graph = new Message().text(2, "test");
    private final Message model = new Message().number(1, 8).part(8, new Message().number(2, 17));

    private static final class Message {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        Message varint(long value) {
            for (; value >= 128; value >>= 7) {
                bytes.write((int) (value & 127) | 128);
            }
            bytes.write((int) value);
            return this;
        }

        Message number(int field, long value) {
            return varint(8L * field).varint(value);
        }

        Message raw(int field, byte[] value) {
            varint(8L * field + 2).varint(value.length).bytes.writeBytes(value);
            return this;
        }

        Message text(int field, String value) {
            return raw(field, value.getBytes(StandardCharsets.UTF_8));
        }

        Message part(int field, Message value) {
            return raw(field, value.bytes.toByteArray());
        }
    }

    /** A size of -1 is left open. */
    Graph input(String name, int... shape) {
        return port(11, name, shape);
    }

    Graph output(String name, int... shape) {
        return port(12, name, shape);
    }

    private Graph port(int field, String name, int[] shape) {
        Message sizes = new Message();
        for (int size : shape) {
            sizes.part(1, size < 0 ? new Message() : new Message().number(1, size));
        }
        Message tensor = new Message().number(1, FLOAT).part(2, sizes);
        graph.part(field, new Message().text(1, name).part(2, new Message().part(1, tensor)));
        return this;
    }

    Graph constant(String name, float[] values, int... shape) {
        ByteBuffer data = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        data.asFloatBuffer().put(values);
        Message tensor = new Message().number(2, FLOAT).text(8, name).raw(9, data.array());
        for (int size : shape) {
            tensor.number(1, size);
        }
        graph.part(5, tensor);
        return this;
    }

    Graph node(String result, String operator, String... arguments) {
        Message node = new Message().text(2, result).text(4, operator);
        for (String argument : arguments) {
            node.text(1, argument);
        }
        graph.part(1, node);
        return this;
    }

    Graph states(String key, String value) {
        model.part(14, new Message().text(1, key).text(2, value));
        return this;
    }

    Path write(Path file) throws IOException {
        return Files.write(file, model.part(7, graph).bytes.toByteArray());
    }
}
