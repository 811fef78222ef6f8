"""The time from saving an edit to its being painted in headless Chromium."""

import re
import shutil
import statistics
import subprocess
import time
from pathlib import Path

import yaml
from playwright.sync_api import Page, sync_playwright

from benchmarks.timing import ENVIRONMENT, ROOT, ours

_EDITS = 5
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# Resolves after the first frame that is painted of a new page with the text in it.
_WATCH = """text => {
    const old = document.body;
    window.shown = new Promise((done, fail) => {
        setTimeout(fail, 60000, `${text} was never shown`);
        new MutationObserver(() => {
            if (document.body !== old && document.body.textContent.includes(text))
                requestAnimationFrame(() => setTimeout(done));
        }).observe(document.documentElement, {childList: true});
    });
}"""


def _seconds(tab: Page, path: Path, spec: dict, text: str) -> float:
    tab.evaluate(_WATCH, text)
    written = yaml.safe_dump(spec, sort_keys=False)
    time.sleep(1.3)  # the engineer reads
    start = time.perf_counter()
    path.write_text(written)
    tab.evaluate("window.shown")
    return time.perf_counter() - start


def edit_seconds(path: Path, data: Path) -> tuple[float, float]:
    """Medians for a paragraph, and for the threshold of the adopted analysis, `storms`. No value comes twice."""
    spec = yaml.safe_load(path.read_text())
    command = ours("preview", path, "--data-dir", data, "--port", 0)
    with (
        subprocess.Popen(command, cwd=ROOT, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True) as server,
        sync_playwright() as driver,
        driver.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET) as browser,
    ):
        try:
            tab = browser.new_page()
            tab.goto(re.search(r"http://\S+", server.stdout.readline())[0], timeout=300_000)
            time.sleep(5)
            texts, thresholds = [], []
            for number in range(_EDITS):
                spec["report"] = {"text": {"introduction": (words := f"Paragraph number {number}.")}}
                texts.append(_seconds(tab, path, spec, words))
                spec["analyses"]["storms"]["threshold"] = threshold = round(4.05 + 0.2 * number, 2)
                thresholds.append(_seconds(tab, path, spec, str(threshold)))
        finally:
            server.terminate()
    return statistics.median(texts), statistics.median(thresholds)
