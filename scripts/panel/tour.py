"""Uses every part of the panel as a person would. BrowserTest starts the session, and judges the recording.

    python3 -m panel.tour ADDRESS OSC_PORT FOLDER

The session has a tone of 3 kHz at -12 dBFS, the chain below, and the plugin `wobble`.
"""

import subprocess
import sys
from pathlib import Path

from selenium.webdriver import Keys

from panel.page import Page, browser
from panel.visit import Visit

START = "eq:500=0,3000=0,12000=0"
WOBBLE = ".card[data-name=wobble] "


class Tour(Visit):
    def __init__(self, page: Page, address: str, osc_port: str, folder: Path) -> None:
        super().__init__(page, address, folder)
        self.osc_port = osc_port

    def osc(self, message: str) -> None:
        subprocess.run(["oscsend", "127.0.0.1", self.osc_port, *message.split()], check=True)

    def plugin_of_someone_else(self) -> None:
        page = self.page
        self.press("a")
        page.one("#plugins [value=wobble]").click()
        self.expect(START, "wobble")
        self.shows(WOBBLE + "[data-name=speed] [type=text]", "2 Hz")
        page.one(WOBBLE + "[data-name=depth] [type=range]").send_keys(Keys.END, Keys.LEFT)
        page.one(WOBBLE + "[data-name=stereo] input").send_keys(Keys.SPACE)
        page.one(WOBBLE + "[data-name=shape] select").send_keys(Keys.DOWN)
        page.one(WOBBLE + "[data-name=speed] [type=text]").click()
        self.press("16 hz", Keys.ENTER)
        self.expect(START, "wobble:depth=0.98,stereo=on,shape=square,speed=16 hz")
        self.shows(WOBBLE + ".notes", "<b id=markup>that is fast")
        assert not page.all("#markup"), "a plugin's text became markup"
        assert not page.all(WOBBLE + ":is([data-name=script], [data-name=table]) input"), "a file or a text can be typed"

        page.one(WOBBLE + "[data-name=speed] [type=text]").send_keys(Keys.CONTROL, "a", Keys.NULL, "99", Keys.ENTER)
        self.shows("#toast", "speed must be from 0.1 to 20 Hz")
        self.shows(WOBBLE + "[data-name=speed] [type=text]", "16 Hz")

    def order_bypass_and_undo(self) -> None:
        page = self.page
        self.load(f"{START}\nwobble\ngain\n")
        self.expect(START, "wobble", "gain")
        page.one("[aria-label='Move gain earlier']").send_keys(Keys.ENTER)
        self.expect(START, "gain", "wobble")
        self.press(Keys.ENTER)
        self.expect("gain", START, "wobble")
        page.actions().drag_and_drop(page.one(WOBBLE + ".grip"), page.one(".card .grip")).perform()
        self.expect("wobble", "gain", START)
        page.one("[aria-label='gain is on']").click()
        self.press("b")
        self.expect("wobble", "gain:bypass=on", START, "bypass on")
        self.press("b")
        page.one("[aria-label='Remove wobble']").click()
        self.expect("gain:bypass=on", START)
        page.one("#undo").click()
        self.expect("wobble", "gain:bypass=on", START)
        page.one("#redo").click()
        self.expect("gain:bypass=on", START)

    def loudness_and_a_limiter(self) -> None:
        self.load("limit:ceiling=-18")
        self.expect("limit:ceiling=-18")
        self.shows(".reduction output", "−6 dB")
        self.page.one("#remeasure").click()
        self.shows("#true-peak", "−18.0")
        # A sine of 3 kHz is 0.1 LU louder than its level in dBFS.
        self.shows("#integrated", "−17.9")
        self.press("a")
        self.page.one("#plugins [value=gain]").click()
        self.expect("gain", "limit:ceiling=-18")
        self.shows(".card.selected h3", "gain")

    def a_command(self) -> None:
        learn = "[data-name=learn] "
        self.load("denoise")
        self.expect("denoise")
        assert not self.page.all(learn + "[type=range]"), "a command has a slider"
        back = self.page.one(learn + ".icon")
        assert not back.is_enabled()
        self.page.one(learn + "button").click()
        self.page.until("the command can be taken back", back.is_enabled)
        self.shows(learn + "[type=text]", "1 s")
        back.click()
        self.page.until("it is taken back", lambda: not back.is_enabled())

    def a_controller(self) -> None:
        """The test keeps controller 21 of channel 3 at its middle."""
        button = "[data-name=db] .drive button"
        self.load("gain:db=0@0s/-6@1min")
        self.expect("gain:db=0@0s/-6@1min")
        self.shows("[data-name=db] .drive span", "0@0s/-6@1min")
        assert not self.page.one(button).is_displayed()
        self.page.one("#midi").click()
        self.page.one(button).click()
        self.expect("gain:db=-15.47,db.cc=21ch3")
        self.shows("[data-name=db] [type=text]", "15.47")
        self.page.one("#midi").click()
        assert self.page.one(button).text == "CC 21 ch 3"
        self.page.one(button).click()
        self.expect("gain:db=-15.47")

    def saving_and_loading(self) -> None:
        assert self.save().endswith(f"live\ngain:bypass=on\n{START}\n")
        self.load("wobble:table=notes.txt")
        self.shows("#toast", "only the terminal")
        self.load("compress:threshold=-24,ratio=4,knee=0,makeup=3")
        # The tone is 12 dB over the threshold.
        self.page.until("9 dB of reduction show", lambda: self.page.text(".reduction output")[:4] in ("−8.9", "−9 d", "−9.1"))

    def staying_in_step(self) -> None:
        page, driver = self.page, self.page.driver
        ratio = "[data-name=ratio] [type=text]"
        assert page.one("#undo").is_enabled()
        self.osc("/fx/1/ratio f 7")
        self.shows(ratio, "7")
        assert not page.one("#undo").is_enabled(), "undo would take back another control's change"

        first = driver.current_window_handle
        driver.switch_to.new_window("window")
        page.open(self.address)
        page.one(ratio).click()
        self.press("5", Keys.ENTER)
        page.until("the second window's change is made", lambda: "ratio=5" in self.chain()[0])
        driver.close()
        driver.switch_to.window(first)
        self.shows(ratio, "5")

        driver.execute_cdp_cmd("Network.enable", {})
        driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": ["*feed"]})
        page.run("window.stop()")
        self.shows("#link", "Reconnecting")
        self.osc("/fx/1/ratio f 6")
        driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": []})
        self.shows(ratio, "6")
        self.shows("#link", "Live")

    def on_a_phone(self) -> None:
        self.load(f"{START}\ncompress\nwobble")
        self.expect(START, "compress", "wobble")
        self.page.resize(360, 740)
        self.page.until("nothing is wider than the screen", lambda: self.page.run("return document.body.scrollWidth") == 360)
        self.page.resize(1360, 800)

    def points(self) -> None:
        page = self.page
        self.load(START)
        self.expect(START)
        page.all(".point")[0].send_keys(Keys.UP, Keys.UP, Keys.RIGHT)
        self.expect("eq:530=1,3000=0,12000=0")
        self.press(Keys.DELETE)
        self.expect("eq:3000=0,12000=0")
        page.one(".table > button").click()
        self.expect("eq:245=0,3000=0,12000=0")

        # The axis spans 48 dB, and the canvas has 50 pixels of margins.
        pixels = round((page.one("#graph").rect["height"] - 50) * 12 / 48)
        x, y = page.grab(".point:nth-child(2)")
        page.mouse("Moved", x + 30, y - 30)
        page.until("the point has moved", lambda: ",3000=0," not in self.chain()[0])
        page.mouse("Moved", x, y)
        page.mouse("Released", x, y)
        self.expect("eq:245=0,3000=0,12000=0")
        drag = page.actions().click_and_hold(page.all(".point")[1])
        for step in range(10):
            drag.move_by_offset(0, pixels * (step + 1) // 10 - pixels * step // 10)
        drag.release().perform()
        page.until("the point is at -12 dB", lambda: self.chain()[0].split(",")[1] in ("3000=-11.9", "3000=-12", "3000=-12.1"))
        page.actions().move_to_element_with_offset(page.all(".point")[1], 0, -40).perform()
        self.shows("#readout", "−12 → −24 dBFS")


def main(address: str, osc_port: str, folder: str) -> None:
    with browser() as page:
        page.open(address)
        tour = Tour(page, address, osc_port, Path(folder))
        tour.expect(START)
        tour.plugin_of_someone_else()
        tour.loudness_and_a_limiter()
        tour.a_command()
        tour.order_bypass_and_undo()
        tour.saving_and_loading()
        tour.staying_in_step()
        tour.a_controller()
        tour.on_a_phone()
        tour.points()
        errors = page.errors()
        assert not errors, errors


if __name__ == "__main__":
    main(*sys.argv[1:])
