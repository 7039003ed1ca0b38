"""What the browser tests do again and again."""

import urllib.request
from pathlib import Path

from panel.page import Page


class Visit:
    def __init__(self, page: Page, address: str, folder: Path) -> None:
        self.page = page
        self.address = address
        self.folder = folder

    def chain(self) -> list[str]:
        """Returns the session's own chain, which the page may not have caught up with."""
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(self.address + "chain") as answer:
            text: str = answer.read().decode()
        return [line for line in text.splitlines() if not line.startswith("#")]

    def expect(self, *lines: str) -> None:
        self.page.until(f"the chain is {lines}", lambda: self.chain() == list(lines))
        names = [line.split(":")[0] for line in lines if not line.startswith(("bypass", "mix"))]
        self.page.until(f"the cards are {names}", lambda: [name.text for name in self.page.all(".card h3")] == names)

    def shows(self, selector: str, text: str) -> None:
        self.page.until(f"{selector} shows {text}", lambda: text in self.page.text(selector))

    def press(self, *keys: str) -> None:
        self.page.actions().send_keys(*keys).perform()

    def load(self, text: str) -> None:
        file = self.folder / "mine.chain"
        file.write_text(text, encoding="utf-16" if text else "ascii", newline="\r\n")
        self.page.one("#file").send_keys(str(file))

    def save(self) -> str:
        self.page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(self.folder)})
        self.page.one("#save").click()
        saved = self.folder / "polyband.chain"
        self.page.until("the chain is saved", lambda: saved.exists() and saved.read_text().endswith("\n"))
        return saved.read_text()
