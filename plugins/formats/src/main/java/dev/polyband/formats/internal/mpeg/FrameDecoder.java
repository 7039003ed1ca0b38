package dev.polyband.formats.internal.mpeg;

/** Turns the frames of one layer into samples. */
interface FrameDecoder {
    enum Outcome {
        SOUND,
        /** It fails its CRC. Some encoders get every one wrong, so it is decoded all the same. */
        SUSPECT,
        /** It cannot be decoded, and gave silence. */
        LOST
    }

    /** Fills each channel with the frame's samples. */
    Outcome decode(MpegHeader header, byte[] frame, float[][] audio);
}
