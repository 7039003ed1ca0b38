package dev.polyband.design.modulated;

/** How a prototype is found. */
public enum PrototypeMethod {
    /** Constrained optimisation of the stopband. */
    OPTIMAL,
    /** The same under Nguyen's 2M-th band condition: no distortion at all, and linear phase. */
    NGUYEN,
    /** Argenti and Del Re's reweighted eigenfilter: quick, linear phase, and with no say over the errors. */
    EIGENFILTER
}
