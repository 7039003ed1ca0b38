/** Adds FLAC, MP3, Ogg and M4A to the files that the engine knows. */
@SuppressWarnings("requires-automatic") // Some libraries have no descriptor.
module dev.polyband.formats {
    requires static org.jspecify;
    requires dev.polyband;
    requires jlayer;
    requires jorbis;

    provides dev.polyband.spi.FileFormat with
            dev.polyband.formats.internal.flac.FlacFormat,
            dev.polyband.formats.internal.ogg.VorbisFormat,
            dev.polyband.formats.internal.ogg.OpusFormat,
            dev.polyband.formats.internal.ogg.OggFlacFormat,
            dev.polyband.formats.internal.mp4.Mp4Format,
            dev.polyband.formats.internal.mpeg.MpegFormat;
}
