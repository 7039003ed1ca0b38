"""Takes the listening test in test/index.html, for ListenPageTest. It scores a sound by its SNR against another."""
import pathlib
import shutil
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

# The samples of the one voice that is turned up.
REMEMBER = "window.kept = player.voices.find((voice) => voice.gain.gain.value > 0.99).source.buffer.getChannelData(0)"
ALONE = """const up = player.voices.map((voice) => voice.gain.gain.value);
    return up[player.playing] > 0.99 && up.reduce((a, b) => a + b) < 1.01"""
SNR = """const now = player.voices.find((voice) => voice.gain.gain.value > 0.99).source.buffer.getChannelData(0);
    const energy = (of) => kept.reduce((sum, x, n) => sum + of(x, n) ** 2, 0);
    return Math.min(100, Math.round(10 * Math.log10(energy((x) => x) / (energy((x, n) => x - now[n]) + 1e-30))))"""


def run(browser: Any) -> None:
    wait = WebDriverWait(browser, 60, 0.05)

    def find(name: str) -> Any:
        return browser.find_element("id", name)

    def play(button: Any) -> None:
        button.click()
        wait.until(lambda _: browser.execute_script(ALONE))

    def until_loaded() -> None:
        wait.until(lambda _: find("hint").text.startswith("Listen"))
        assert not find("next").is_enabled()

    def save(name: str) -> None:
        find("save").click()
        wait.until(lambda _: pathlib.Path(name).exists())
        print(find("results").text)

    find("listener").send_keys("A 1")
    find("start").click()
    until_loaded()
    assert not any(word in find("trial").get_attribute("outerHTML") for word in ["adaptive", "mp2", "anchor"])
    play(find("reference"))
    browser.execute_script(REMEMBER)
    for column in browser.find_elements("css selector", "#versions .column"):
        slider = column.find_element("tag name", "input")
        assert not slider.is_enabled()
        play(column.find_element("tag name", "button"))
        slider.send_keys(webdriver.Keys.HOME + webdriver.Keys.ARROW_UP * max(0, browser.execute_script(SNR)))
    browser.save_screenshot("mushra.png")
    find("next").click()
    browser.refresh()
    save("mushra-A-1.csv")

    find("again").click()
    find("listener").clear()
    find("listener").send_keys("A 1")
    find("choose-abx").click()
    Select(find("choose-codec")).select_by_visible_text("adaptive")  # type: ignore[no-untyped-call]
    find("choose-rounds").clear()
    find("choose-rounds").send_keys("6")
    browser.save_screenshot("setup.png")
    find("start").click()
    for _ in range(6):
        until_loaded()
        first, _, hidden = browser.find_elements("css selector", "#abx-sounds button")
        play(first)
        browser.execute_script(REMEMBER)
        play(hidden)
        find("answer-a" if browser.execute_script(SNR) == 100 else "answer-b").click()
        find("next").click()
    save("abx-A-1.csv")
    print("errors:", [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"])


options: Any = webdriver.ChromeOptions()
for flag in "--headless=new", "--no-sandbox", "--mute-audio", "--window-size=1000,800":
    options.add_argument(flag)
options.add_experimental_option("prefs", {"download.default_directory": str(pathlib.Path.cwd()),
                                          "profile.default_content_setting_values.automatic_downloads": 1})
with webdriver.Chrome(service=Service(str(shutil.which("chromedriver"))), options=options) as chromium:
    chromium.get(pathlib.Path("test/index.html").resolve().as_uri())
    run(chromium)
