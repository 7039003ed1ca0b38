"""Makes the slips that people make at the panel, none of which may cost what they have tuned. BrowserTest starts the runs.

    python3 -m panel.slips FOLDER

For each line that it prints, the run ends and another starts, whose address it then reads. The first has a side input, and the
effect `wobble` with a file. The second has neither.
"""

import sys
from pathlib import Path

from selenium.webdriver import Keys

from panel.page import browser
from panel.visit import Visit

FILED = "wobble:table=/notes.txt"
CURVE = "eq:100=1,1000=2,5000=3"
GAIN = ".card[data-name=gain] [data-name=db] "
LEARN = "[data-name=learn] "


class Slips(Visit):
    def type(self, selector: str, *keys: str) -> None:
        self.page.one(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, *keys)

    def click(self, selector: str) -> None:
        self.page.until(f"{selector} can be used", lambda: self.page.one(selector).is_enabled())
        self.page.one(selector).click()

    def add(self, name: str) -> None:
        self.click("#add")
        self.click(f"#plugins [value={name}]")

    def start(self, *lines: str) -> None:
        self.load("\n".join(lines))
        self.expect(*lines)

    def stays(self, *lines: str) -> None:
        """Changes are sent in order, so after a refusal, none that came before it is on its way."""
        self.load(f"effect{self.page.run('return Date.now()')}")
        self.shows("#toast", (self.folder / "mine.chain").read_text(encoding="utf-16"))
        assert self.chain() == list(lines), self.chain()

    def undo_beside_a_file_and_after_a_refusal(self) -> None:
        self.type(GAIN + "[type=text]", "-6", Keys.ENTER)
        self.expect(FILED, "gain:db=-6")
        self.click("[aria-label='Remove wobble']")
        self.expect("gain:db=-6")
        self.click("#undo")
        self.click("#undo")
        self.expect(FILED, "gain")
        self.type(GAIN + "[type=text]", "abc", Keys.ENTER)
        self.shows("#toast", "Unchanged: the value 'abc' of db is not a number in dB")
        self.click("#redo")
        self.expect(FILED, "gain:db=-6")

    def wrong_files(self) -> None:
        for text, told in [("", "holds no effects"), ("gain\n\nreverb", "line 3: there is no effect"), ("# gain", "holds no effects")]:
            self.load(text)
            self.shows("#toast", told)
        self.stays(FILED, "gain:db=-6")

    def warnings_that_go(self) -> None:
        self.shows("#warnings", "no effect listens")
        self.start("vocode", "compress:to=150")
        self.page.until("the side input is heard", lambda: self.page.text("#warnings") == "")
        self.type("#mix [type=text]", "1", Keys.ENTER)
        self.expect("vocode", "compress:to=150", "mix 0.01")
        self.type("#mix [type=text]", "100", Keys.ENTER)
        attack = "[data-name=compress] [data-name=attack] [type=text]"
        self.type(attack, "0.1", Keys.ENTER)
        self.shows("[data-name=compress] .notes", "quicker")
        self.type(attack, "20", Keys.ENTER)
        self.page.until("the attack can be resolved", lambda: "quicker" not in self.page.text("[data-name=compress] .notes"))

    def an_automatic_number(self) -> None:
        centre = "[data-name=centre] "
        self.start("wobble")
        self.shows(centre + "[type=text]", "auto")
        self.page.one(centre + "[type=range]").send_keys(Keys.RIGHT)
        self.expect("wobble:centre=40.3")
        self.press(Keys.LEFT, Keys.LEFT)
        self.shows(centre + "[type=text]", "auto")

    def learning(self) -> None:
        self.start("denoise")
        self.type(LEARN + "[type=text]", "60 s", Keys.ENTER)
        self.click(LEARN + "button")
        self.shows(LEARN + "output", "Learning")
        self.start("gain")
        self.click("#undo")
        self.expect("denoise")
        assert self.page.text(LEARN + "output") == "", "undo has learnt again"

    def points_that_change_places(self) -> None:
        self.start(CURVE)
        self.type("[aria-label='Frequency of point 1']", "8k", Keys.TAB)
        self.expect("eq:1000=2,5000=3,8000=1")
        self.press("-9", Keys.ENTER)
        self.expect("eq:1000=2,5000=3,8000=-9")
        self.type("[aria-label='Frequency of point 3']", "50", Keys.ENTER)
        self.press(Keys.TAB, "4", Keys.ENTER)
        self.expect("eq:50=4,1000=2,5000=3")
        self.type("[aria-label='Frequency of point 1']", "9k")
        self.click("[aria-label='Gain of point 2']")
        self.type(":focus", "7", Keys.ENTER)
        self.expect("eq:1000=7,5000=3,9000=4")

    def double_clicks(self) -> None:
        def twice(selector: str, *lines: str) -> None:
            x, y = self.page.middle(selector)
            self.page.click(x, y)
            self.expect(*lines)
            self.page.click(x, y, 2)
            self.stays(*lines)

        self.start("gate", "gain", CURVE)
        twice("[aria-label='Move gate later']", "gain", "gate", CURVE)
        twice("[aria-label='Remove gain']", "gate", CURVE)
        twice("[aria-label='Remove point 1']", "gate", "eq:1000=2,5000=3")
        self.click("#add")
        twice("#plugins [value=gain]", "gate", "eq:1000=2,5000=3", "gain")

    def fingers(self) -> None:
        page = self.page
        lines = [CURVE, "gain", "compress", "denoise"]
        self.start(*lines)
        page.resize(390, 500)
        for part in [GAIN + "[type=range]", "#mix [type=range]", "#graph",
                     "[aria-label='gain is on']", "[data-name=gain] h3", "[data-name=for] select"]:
            x, y = page.middle(part)
            top = page.run("return scrollY")
            page.swipe(x + (30 if "range" in part else 0), y, 12, 90)
            page.until(f"a swipe on {part} scrolls", lambda: page.run("return scrollY") < top)
        self.stays(*lines)
        x, y = page.middle(GAIN + "[type=range]")
        page.swipe(x, y, -40, 4)
        page.until("a slide turns it down", lambda: self.chain()[1].startswith("gain:db=-"))
        page.swipe(x + 50, y, 0, 0)
        page.until("a tap turns it up", lambda: not self.chain()[1].startswith("gain:db=-"))
        page.swipe(*page.middle(".point"), 0, 60)
        page.until("a finger drags a point", lambda: self.chain()[0].startswith("eq:100=-"))
        page.resize(1360, 800)

    def a_run_that_ends_in_a_drag(self) -> None:
        page = self.page
        self.start(CURVE, "gate")
        page.open(self.address)  # A new page has nothing to undo.
        x, y = page.grab(".point")
        page.mouse("Moved", x, y + 60)
        page.until("the page is told of the move", lambda: page.one("#undo").is_enabled())
        tuned = self.chain()
        assert tuned[0] != CURVE
        address = next_run()
        page.mouse("Moved", x, y + 90)
        page.mouse("Released", x, y + 90)
        self.shows("#link", "Reconnecting")
        assert self.save().splitlines()[-2:] == tuned

        self.address = address
        page.open(address)
        self.shows("#offer", "eq, gate")
        self.add("vocode")
        self.shows("#toast", "start it with one, as by --side")
        self.click("#restore")
        self.expect(*tuned)


def next_run() -> str:
    print("next", flush=True)
    return input()


def main(folder: str) -> None:
    with browser() as page:
        slips = Slips(page, next_run(), Path(folder))
        page.open(slips.address)
        assert not page.one("#offer").is_displayed()
        slips.undo_beside_a_file_and_after_a_refusal()
        slips.wrong_files()
        slips.warnings_that_go()
        slips.an_automatic_number()
        slips.learning()
        slips.points_that_change_places()
        slips.double_clicks()
        slips.fingers()
        slips.a_run_that_ends_in_a_drag()
        errors = page.errors()
        assert not errors, errors


if __name__ == "__main__":
    main(*sys.argv[1:])
