"""Takes the listening tests in test/, abx/, other/, folders/ and study/, for ListenPageIT. It scores a sound by its SNR against another."""
import csv
import json
import math
import pathlib
import shutil
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.wait import WebDriverWait

Keys = webdriver.Keys
Actions: Any = webdriver.ActionChains
PAGE, ABX, OTHER, FOLDERS = (pathlib.Path(name, "index.html").resolve().as_uri() for name in ["test", "abx", "other", "folders"])
TESTDATA = pathlib.Path(__file__).resolve().parents[4] / "testdata"

SHOWN = "return [...document.querySelectorAll('body > :not(script)')].map((one) => one.outerHTML).join()"
REMEMBER = "window.original = view.player.voice.source.buffer.getChannelData(0)"
SNR = """const now = view.player.voice.source.buffer.getChannelData(0);
    const energy = (of) => original.reduce((sum, x, n) => sum + of(x, n) ** 2, 0);
    return Math.min(100, Math.round(10 * Math.log10(energy((x) => x) / (energy((x, n) => x - now[n]) + 1e-30))))"""

# Plays a ramp on the left, switches to the same on the right, goes round a loop of 0.5 s from 0.25 s on, and stops.
RENDER = """const [rate, done] = arguments;
    const context = new OfflineAudioContext(2, rate, rate);
    const ramp = Float32Array.from({length: rate}, (_, n) => n / rate), none = new Float32Array(rate);
    const player = new Player(context, [[ramp, none], [none, ramp]], [0.25, 0.75]);
    player.play(0);
    context.suspend(0.2).then(() => { player.play(1); context.resume(); });
    context.suspend(0.8).then(() => { player.stop(); context.resume(); });
    context.startRendering().then((sound) => done([0, 1].map((c) => [...sound.getChannelData(c)])));"""


