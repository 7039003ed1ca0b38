package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.io.Banks;
import dev.polyband.testing.Needs;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged command, changed from its terminal, its panel and OSC in one run. */
class ControlIT {
    @TempDir
    Path folder;

    @Test
    void theTerminalThePanelAndOscChangeOneChain() throws Exception {
        Needs.tools("script", "curl", "oscsend");
        Run run = Run.onVirtualCard(folder, """
            shown() { text=$1; await 'grep -qsF -- "$text" live.log'; }
            ask() { curl -s --noproxy 127.0.0.1 "$@"; }
            (
              trap 'printf "\\025quit\\n"' EXIT
              shown latency
              panel=$(grep -o 'http://127.0.0.1:[0-9]*/[0-9a-f]*/' live.log)
              osc=$(sed -n 's/.*OSC listens on 127.0.0.1:\\([0-9]*\\).*/\\1/p' live.log)
              ask "${panel}main.js" >main.js
              echo tarsos:processor=GainProcessor,args=2 | ask --data-binary @- "${panel}chain" >refused.txt
              ask -d '{"op":"add","name":"tarsos"}' "${panel}change" >>refused.txt
              ask -d '{"op":"add","name":"gain"}' "${panel}change" >&2
              oscsend 127.0.0.1 "$osc" /fx/9/db f 1
              oscsend 127.0.0.1 "$osc" /fx/1/db f -1.5
              shown '#1 gain:db=-1.5'
              # Tab completes a name. Then the line is recalled, and changed at both ends.
              printf 'compr\\t:ratio=2\\n'
              shown '#2 compress:ratio=2'
              printf '\\033[A\\1775\\033[H+\\n'
              shown '#3 compress:ratio=5'
              printf 'eq:40=-6,80=0\\neq:1k=1\\n-#4\\n'
              shown 'whole curve; it was eq:40=-6,80=0'
              printf 'save mine.chain\\nclear\\nload mine.chain\\n'
              shown saved
              printf 'save mine.chain\\n'
              shown 'there already'
              printf 'save! take.wav\\n'
              shown 'would be lost'
              ask "${panel}chain" >panels.chain
            ) | TERM=xterm script -qefc 'stty cols 200 rows 24; ./polyband live --play "$ROOT/testdata/chord.wav" --loop \\
              --buffer 4096 --record take.wav --panel --osc=0 --plugin "$TARSOS" --json; stty -a' live.log
            """);

        assertThat(run.succeeded().out())
                .contains("load", "latency", "underruns", "OSC dropped /fx/9/db", "\"oscAccepted\":1,\"oscDropped\":1")
                .containsPattern("  Hz \\|20 +\\|50 +\\|100 +\\|200 ")
                .containsPattern("-63 [ .:]*#")
                .contains(" icanon", " echo ")
                .doesNotContain("SLF4J");
        assertThat(Files.readAllBytes(folder.resolve("take.wav")))
                .asString(StandardCharsets.ISO_8859_1)
                .startsWith("RIFF");
        assertThat(folder.resolve("main.js")).content().contains("import");
        assertThat(folder.resolve("refused.txt"))
                .content()
                .hasLineCount(2)
                .contains("can name something on this machine", "tarsos needs a setting");
        assertThat(folder.resolve("mine.chain"))
                .hasSameTextualContentAs(folder.resolve("panels.chain"))
                .content()
                .endsWith("bank live\ngain:db=-1.5\ncompress:ratio=2\ncompress:ratio=5\n");
    }

    @Test
    void aChainThatWasTunedOnABankFileIsNotRunOnAnotherUnasked() throws Exception {
        Banks.write(Banks.preset("live"), folder.resolve("My bank.json"));
        Run.onVirtualCard(folder, """
            printf 'save mine.chain\\nquit\\n' | ./polyband live --bank 'My bank.json' --fx gain --duration 60
            """).succeeded();
        Run run = Run.inProcess(
                "process",
                Run.ROOT.resolve("testdata/chord.wav"),
                folder.resolve("out.wav"),
                "--chain",
                folder.resolve("mine.chain"));
        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains("my-bank-json", "name one with --bank");
    }

    @Test
    void aTunedChainOutlivesAKilledRun() throws Exception {
        Needs.tools("curl");
        Run run = Run.onVirtualCard(folder, """
            tune() {
              ./polyband live --play "$ROOT/testdata/chord.wav" --loop --panel --duration 60 </dev/null >/dev/null 2>live.log &
              live=$!
              %s
              panel=$(grep -o 'http://.*' live.log)
              for change; do curl -s --noproxy 127.0.0.1 -d "$change" "${panel}change"; done
              rm live.log
            }
            tune '{"op":"add","name":"gate"}'
            await 'grep -qs gate state/polyband/chains/*.chain'
            kill -KILL $live
            tune '{"op":"earlier","index":0}' '{"op":"add","name":"compress"}'
            kill $live
            wait $live
            cat $(ls -t state/polyband/chains/*.chain) | grep -v '#'
            """.formatted(Run.UNTIL_RUNNING));
        assertThat(run.succeeded().out()).isEqualTo("gate\ncompress\ngate\n");
    }
}
