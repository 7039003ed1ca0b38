package dev.polyband.cli.run;

import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.terminal.Console;
import dev.polyband.lv2.Bundle;
import dev.polyband.plugin.ChainFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "lv2",
        description = {
            "Makes an LV2 plugin of a chain, for Ardour and other hosts.",
            "It writes FOLDER/NAME.lv2, with the URI urn:polyband:NAME, after the chain's file. That takes a C compiler"
                    + " and the LV2 headers; the plugin itself needs only Java."
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
public final class Lv2Command implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private Console console;

    @Parameters(paramLabel = "CHAIN", description = "A file with one effect a line, or voice, mastering or vocoder.")
    private String chainName;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FOLDER",
            description = "Where the bundle goes. Hosts look in ~/.lv2.")
    private Path folder;

    @Option(
            names = "--bank",
            paramLabel = "BANK",
            description = "A preset's name or a bank file (default: the finest that an effect asks for).")
    private @Nullable String bank;

    @Mixin
    private PluginOptions plugins;

    @Option(names = "--channels", paramLabel = "N", description = "Its inputs and outputs (default: 2).")
    private @Nullable Integer channels;

    @Option(
            names = "--side-channels",
            paramLabel = "N",
            description = "The inputs of its side chain (default: up to 2 if the chain needs them, and else none).")
    private @Nullable Integer sideChannels;

    @Override
    public Integer call() throws IOException {
        ChainFile chain = ChainOptions.load(chainName);
        String name = Path.of(chainName).getFileName().toString().replaceFirst("(?s)(?<=.)\\.[^.]*$", "");
        Path jar = Path.of(System.getProperty("java.class.path").split(File.pathSeparator, 2)[0]);
        if (!Files.isRegularFile(jar)) {
            throw new IOException("a bundle holds a copy of polyband.jar, so Polyband must be run from that jar");
        }
        Bundle bundle = new Bundle(name, chain, jar);
        Optional.ofNullable(channels).ifPresent(bundle::channels);
        Optional.ofNullable(sideChannels).ifPresent(bundle::sideChannels);
        Optional<String> bankName = Optional.ofNullable(bank).or(chain::bank);
        if (bankName.isPresent()) {
            bundle.bank(BankArgument.load(bankName.get(), command.commandLine()));
        }
        for (Path file : plugins.files()) {
            bundle.plugin(file);
        }
        console.note("wrote " + bundle.write(folder, console::warn) + ", the plugin " + bundle.uri());
        return 0;
    }
}
