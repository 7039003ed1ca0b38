package dev.polyband.internal.kernel;

/** The two halves of a bank. */
public enum Flow {
    /** Analysis. */
    TO_BANDS,
    /** Synthesis. */
    FROM_BANDS
}
