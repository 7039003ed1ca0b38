package dev.polyband.cli.design;

import dev.polyband.Bank;
import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.terminal.Console;
import dev.polyband.io.Banks;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "banks", description = "Lists the presets.")
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class BanksCommand implements Runnable {
    @Mixin
    private Console console;

    @Override
    public void run() {
        console.result(row("Preset", "Family", "Bands", "Delay", "At 48 kHz"));
        for (String name : Banks.presetNames()) {
            Bank bank = Banks.preset(name);
            String at48k = String.format(
                    Locale.ROOT,
                    "%.1f ms, lowest band %.0f Hz wide",
                    1000 * bank.delaySamples() / BankArgument.USUAL_RATE_HZ,
                    bank.bands(BankArgument.USUAL_RATE_HZ).get(0).highHz());
            console.result(row(name, bank.family(), bank.bandCount(), bank.delaySamples(), at48k));
        }
    }

    private static String row(Object name, Object family, Object bands, Object delay, Object at48k) {
        return String.format("%-17s %-12s %5s %6s  %s\n", name, family, bands, delay, at48k);
    }
}
