package dev.polyband.spi;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * An audio system, such as javax.sound or JACK, on which a {@code LiveJob} can run.
 *
 * <p>Pass an instance to {@code LiveJob.backend}, or register the class as a {@link java.util.ServiceLoader} service so that
 * it is found by its {@link #name}. A job calls {@link #open}, builds and warms up an engine for the format that the {@link
 * Duplex} reports, and then starts it.
 */
public interface Backend {
    /**
     * A device or a port.
     *
     * @param name what {@link Request#input} and {@link Request#output} may name
     * @param description the system's words for it
     * @param captures whether it can be the input
     * @param plays whether it can be the output
     */
    record Device(String name, String description, boolean captures, boolean plays) {}

    /** What a run asks for. An empty value leaves the choice to the backend. Only Polyband implements this interface. */
    interface Request {
        /** Returns the name by which other programs are to know the run. */
        String name();

        /** Returns the user's words for the capture device. */
        Optional<String> input();

        /** Returns the user's words for the playback device. */
        Optional<String> output();

        /** Tells whether an input is needed, which it is not when a file is played. */
        boolean captures();

        /** Returns the rate to try first. */
        int sampleRateHz();

        /** Tells whether any other rate is an error. */
        boolean rateIsFixed();

        /** Returns the number of arrays that the callback takes, whatever channels the devices have. */
        int channels();

        /** Returns how many of those channels the engine gives back. See {@link Duplex#playedChannels}. */
        int outputChannels();

        /** Returns the speakers of the output channels, as WAV's channel mask numbers them; 0 if they have none. */
        int outputMask();

        /** Returns the user's words for a device that is to be captured as the side input. See {@link Duplex#sideChannels}. */
        Optional<String> side();

        /** Returns the channels that the side input should have. */
        OptionalInt sideChannels();

        /**
         * Tells whether an echo canceller may be listening, so that the delay from the output back to the inputs should
         * stay the same to the sample.
         */
        boolean needsSteadyDelay();

        /** Returns the samples a channel for each callback. */
        OptionalInt block();

        /** Returns the size of each device's buffer, in samples a channel. */
        OptionalInt buffer();

        /** Tells the user of trouble that does not stop the sound. Any thread but the audio thread may call it. */
        void warn(String warning);

        /** Takes back a warning whose cause has gone, if it stands. Any thread but the audio thread may call it. */
        void withdraw(String warning);
    }

    /** Returns the word that {@code --backend} takes. */
    String name();

    /** Returns the devices, the system's default first. */
    List<Device> devices() throws IOException;

    /**
     * Settles the format with the devices, which stay silent until they are started.
     *
     * @throws IOException with one line for the user, which names the cause and the remedy
     */
    Duplex open(Request request) throws IOException;

    /** Opens the audio system's own MIDI input, if it has one. The arguments are those of {@code Midi.open}. */
    default Optional<MidiPort> openMidi(String runName, String port, MidiReceiver receiver) throws IOException {
        return Optional.empty();
    }
}
