"""Opens the page of `--report` in headless Chromium, with 30,000 glyphs, and uses it."""

import argparse
import html
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

DEMO = Path(__file__).parents[2] / "testdata" / "Demo.ufo"
GLYPHS = 30_000
DATA_START = 'type="application/jsonl">\n'

# Runs after the page's own script, and leaves what it saw in the title.
USER = """<script type="module">
const all = (selector) => [...document.querySelectorAll(selector)];
const names = () => all("#cards h2").map((heading) => heading.textContent);
const type = (text) => {
  document.getElementById("filter").value = text;
  document.getElementById("filter").dispatchEvent(new Event("input"));
  return names();
};
const seen = { fewCards: names().length > 0 && names().length < 100 };
scrollTo(0, document.body.scrollHeight);
dispatchEvent(new Event("scroll"));
seen.last = names().at(-1);
seen.part = type("h.12345");
seen.glob = type("H.?9999");
seen.markup = type("<img");
type("H.777,");
all("#cards article")[0].click();
const [bar, stem] = [new DOMPoint(160, -350), new DOMPoint(160, -100)];
seen.doubled = [bar, stem].map((point) => all("dialog path.doubled")[0].isPointInFill(point));
seen.contours = all("dialog path.outline").map((p) => p.getAttribute("d").split("M").length - 1);
seen.newPoints = all("dialog path.new")[0].getAttribute("d").split("M").length - 1;
seen.findings = all("dialog li").length;
document.title = JSON.stringify(seen);
</script>
"""
MARKUP = "<img src=x>"
EXPECTED = {
    "fewCards": True,
    "last": f"H.{GLYPHS - 1}",
    "part": ["H.12345"],
    "glob": ["H.19999", "H.29999"],
    "markup": [MARKUP],
    "doubled": [True, False],
    "contours": [3, 1],
    "newPoints": 4,
    "findings": 4,
}


def enlarged(page: str) -> str:
    """The page of one glyph, with that glyph repeated under many names."""
    head, data = page.split(DATA_START)
    run, glyph, tail = data.split("\n", 2)
    names = [MARKUP, *(f"H.{index}" for index in range(1, GLYPHS))]
    lines = [json.dumps(json.loads(glyph) | {"name": name, "label": name}) for name in names]
    return "\n".join([head + DATA_START + run, *lines, tail.replace("</body>", USER + "</body>")])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--chromium", default="chromium")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        page, font = Path(folder, "proof.html"), Path(folder, "Demo.ufo")
        command = [args.binary, DEMO, "-q", "--glyphs", "H", "-o", font, "--report", page]
        subprocess.run(command, check=True)
        page.write_text(enlarged(page.read_text("utf-8")), "utf-8")
        flags = ["--headless", "--disable-background-networking", "--dump-dom"]
        # Chromium's sandbox does not start under root.
        flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        browser = [args.chromium, *flags, f"--user-data-dir={folder}/profile", page.as_uri()]
        dom = subprocess.run(browser, check=True, capture_output=True, timeout=300).stdout.decode()
    title = re.search("<title>({.*})</title>", dom)
    seen = json.loads(html.unescape(title[1])) if title else "a script failed"
    print("the proof works" if seen == EXPECTED else f"expected {EXPECTED}\nbut saw {seen}")
    return int(seen != EXPECTED)


if __name__ == "__main__":
    sys.exit(main())