class Listener:
    def __init__(self, browser: Any) -> None:
        self.browser = browser
        self.wait = WebDriverWait(browser, 60, 0.05)

    def find(self, name: str) -> Any:
        return self.browser.find_element("id", name)

    def all(self, selector: str) -> Any:
        return self.browser.find_elements("css selector", selector)

    def until_loaded(self) -> None:
        self.wait.until(lambda _: self.find("trial").is_displayed() and not self.find("hint").text.startswith("Loading"))

    def press(self, *keys: str) -> None:
        Actions(self.browser).send_keys(*keys).perform()

    def start(self, name: str) -> None:
        """Gives a name and goes through the training, by keyboard."""
        self.press(name, Keys.ENTER)
        self.until_loaded()
        assert self.find("progress").text == "Training"
        count = len(self.scores())
        self.press("r" + (Keys.RIGHT + Keys.END) * count if count else "ax" + Keys.LEFT, Keys.ENTER)
        self.until_loaded()
        assert self.find("progress").text.startswith("Trial 1 of")

    def gives_nothing_away(self, *words: str) -> None:
        shown = self.browser.execute_script(SHOWN)
        assert not any(word in shown for word in [*words, "anchor", "kbit"])

    def scores(self) -> list[str]:
        return [output.text for output in self.all("#versions output")]

    def rate(self, index: int, score: int) -> None:
        self.all("#versions button")[index].click()
        self.all("#versions input")[index].send_keys(Keys.HOME + Keys.PAGE_UP * (score // 10) + Keys.UP * (score % 10))

    def rate_next_by_keys(self) -> None:
        self.press(Keys.RIGHT)
        score = max(0, self.browser.execute_script(SNR))
        self.press(Keys.END, Keys.HOME, Keys.PAGE_UP * (score // 10), Keys.UP * (score % 10))

    def kept(self, name: str, action: str) -> Any:
        item, = [item for item in self.all("#kept li") if item.find_element("tag name", "b").text == name]
        return item.find_element("xpath", f"button[.='{action}']")

    def save(self, button: Any, name: str) -> list[dict[str, str]]:
        button.click()
        path = pathlib.Path(name)
        self.wait.until(lambda _: path.exists() and path.stat().st_size > 0)
        return rows_of(path)

    def touch(self, *points: tuple[float, float]) -> None:
        for kind, some in [("touchStart", points[:1]), *[("touchMove", (point,)) for point in points[1:]], ("touchEnd", ())]:
            self.browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in some]})


def rows_of(path: pathlib.Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def mushra_outlasts_a_reload(page: Listener) -> None:
    page.start("A 1")
    assert not page.find("next").is_enabled()
    page.gives_nothing_away("adaptive", "mp2")
    page.find("reference").click()
    page.browser.execute_script(REMEMBER)
    for index, button in enumerate(page.all("#versions button")):
        assert not page.all("#versions input")[index].is_enabled()
        button.click()
        page.rate(index, max(0, page.browser.execute_script(SNR)))
    scores = page.scores()
    page.browser.refresh()
    page.until_loaded()
    assert page.scores() == scores
    page.browser.save_screenshot("mushra.png")
    page.find("next").click()
    page.browser.refresh()
    rows = page.save(page.find("save"), "mushra-A-1.csv")
    assert [row["score"] for row in rows] == scores
    assert list(rows[0]) == list(rows_of(TESTDATA / "scores-v2.csv")[0])
    page.find("again").click()


def abx_outlasts_a_reload(page: Listener) -> None:
    page.browser.get(ABX)
    page.start("A 1")
    for number in range(6):
        page.until_loaded()
        assert not page.find("next").is_enabled()
        first, _, hidden = page.all("#abx-sounds button")
        first.click()
        page.browser.execute_script(REMEMBER)
        hidden.click()
        same = page.browser.execute_script(SNR) == 100
        if number % 2:
            page.press(Keys.LEFT if same else Keys.RIGHT)
        else:
            page.find("answer-a" if same else "answer-b").click()
        if number == 2:
            page.browser.refresh()
            page.until_loaded()
        page.find("next").click()
    page.save(page.find("save"), "abx-A-1.csv")
    print(page.find("results").text)


def the_keyboard_alone_takes_a_test(page: Listener) -> None:
    browser = page.browser
    browser.get(FOLDERS)
    assert not page.all("select, #setup input:not(#listener)")
    page.start("keys")
    for _ in range(2):
        page.until_loaded()
        page.press(Keys.ENTER, "r")
        browser.execute_script(REMEMBER)
        picture = page.find("wave").get_attribute("d")
        assert len(picture) > 1000
        for _ in page.scores():
            page.rate_next_by_keys()
            assert page.find("wave").get_attribute("d") == picture
        page.gives_nothing_away("quieter", "noisier")
        scores = page.scores()
        page.press(Keys.LEFT, " ")
        assert not page.all("[aria-pressed=true]")
        page.press(" ")
        assert page.all("[aria-pressed=true]")[0].text == str(len(scores) - 1) and page.scores() == scores
        page.wait.until(lambda _: browser.execute_script("const early = view.player.place() < 0.1; return !early && view.press('i')"))
        assert float(page.find("loop-from").get_attribute("value")) >= 0.1
        browser.save_screenshot("keyboard.png")
        page.press("l")
        assert page.find("loop-from").get_attribute("value") == "0"
        page.press(Keys.ENTER)
    page.gives_nothing_away("quieter", "noisier")
    page.press(Keys.ENTER)
    page.wait.until(lambda _: pathlib.Path("mushra-keys.csv").exists() and len(rows_of(pathlib.Path("mushra-keys.csv"))) == 10)


def the_manuals_test_is_taken(page: Listener) -> None:
    page.browser.get(pathlib.Path("study/mushra/index.html").resolve().as_uri())
    page.start("reader")
    page.press("r")
    page.browser.execute_script(REMEMBER)
    for _ in page.scores():
        page.rate_next_by_keys()
    page.press(Keys.ENTER)
    page.save(page.find("save"), "mushra-reader.csv")


def a_drag_chooses_the_loop(page: Listener) -> None:
    page.browser.get(FOLDERS)
    page.start("mouse")
    picture = page.find("waveform")
    Actions(page.browser).move_to_element(picture).click_and_hold().move_by_offset(picture.size["width"] // 4, 0).release().perform()
    assert [round(float(page.find(end).get_attribute("value")), 1) for end in ["loop-from", "loop-to"]] == [1, 1.5]


def listeners_keep_apart(page: Listener) -> None:
    browser = page.browser
    browser.get("about:blank")
    browser.get(PAGE)
    page.start("=<b>B")
    page.rate(0, 20)
    first = browser.current_window_handle
    browser.switch_to.new_window("tab")
    browser.get(PAGE)
    page.start("C")
    page.rate(0, 30)
    page.find("other").click()
    page.kept("=<b>B", "Go on").click()
    page.until_loaded()
    assert page.scores()[0] == "20"
    page.rate(1, 40)
    browser.switch_to.window(first)
    page.all("#versions button")[2].click()
    assert "another tab" in page.find("error").text
    page.kept("=<b>B", "Go on").click()
    assert page.scores()[:2] == ["20", "40"]
    browser.get(PAGE)
    assert page.find("setup").is_displayed()


def other_tests_scores_can_be_saved(page: Listener) -> None:
    old = rows_of(TESTDATA / "scores-v1.csv")
    stored = json.dumps({"listener": "simulated", "test": "mushra", "trials": [{}], "done": 1, "rows": old})
    page.browser.execute_script("localStorage.setItem('polyband-listen-old', arguments[0])", stored)
    page.browser.get(OTHER)
    page.browser.save_screenshot("setup.png")
    rows = page.save(page.kept("=<b>B", "Save as CSV"), "mushra--b-B.csv")
    assert [(row["listener"], row["score"], row["finished"]) for row in rows] == [("'=<b>B", "20", "0"), ("'=<b>B", "40", "0")]
    rows = page.save(page.kept("simulated", "Save as CSV"), "mushra-simulated.csv")
    assert [list(row.items())[:len(old[0])] for row in rows] == [list(row.items()) for row in old]
    assert page.browser.execute_script("return localStorage.getItem('polyband-listen-old')") == stored


def fades_are_raised_cosines(page: Listener, rate: int) -> None:
    left, right = page.browser.execute_async_script(RENDER, rate)
    fade = rate // 200

    def rise(n: int) -> float:
        return (1 - math.cos(math.pi * min(1, max(0, n / fade)))) / 2

    origin = next(n for n in range(rate) if left[n] != 0) - 1
    switch = next(n for n in range(rate) if right[n] != 0) - 1
    end = max(n for n in range(rate) if right[n] != 0) + 1
    assert origin < 0.2 * rate < switch < origin + rate / 2 < 0.8 * rate < end < 0.9 * rate
    for n in range(origin, rate):
        place = (n - origin) % (rate // 2)
        looped = (0.25 + place / rate) * rise(place) * rise(rate // 2 - 1 - place)
        assert abs(left[n] - looped * rise(switch - n)) < 1e-5, n
        assert abs(right[n] - looped * rise(n - switch) * rise(end - n)) < 1e-5, n


def a_phone_shows_all_and_scrolls_without_rating(page: Listener) -> None:
    browser = page.browser
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {"width": 390, "height": 600, "deviceScaleFactor": 1, "mobile": True})
    browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": True})
    browser.get(PAGE)
    page.start("D")
    assert browser.execute_script("return [...document.querySelectorAll('*')].every((one) => one.getBoundingClientRect().right <= 390)")
    page.all("#versions button")[0].click()

    def on_slider(share: float) -> tuple[float, float]:
        box = browser.execute_script("return document.querySelector('#versions input').getBoundingClientRect()")
        return box["x"] + share * box["width"], box["y"] + box["height"] / 2

    page.touch(on_slider(0.2))
    page.wait.until(lambda _: page.scores()[0].isdigit() and int(page.scores()[0]) < 25)
    page.touch(*[on_slider(share / 10) for share in range(2, 9)])
    page.wait.until(lambda _: int(page.scores()[0]) > 75)
    scores = page.scores()
    browser.save_screenshot("phone.png")
    x, y = on_slider(0.4)
    top = browser.execute_script("return scrollY")
    page.touch(*[(x + step, y - 15 * step) for step in range(8)])
    page.wait.until(lambda _: browser.execute_script("return scrollY") > top)
    assert page.scores() == scores
    browser.refresh()
    assert page.scores() == scores


options: Any = webdriver.ChromeOptions()
for flag in "--headless=new", "--no-sandbox", "--mute-audio", "--window-size=1000,900":
    options.add_argument(flag)
options.add_experimental_option("prefs", {"download.default_directory": str(pathlib.Path.cwd()),
                                          "profile.default_content_setting_values.automatic_downloads": 1})
with webdriver.Chrome(service=Service(str(shutil.which("chromedriver"))), options=options) as chromium:
    chromium.get(PAGE)
    listener = Listener(chromium)
    fades_are_raised_cosines(listener, 48000)
    mushra_outlasts_a_reload(listener)
    abx_outlasts_a_reload(listener)
    the_keyboard_alone_takes_a_test(listener)
    a_drag_chooses_the_loop(listener)
    listeners_keep_apart(listener)
    other_tests_scores_can_be_saved(listener)
    the_manuals_test_is_taken(listener)
    a_phone_shows_all_and_scrolls_without_rating(listener)
    print("errors:", [entry for entry in chromium.get_log("browser") if entry["level"] == "SEVERE"])
