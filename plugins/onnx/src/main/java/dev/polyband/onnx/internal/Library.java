package dev.polyband.onnx.internal;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.io.File;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.Objects;

/** ONNX Runtime's native library. It prints nothing, reports to nobody, and leaves no file behind. */
final class Library {
    private Library() {}

    static OrtSession open(Path model) throws OrtException {
        OrtEnvironment environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
        environment.setTelemetry(false);
        deleteUnpacked();
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            // The audio thread must not wait for others.
            options.setIntraOpNumThreads(1);
            options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
            return environment.createSession(model.toString(), options);
        }
    }

    static void close(OrtSession session) {
        try {
            session.close();
        } catch (OrtException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The runtime unpacks 22 MB, and would delete them only at an orderly exit. Once they are loaded, only Windows needs them. */
    private static void deleteUnpacked() {
        try {
            Field field = Class.forName("ai.onnxruntime.OnnxRuntime").getDeclaredField("tempDirectory");
            field.setAccessible(true);
            File folder = ((Path) field.get(null)).toFile();
            for (File file : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
                file.delete();
            }
            folder.delete();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this version of ONNX Runtime is not the one that the effect was built with", e);
        }
    }
}
