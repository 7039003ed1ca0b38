package dev.polyband.onnx.internal;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One channel's run of a model. It has two sets of tensors, which are the inputs and the outputs by turns, so no state is copied. */
final class Inference {
    /** Tensors by the names that they have as inputs and as outputs. They lie in the buffers, of which the first is the frame. */
    private record Tensors(
            Map<String, OnnxTensor> asInputs,
            Map<String, OnnxTensor> asOutputs,
            List<ByteBuffer> buffers,
            FloatBuffer frame) {}

    private final Model model;
    private Tensors inputs;
    private Tensors outputs;

    /** Throws {@link IllegalArgumentException} if the model fails on a first frame, as it does if its outputs have other shapes. */
    Inference(Model model) {
        this.model = model;
        try {
            inputs = tensors();
            outputs = tensors();
            model.session.run(inputs.asInputs, outputs.asOutputs).close();
        } catch (OrtException | ArithmeticException e) {
            throw model.misfit(", and fails on its first frame");
        }
    }

    private Tensors tensors() throws OrtException {
        Map<String, OnnxTensor> asInputs = new HashMap<>();
        Map<String, OnnxTensor> asOutputs = new HashMap<>();
        List<ByteBuffer> buffers = new ArrayList<>();
        Model.CLEANER.register(this, () -> asInputs.values().forEach(OnnxTensor::close));
        for (Model.Port port : model.ports) {
            int bytes = Math.toIntExact(Arrays.stream(port.shape()).reduce(port.info().type.size, Math::multiplyExact));
            ByteBuffer buffer = ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
            OnnxTensor tensor =
                    OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), buffer, port.shape(), port.info().type);
            asInputs.put(port.input(), tensor);
            asOutputs.put(port.output(), tensor);
            buffers.add(buffer);
        }
        return new Tensors(asInputs, asOutputs, buffers, buffers.get(0).asFloatBuffer());
    }

    /** Takes a frame of spectrum and writes the model's, with real and imaginary parts in turn. The runtime allocates a little. */
    void run(float[] given, float[] taken) {
        inputs.frame.put(0, given);
        try {
            // The result owns none of the tensors, so there is nothing to close.
            model.session.run(inputs.asInputs, outputs.asOutputs);
        } catch (OrtException e) {
            throw new IllegalStateException("the model failed: " + e.getMessage(), e);
        } finally {
            Reference.reachabilityFence(this);
        }
        outputs.frame.get(0, taken);
        Tensors spent = inputs;
        inputs = outputs;
        outputs = spent;
    }

    void reset() {
        for (int i = 0; i < inputs.buffers.size(); i++) {
            ByteBuffer buffer = inputs.buffers.get(i);
            for (int at = 0; at < buffer.capacity(); at++) {
                buffer.put(at, (byte) 0);
            }
        }
    }
}
