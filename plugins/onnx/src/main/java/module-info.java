/** The effect {@code onnx}, which runs a trained model on ONNX Runtime. */
@SuppressWarnings("requires-automatic") // ONNX Runtime has no descriptor.
module dev.polyband.onnx {
    requires dev.polyband;
    requires com.microsoft.onnxruntime;
    requires static org.jspecify;

    provides dev.polyband.plugin.Plugin with
            dev.polyband.onnx.internal.OnnxPlugin;
}
