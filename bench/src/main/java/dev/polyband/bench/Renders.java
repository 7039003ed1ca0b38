package dev.polyband.bench;

import dev.polyband.io.Banks;
import dev.polyband.io.FileJob;
import dev.polyband.plugin.EffectChain;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Processes many files in one JVM, as {@code polyband process} would. bench/voice starts it. */
public final class Renders {
    private Renders() {}

    /**
     * Reads a job a line, and answers each with a line once it is done. A job is the input, the output, the effect, the
     * bank and the side input, between tabs. The last two may be empty.
     */
    public static void main(String[] args) throws IOException {
        BufferedReader jobs = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = jobs.readLine(); line != null; line = jobs.readLine()) {
            String[] words = line.split("\t", -1);
            FileJob job = new FileJob(Path.of(words[0]), Path.of(words[1])).add(EffectChain.of(words[2]));
            if (!words[3].isEmpty()) {
                job.bank(Banks.load(words[3]));
            }
            if (!words[4].isEmpty()) {
                job.side(Path.of(words[4]));
            }
            job.run().warnings().forEach(System.err::println);
            System.out.println("done");
        }
    }
}
