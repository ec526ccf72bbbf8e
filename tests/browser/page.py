"""Uses the page that `tools/build-web` built in headless Chromium, and compares it with the command."""

import argparse
import functools
import json
import shutil
import subprocess
import tempfile
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from fontTools.ttLib import TTFont
from playwright.sync_api import Browser, Page, expect, sync_playwright

FONTS = Path(__file__).parents[2] / "testdata" / "binary"
HEADWAY = FONTS / "variable/headway.ttf"
STATIC = ["shapes.ttf", "shapes.otf", "shapes.woff", "shapes.woff2", "shapes.ttc", "cid.woff2"]
VARIABLE = ["variable/headway.ttf", "variable/cases.woff2", "variable/coupled.ttf", "blends.otf"]
MARKUP = "<img src=x>"
PHONE = {"width": 320, "height": 640}
# In milliseconds, and so long that only a hang meets them.
STEP_TIMEOUT, FONT_TIMEOUT = 60_000, 1_800_000

DROP = """(files) => {
  const dataTransfer = new DataTransfer();
  for (const [name, bytes] of files) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


class Visit:
    """The open page, the command to compare it with, and a folder for files."""

    def __init__(self, page: Page, command: Path, folder: Path, pictures: Path | None) -> None:
        self.page, self.command, self.folder, self.pictures = page, command, folder, pictures

    def pick(self, font: Path) -> None:
        self.page.locator("input[type=file]").set_input_files(font)

    def finish(self) -> None:
        self.page.locator("a[download]:visible, [role=alert]:visible").wait_for(
            timeout=FONT_TIMEOUT
        )

    def run_command(self, font: Path) -> tuple[dict, Path]:
        output = self.folder / "command" / font.name
        arguments = [self.command, "--format", "json", font.name, "-o", output]
        run = subprocess.run(arguments, cwd=font.parent, capture_output=True, check=False)
        return json.loads(run.stdout), output

    def expect_the_commands_result(self, font: Path) -> dict:
        report, output = self.run_command(font)
        self.finish()
        assert self.page.locator("a[download]").count(), self.page.inner_text("[role=alert]")
        with self.page.expect_download() as download:
            self.page.locator("a[download]").press("Enter")
        assert download.value.suggested_filename.endswith(f"-merged{font.suffix}")
        assert download.value.path().read_bytes() == output.read_bytes(), f"{font} differs"
        [result] = report["fonts"]
        left = [glyph["reason"] for glyph in result["glyphs"] if glyph["reason"]]
        assert self.page.locator("#left dd").all_text_contents() == left
        expect(self.page.locator("#summary")).to_contain_text(f"{result['glyph_count']:,} glyph")
        return result

    def picture(self, name: str) -> None:
        if self.pictures:
            self.page.screenshot(path=self.pictures / f"{name}.png", full_page=True)

    def drawing(self, pane: str) -> bytes:
        return self.page.locator(pane).screenshot()


def the_download_is_the_commands_output(visit: Visit) -> None:
    visit.picture("waiting")
    for name in STATIC + VARIABLE:
        visit.pick(FONTS / name)
        result = visit.expect_the_commands_result(FONTS / name)
        assert any(glyph["status"] == "changed" for glyph in result["glyphs"]), name
        assert (visit.page.get_by_role("slider").count() > 0) == (name in VARIABLE), name
        visit.picture(Path(name).name.replace(".", "-"))


def a_clean_font_comes_back_as_it_is(visit: Visit) -> None:
    clean = visit.folder / "clean.ttf"
    shutil.copy(visit.run_command(HEADWAY)[1], clean)
    visit.pick(clean)
    visit.expect_the_commands_result(clean)
    expect(visit.page.locator("#summary")).to_contain_text("none overlaps")
    visit.picture("clean")


def a_bad_file_gets_the_commands_message(visit: Visit) -> None:
    bad = {"empty.ttf": b"", "text.otf": b"no font at all"}
    for name in STATIC[:4]:
        bad[f"cut-{name}"] = (FONTS / name).read_bytes()[:400]
    for name, content in bad.items():
        visit.pick(HEADWAY)
        visit.finish()
        (visit.folder / name).write_bytes(content)
        visit.pick(visit.folder / name)
        [error] = visit.run_command(visit.folder / name)[0]["errors"]
        expect(visit.page.get_by_role("alert")).to_have_text(error["message"])
        expect(visit.page.locator("a[download]")).to_have_count(0)
    visit.picture("error")


def the_preview_follows_the_text_and_the_axes(visit: Visit) -> None:
    page = visit.page
    visit.pick(HEADWAY)
    visit.finish()
    expect(page.locator("#after")).to_have_text("Headway")
    assert visit.drawing("#before") != visit.drawing("#after")
    axes = TTFont(HEADWAY)["fvar"].axes
    expect(page.get_by_role("slider")).to_have_count(len(axes))
    page.keyboard.press("Tab")
    page.keyboard.type("HeadΩ")
    expect(page.locator("#before")).to_have_text("HeadΩ")
    expect(page.locator("#missing")).to_contain_text(": Ω")
    at_default = [visit.drawing(pane) for pane in ["#before", "#after"]]
    for axis, slider in zip(axes, page.get_by_role("slider").all(), strict=True):
        assert float(slider.input_value()) == axis.defaultValue
        page.keyboard.press("Tab")
        page.keyboard.press("End")
        assert float(slider.input_value()) == axis.maxValue
    assert visit.drawing("#before") != at_default[0] and visit.drawing("#after") != at_default[1]


def names_stay_text_and_fit_a_phone(visit: Visit) -> None:
    name, font = MARKUP + "W" * 50, TTFont(FONTS / "unusual/moving-offset.ttf")
    font.setGlyphOrder([name if glyph == "mirrored" else glyph for glyph in font.getGlyphOrder()])
    font["post"].extraNames = []
    for record in font["name"].names:
        record.string = name
    path = visit.folder / f"{name}.ttf"
    font.save(path)
    visit.page.set_viewport_size(PHONE)
    visit.pick(path)
    visit.expect_the_commands_result(path)
    for place in ["#name", "#axes label", "#left dt", "a[download]"]:
        expect(visit.page.locator(place).first).to_contain_text(name)
    expect(visit.page.locator("img")).to_have_count(0)
    assert visit.page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    visit.picture("phone")


def long_work_shows_progress_and_can_be_cancelled(visit: Visit) -> None:
    page, font = visit.page, TTFont(HEADWAY)
    copies = [f"a.{index}" for index in range(10_000)]
    tables = [font["glyf"].glyphs, font["gvar"].variations, font["hmtx"].metrics]
    for table in [*tables, font["vmtx"].metrics]:
        table.update(dict.fromkeys(copies, table["a"]))
    font.setGlyphOrder(font.getGlyphOrder() + copies)
    font.recalcBBoxes = False
    font.save(visit.folder / "long.ttf")
    visit.pick(visit.folder / "long.ttf")
    page.locator("progress[value]:not([value='0'])").wait_for()
    visit.picture("working")
    [worker] = page.workers
    with worker.expect_event("close"):
        page.get_by_role("button", name="Cancel").press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Cancelled")
    expect(page.locator("input[type=file]")).to_be_focused()
    expect(page.locator("progress")).to_be_hidden()
    visit.picture("cancelled")

    # A new font also takes the place of one that is being worked on.
    visit.pick(visit.folder / "long.ttf")
    with page.expect_file_chooser() as chooser:
        page.keyboard.press("Space")
    chooser.value.set_files(HEADWAY)
    visit.expect_the_commands_result(HEADWAY)


def one_font_can_be_dropped(visit: Visit) -> None:
    file = [HEADWAY.name, list(HEADWAY.read_bytes())]
    visit.page.evaluate(DROP, [file, file])
    expect(visit.page.get_by_role("alert")).to_have_text("Drop one font at a time.")
    visit.page.evaluate(DROP, [file])
    visit.expect_the_commands_result(HEADWAY)


CHECKS = [
    the_download_is_the_commands_output,
    a_clean_font_comes_back_as_it_is,
    a_bad_file_gets_the_commands_message,
    the_preview_follows_the_text_and_the_axes,
    names_stay_text_and_fit_a_phone,
    long_work_shows_progress_and_can_be_cancelled,
    one_font_can_be_dropped,
]


def run_check(check, browser: Browser, site: str, args: argparse.Namespace) -> None:
    """Also fails if a script does, or if the page asks for anything but its own files."""
    with tempfile.TemporaryDirectory() as folder, browser.new_context() as context:
        context.set_default_timeout(STEP_TIMEOUT)
        page, requests, errors = context.new_page(), [], []
        context.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error.message))
        page.goto(f"{site}/index.html")
        own_files = len(requests)
        check(Visit(page, args.command.resolve(), Path(folder), args.pictures))
    assert not errors, errors
    assert all(url.startswith(f"{site}/") for url in requests[:own_files]), requests
    assert all(url.startswith("blob:") for url in requests[own_files:]), requests
    print(f"ok: {check.__name__.replace('_', ' ')} ({site.split(':')[0]})", flush=True)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_) -> None:
        pass


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path)
    parser.add_argument("page", type=Path, help="the folder of the built page")
    parser.add_argument("fonts", type=Path, nargs="*", help="more fonts whose results to compare")
    parser.add_argument("--pictures", type=Path, help="a folder for a screenshot of each state")
    parser.add_argument("--chromium", default=shutil.which("chromium"))
    args = parser.parse_args()

    def the_other_fonts_give_the_commands_output(visit: Visit) -> None:
        for font in args.fonts:
            visit.pick(font)
            visit.expect_the_commands_result(font.resolve())
            visit.picture(font.stem)

    expect.set_options(timeout=STEP_TIMEOUT)
    handler = functools.partial(QuietHandler, directory=args.page)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=args.chromium)
        site = f"http://127.0.0.1:{server.server_port}"
        for check in CHECKS + [the_other_fonts_give_the_commands_output] * bool(args.fonts):
            run_check(check, browser, site, args)
        run_check(one_font_can_be_dropped, browser, args.page.resolve().as_uri(), args)
        server.shutdown()


if __name__ == "__main__":
    main()
