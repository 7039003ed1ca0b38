package dev.polyband.cli.run;

import dev.polyband.cli.terminal.Console;
import dev.polyband.panel.OscControl;
import dev.polyband.panel.Panel;
import dev.polyband.plugin.EffectChain;
import dev.polyband.spi.MidiPort;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that let other programs change a live run. */
@Command
final class RemoteOptions {
    @Option(
            names = "--panel",
            arity = "0..1",
            fallbackValue = "0",
            paramLabel = "PORT",
            description = "Serve a control panel for the browser on this machine, and print its address.")
    private @Nullable Integer panelPort;

    @Option(
            names = "--osc",
            paramLabel = "[HOST:]PORT",
            description = "Take OSC messages such as /fx/1/ratio 8, over UDP on localhost or on HOST.")
    private @Nullable String osc;

    @Mixin
    private MidiOptions midiOptions = new MidiOptions();

    /** Takes the ports, so that one which is in use is told before the devices are opened. */
    Remotes open(EffectChain chain, DeviceOptions devices, Console console) throws IOException {
        OscControl control = osc == null ? null : OscControl.open(chain, address(osc), new OscWarnings(console::warn));
        MidiPort midi = null;
        try {
            midi = midiOptions.open(chain, devices, console);
            Panel panel = panelPort == null ? null : Panel.open(chain, panelPort);
            return new Remotes(panel, control, midi, console);
        } catch (IOException | RuntimeException e) {
            new Remotes(null, control, midi, console).close();
            throw e;
        }
    }

    static InetSocketAddress address(String text) {
        Matcher parts = Pattern.compile("(?:(.+):)?(\\d{1,5})").matcher(text.strip());
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65_535) {
            throw new IllegalArgumentException(
                    "--osc takes a port up to 65535, or HOST:PORT, such as 9000 or 0.0.0.0:9000; not '" + text + "'");
        }
        return new InetSocketAddress(
                parts.group(1) == null ? "127.0.0.1" : parts.group(1), Integer.parseInt(parts.group(2)));
    }
}
