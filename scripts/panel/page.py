"""The panel in a headless Chromium, as the browser test and the benchmarks use it."""

import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from selenium.common.exceptions import NoSuchElementException, StaleElementReferenceException
from selenium.webdriver import ActionChains, Chrome, ChromeOptions
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.remote.webelement import WebElement

# Generous, since the machine may be busy. No wait lasts longer than it must.
PATIENCE_SECONDS = 60
FLAGS = """headless no-sandbox disable-gpu disable-quic disable-dev-shm-usage no-first-run disable-background-networking
disable-component-update disable-sync disable-extensions hide-scrollbars"""


class Page:
    def __init__(self, driver: Chrome) -> None:
        self.driver = driver

    def open(self, address: str) -> None:
        self.driver.get(address)
        self.until("the page is live", lambda: self.text("#link") == "Live")

    def resize(self, width: int, height: int, scale: float = 1) -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": scale, "mobile": width < 600}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": width < 600})

    def run(self, script: str, *arguments: object) -> Any:
        driver: Any = self.driver
        return driver.execute_script(script, *arguments)

    def actions(self) -> Any:
        chains: Any = ActionChains
        return chains(self.driver, duration=0)

    def mouse(self, kind: str, x: float, y: float) -> None:
        """Sends `Pressed`, `Moved` or `Released` with the left button, sooner than `actions` would."""
        event = {"type": "mouse" + kind, "x": x, "y": y, "button": "left", "buttons": 1, "clickCount": 1}
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", event)

    def middle(self, selector: str) -> tuple[float, float]:
        """Scrolls to an element, and returns its place in the window."""
        x, y = self.run("const [e] = arguments; e.scrollIntoView({block: 'center'}); const box = e.getBoundingClientRect();"
                        "return [box.x + box.width / 2, box.y + box.height / 2]", self.one(selector))
        return x, y

    def click(self, x: float, y: float, count: int = 1) -> None:
        """Clicks at a place, as the first or the second click of a double-click."""
        for kind in ["mousePressed", "mouseReleased"]:
            self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": kind, "x": x, "y": y, "button": "left", "clickCount": count})

    def swipe(self, x: float, y: float, right: float, down: float) -> None:
        """Slides a finger, which rests before it lifts. With no distance, it taps."""
        steps = 6 if right or down else 0
        for step in range(steps + 1):
            place = {"x": x + right * step / (steps or 1), "y": y + down * step / (steps or 1)}
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": [place]})
        time.sleep(steps / 50)  # The finger's rest, without which the page would scroll on.
        self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    def grab(self, selector: str) -> tuple[float, float]:
        box = self.one(selector).rect
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.mouse("Pressed", x, y)
        return x, y

    def one(self, selector: str) -> WebElement:
        return self.driver.find_element("css selector", selector)

    def all(self, selector: str) -> list[WebElement]:
        return self.driver.find_elements("css selector", selector)

    def text(self, selector: str) -> str:
        """Returns what an element says, or what a field holds."""
        return str(self.run("const [e] = arguments; return e.value ?? e.textContent", self.one(selector)))

    def errors(self) -> list[str]:
        """Returns what the page's code threw or was forbidden, but not the requests that were refused."""
        driver: Any = self.driver
        return [entry["message"] for entry in driver.get_log("browser") if entry["source"] != "network"]

    def until(self, what: str, holds: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            try:
                if holds():
                    return
            except (NoSuchElementException, StaleElementReferenceException):
                pass
            time.sleep(0.05)
        raise AssertionError(f"it never came true that {what}; the page says:\n{self.one('body').text}")


@contextmanager
def browser() -> Iterator[Page]:
    options: Any = ChromeOptions
    chosen = options()
    for flag in FLAGS.split():
        chosen.add_argument("--" + flag)
    chosen.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    driver = Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"), options=chosen)
    try:
        page = Page(driver)
        page.resize(1360, 800)
        yield page
    finally:
        driver.quit()
