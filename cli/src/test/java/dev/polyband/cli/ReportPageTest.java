package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report's plots, in a browser. */
@Tag("slow")
class ReportPageTest {
    @TempDir
    Path folder;

    /** Runs Python with a {@code browser}, and {@code show(name, width)} to open a page of the folder. */
    private String drive(String script) throws IOException, InterruptedException {
        Needs.tools("chromedriver");
        Needs.python("selenium");
        Process python = new ProcessBuilder(
                        Needs.PYTHON, "-c", """
                            import pathlib, shutil
                            from selenium import webdriver
                            from selenium.webdriver.chrome.service import Service

                            def show(name, width):
                                screen = {"width": width, "height": 3000, "deviceScaleFactor": 1, "mobile": width < 500}
                                browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
                                browser.get(pathlib.Path(name).resolve().as_uri())

                            options = webdriver.ChromeOptions()
                            for flag in "--headless=new", "--no-sandbox", "--window-size=1000,3000":
                                options.add_argument(flag)
                            with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as browser:
                            """ + (script + "print('errors:', browser.get_log('browser'))").indent(4))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(python.waitFor()).as(output).isZero();
        assertThat(output).contains("errors: []");
        return output;
    }

    private void inspectTwoPairs() {
        Path allpass = Run.ROOT.resolve("testdata/allpass-v1.json");
        Run.inProcess("inspect", "two-channel", allpass, "--report", folder.resolve("r.html"))
                .succeeded();
    }

    @Test
    void theCursorReadsTheCrossoverInHzAndADragZoomsIn() throws IOException, InterruptedException {
        inspectTwoPairs();

        assertThat(drive("""
            show("r.html", 1000)
            plot = browser.find_element("css selector", "figure[data-across=frequency]")
            drawing = plot.find_element("tag name", "svg")
            plot.find_element("xpath", ".//button[.='Hz']").click()
            middle = round(drawing.size["width"] * 33 / 900)
            mouse = webdriver.ActionChains(browser, duration=0)
            mouse.move_to_element_with_offset(drawing, middle - 10, 0).click_and_hold().move_by_offset(20, 0).release()
            mouse.move_by_offset(-10, 0).perform()
            print(plot.find_element("tag name", "output").text.encode("ascii", "ignore").decode())
            """))
                .containsPattern("two-channel: -[23]\\.\\d+ dB at 1(19|20)\\d\\d\\S* Hz")
                .containsPattern("allpass-v1.json: -[23]\\.\\d+ dB");
        assertThat(folder.resolve("r.html")).content().contains("Poles and zeros of the lowpass filter");
    }

    /** The sidelobes of a sine window of N taps peak at (π/2N)² cos(ω/2) / sin²(ω/2), far from its main lobe. */
    @Test
    void theCursorReadsTheSidelobesFarBelowTheStopband() throws IOException, InterruptedException {
        Run.inProcess("inspect", "mdct-1024", "--report", folder.resolve("r.html"))
                .succeeded();

        Matcher reading = Pattern.compile("(\\S+) dB at (\\S+)").matcher(drive("""
            show("r.html", 1000)
            plot = browser.find_element("css selector", "figure[data-across=frequency]")
            drawing = plot.find_element("tag name", "svg")
            for offset in -200, 32, 33, 34, 300:
                webdriver.ActionChains(browser, duration=0).move_to_element_with_offset(drawing, offset, 0).perform()
                print(plot.find_element("tag name", "output").text.encode("ascii", "ignore").decode())
            """));

        assertThat(reading.results()).hasSize(5).allSatisfy(found -> {
            double half = Math.PI * Double.parseDouble(found.group(2)) / 2;
            double peak = Math.pow(Math.PI / 4096 / Math.sin(half), 2) * Math.cos(half);
            assertThat(Double.parseDouble(found.group(1))).isCloseTo(20 * Math.log10(peak), within(0.3));
        });
    }

    @Test
    void aPlotDownloadsAsAPictureThatStandsAlone() throws IOException, InterruptedException {
        Path bank = Files.copy(Run.ROOT.resolve("testdata/allpass-v1.json"), folder.resolve("a<&>b.json"));
        Run.inProcess("inspect", "two-channel", "tree", bank, "--report", folder.resolve("r.html"))
                .succeeded();

        assertThat(drive("""
                        from selenium.webdriver.support.wait import WebDriverWait
                        browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(pathlib.Path.cwd())})
                        show("r.html", 1000)
                        plot = browser.find_element("css selector", "figure[data-across=frequency]")
                        for name in "tree", "Hz", "SVG":
                            plot.find_element("xpath", f".//*[@role='button' or self::button][.='{name}']").click()
                        def drawn(root):
                            return browser.execute_script(\"""
                                return [...arguments[0].querySelectorAll("svg svg path[d^=M]:not(.cursor)")]
                                    .map((path) => [path.getAttribute("d"), getComputedStyle(path).stroke, getComputedStyle(path).fill]);
                                \""", root)
                        on_page = drawn(plot)
                        WebDriverWait(browser, 60).until(lambda _: pathlib.Path("All bands.svg").exists())
                        show("All bands.svg", 1000)
                        print("curves:", len(on_page), drawn(browser.find_element("tag name", "svg")) == on_page)
                        """)).contains("curves: 5 True"); // Two pairs, and the limit of the hidden tree.
        assertThat(folder.resolve("All bands.svg"))
                .content(StandardCharsets.UTF_8)
                .contains(
                        ">All bands<",
                        ">The analysis filters.<",
                        ">two-channel<",
                        ">a&lt;&amp;&gt;b.json<",
                        "frequency (Hz",
                        ">10000<")
                .doesNotContain(">tree<", "data-", "href", "<script");
    }

    @Test
    void onAPhoneAllTextIsInSightAndLargeEnough() throws IOException, InterruptedException {
        inspectTwoPairs();
        Path chord = Run.ROOT.resolve("testdata/chord.wav");
        Run.inProcess("sweep", chord, "--banks", "cosine-32,mdct-1024", "--bitrates", "32,96", "-o", folder)
                .succeeded();

        assertThat(drive("""
            for name in "r.html", "index.html":
                show(name, 390)
                print(name, browser.execute_script(\"""
                    const box = (element) => element.getBoundingClientRect();
                    const all = (selector) => [...document.querySelectorAll(selector)];
                    const labels = all("svg text");
                    const outside = (a, b) => a.left < b.left - 1 || a.right > b.right + 1 || a.bottom > b.bottom + 1;
                    const touch = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
                    return [
                        labels.length > 40 && document.documentElement.scrollWidth <= 390,
                        labels.filter((label) => box(label).height < 12 || outside(box(label), box(label.closest("svg")))
                            || labels.some((other) => other !== label && touch(box(label), box(other)))),
                        all("td, .key, button").filter((cell) => box(cell).right > 390),
                    ].map((found) => found.map?.((element) => element.textContent) ?? found);
                \"""))
            """)).contains("r.html [True, [], []]", "index.html [True, [], []]");
    }
}
