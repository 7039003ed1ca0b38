package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report's plots, in a browser. */
@Tag("slow")
class ReportPageTest {
    @TempDir
    Path folder;

    @Test
    void theCursorReadsTheCrossoverInHzAndADragZoomsIn() throws IOException, InterruptedException {
        Needs.tools("chromedriver");
        Needs.python("selenium");
        Run.inProcess(
                        "inspect",
                        "two-channel",
                        Run.ROOT.resolve("testdata/allpass-v1.json"),
                        "--report",
                        folder.resolve("r.html"))
                .succeeded();
        Process python = new ProcessBuilder(Needs.PYTHON, "-c", """
                import pathlib, shutil
                from selenium import webdriver
                from selenium.webdriver.chrome.service import Service

                options = webdriver.ChromeOptions()
                for flag in "--headless=new", "--no-sandbox", "--window-size=1000,3000":
                    options.add_argument(flag)
                with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as browser:
                    browser.get(pathlib.Path("r.html").resolve().as_uri())
                    plot = browser.find_element("css selector", "figure[data-across=frequency]")
                    drawing = plot.find_element("tag name", "svg")
                    plot.find_element("xpath", ".//button[.='Hz']").click()
                    middle = round(drawing.size["width"] * 33 / 900)
                    mouse = webdriver.ActionChains(browser, duration=0)
                    mouse.move_to_element_with_offset(drawing, middle - 10, 0).click_and_hold().move_by_offset(20, 0).release()
                    mouse.move_by_offset(-10, 0).perform()
                    print(plot.find_element("tag name", "output").text.encode("ascii", "ignore").decode())
                    print("errors:", browser.get_log("browser"))
                """)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .containsPattern("two-channel: -[23]\\.\\d+ dB at 1(19|20)\\d\\d\\S* Hz")
                .containsPattern("allpass-v1.json: -[23]\\.\\d+ dB")
                .contains("errors: []");
        assertThat(python.waitFor()).isZero();
        assertThat(folder.resolve("r.html")).content().contains("Poles and zeros of the lowpass filter");
    }
}
