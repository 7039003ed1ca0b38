package dev.polyband.onnx.internal;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A streaming model, which any thread may run. The hooks on one file share it, and its native memory goes with the last of them. */
final class Model {
    /** One of a model's inputs, and the output that stands in the same place. */
    record Port(String input, String output, TensorInfo info) {
        /** A size that is left open is the batch or the time, and so is 1. */
        long[] shape() {
            return Arrays.stream(info.getShape()).map(Math::abs).toArray();
        }
    }

    static final Cleaner CLEANER = Cleaner.create();

    private static final String EXPECTED =
            "; expected first a frame of floats with the shape (1, bins, 1, 2), such as (1, 257, 1, 2), then any states,"
                    + " and outputs of the same shapes in the same order";

    private static final int LEAST_BINS = 3;
    /** The bins of 48 ms at 16 kHz, and of 16 ms at 48 kHz. */
    private static final int FULL_BAND_BINS = 385;

    /** By file and version. */
    private static final Map<List<Object>, WeakReference<Model>> LOADED = new HashMap<>();

    final OrtSession session;
    /** The frame, and then the states. */
    final List<Port> ports;

    final int bins;
    /** The rate that it states, or else the usual one for its size. */
    final double rateHz;

    private final String shapes;

    private Model(Path file) throws OrtException {
        OrtSession opened = Library.open(file);
        session = opened;
        CLEANER.register(this, () -> Library.close(opened));
        List<NodeInfo> inputs = List.copyOf(session.getInputInfo().values());
        List<NodeInfo> outputs = List.copyOf(session.getOutputInfo().values());
        shapes = file + " takes " + shapes(inputs) + " and gives " + shapes(outputs);
        Port[] found = new Port[inputs.size()];
        for (int i = 0; i < found.length && found.length == outputs.size(); i++) {
            if (inputs.get(i).getInfo() instanceof TensorInfo info && info.type.size > 0) {
                found[i] = new Port(inputs.get(i).getName(), outputs.get(i).getName(), info);
            }
        }
        bins = found.length == 0 || Arrays.asList(found).contains(null) ? 0 : binsOf(found[0]);
        if (bins < LEAST_BINS) {
            throw misfit("");
        }
        ports = List.of(found);
        String stated = session.getMetadata().getCustomMetadata().getOrDefault("sample_rate", "");
        rateHz = stated.matches("[1-9]\\d{3,5}(\\.0)?")
                ? Double.parseDouble(stated)
                : bins < FULL_BAND_BINS ? 16_000 : 48_000;
    }

    /** Returns the error for a model that is not of the kind that the effect runs. */
    IllegalArgumentException misfit(String more) {
        return new IllegalArgumentException(shapes + more + EXPECTED);
    }

    /** Throws {@link IllegalArgumentException} if the file holds no such model. */
    static synchronized Model load(Path file) {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new IllegalArgumentException("cannot read " + file + ": there is no such file, or no right to it");
        }
        try {
            List<Object> version = List.of(file.toRealPath(), Files.getLastModifiedTime(file), Files.size(file));
            LOADED.values().removeIf(known -> known.refersTo(null));
            Model model =
                    LOADED.getOrDefault(version, new WeakReference<>(null)).get();
            if (model == null) {
                model = new Model(file);
                LOADED.put(version, new WeakReference<>(model));
            }
            return model;
        } catch (IOException | OrtException e) {
            String reason = String.valueOf(e.getMessage()).strip().replaceAll("\\s+", " ");
            throw new IllegalArgumentException("cannot load " + file + " as an ONNX model: " + reason, e);
        }
    }

    /** Returns 0 unless the shape is (bins, 2), with any ones ahead of the 2. */
    private static int binsOf(Port frame) {
        long[] shape = frame.shape();
        long[] sizes = Arrays.stream(shape).filter(size -> size != 1).toArray();
        boolean fits = frame.info.type == OnnxJavaType.FLOAT && sizes.length == 2 && shape[shape.length - 1] == 2;
        return fits ? Math.toIntExact(sizes[0]) : 0;
    }

    private static String shapes(List<NodeInfo> nodes) {
        return nodes.stream()
                .map(node -> node.getInfo() instanceof TensorInfo info ? Arrays.toString(info.getShape()) : "no tensor")
                .map(shape -> shape.replace('[', '(').replace(']', ')').replace("-1", "any"))
                .collect(Collectors.joining(", "));
    }
}
