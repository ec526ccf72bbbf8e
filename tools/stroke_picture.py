"""Draws a variable font before and after removal in Chromium, with `-webkit-text-stroke`.

stroke_picture.py OVERLAP_REMOVE                    makes docs/pictures/variable-stroke.png
stroke_picture.py --fonts BEFORE AFTER -o PICTURE   any two fonts, at five weights
"""

import argparse
import html
import os
import subprocess
import tempfile
from pathlib import Path

from fontTools.ttLib import TTFont

ROOT = Path(__file__).resolve().parents[1]
OWN_FONT = ROOT / "testdata/binary/variable/headway.ttf"
PRINTABLE_ASCII = "".join(map(chr, range(0x21, 0x7F)))
WEIGHTS = 5
MARGIN, CAPTION = 24, 30  # pixels
LINE_HEIGHT, SPACING = 1.2, 0.03  # ems

STYLE = f"""
body {{ margin: {MARGIN}px; background: white; display: flex; color: #57606a; }}
section {{ flex: 1; }}
h1 {{ margin: 0; font: 18px/{CAPTION}px sans-serif; }}
p {{ margin: 0; line-height: {LINE_HEIGHT}; letter-spacing: {SPACING}em; white-space: pre;
    font-kerning: none; font-feature-settings: "liga" 0, "calt" 0; font-optical-sizing: none;
    -webkit-text-stroke: var(--stroke) #1f2328; -webkit-text-fill-color: #ffe9a8; }}
"""


def five_weights(font: TTFont) -> list[float]:
    [axis] = [axis for axis in font["fvar"].axes if axis.axisTag == "wght"]
    span = axis.maxValue - axis.minValue
    return [axis.minValue + span * step / (WEIGHTS - 1) for step in range(WEIGHTS)]


def width_in_ems(font: TTFont, line: str, weight: float) -> float:
    glyphs, names = font.getGlyphSet(location={"wght": weight}), font.getBestCmap()
    advances = sum(glyphs[names.get(ord(letter), ".notdef")].width for letter in line)
    return float(advances / font["head"].unitsPerEm + SPACING * len(line))


def draw(
    fonts: list[Path], lines: list[str], weights: list[float], size: int, picture: Path
) -> None:
    """The fonts side by side, each with all the lines at each weight."""
    page = f"<!doctype html><meta charset=utf-8><style>{STYLE}</style>"
    text = html.escape("\n".join(lines))
    for caption, path in zip(["before", "after"][-len(fonts) :], fonts, strict=True):
        face = f"font-family: {caption}; src: url('{path.resolve().as_uri()}')"
        page += f"<style>@font-face {{ {face} }}</style><section><h1>{caption}</h1>"
        for weight in weights:
            style = f"font: {size}px/{LINE_HEIGHT} {caption}; --stroke: {size / 80}px"
            page += f"<p style=\"{style}; font-variation-settings: 'wght' {weight}\">{text}</p>"
        page += "</section>"
    font = TTFont(fonts[0], fontNumber=0)
    widest = max(width_in_ems(font, line, weight) for line in lines for weight in weights)
    width = round(len(fonts) * (size * widest + MARGIN) + 2 * MARGIN)
    height = round(len(weights) * len(lines) * size * LINE_HEIGHT + CAPTION + 2 * MARGIN)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "page.html")
        file.write_text(page, encoding="utf-8")
        command = ["chromium", "--headless", "--disable-gpu", "--hide-scrollbars"]
        # Chromium's sandbox does not start under root.
        command += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        command += ["--disable-background-networking", f"--user-data-dir={folder}/profile"]
        command += [f"--window-size={width},{height}", f"--screenshot={picture.resolve()}"]
        subprocess.run([*command, file.as_uri()], check=True, capture_output=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("program", type=Path, nargs="?")
    source.add_argument("--fonts", type=Path, nargs="+", help="before and after, or after alone")
    parser.add_argument("-o", "--output", type=Path)
    parser.add_argument("--text", default=PRINTABLE_ASCII)
    parser.add_argument("--columns", type=int, default=12, help="letters on a line")
    parser.add_argument("--size", type=int, default=150, help="pixels to the em")
    parser.add_argument("--weights", type=float, nargs="+")
    args = parser.parse_args()
    if args.program:
        with tempfile.TemporaryDirectory() as folder:
            after = Path(folder, "after.ttf")
            subprocess.run([args.program, "-q", OWN_FONT, "-o", after], check=True)
            picture = args.output or ROOT / "docs/pictures/variable-stroke.png"
            draw([OWN_FONT, after], ["Headway"], [250, 550, 900], args.size, picture)
        return
    if len(args.fonts) > 2 or not args.output:
        parser.error("--fonts takes one font or two, and needs --output")
    lines = [args.text[at : at + args.columns] for at in range(0, len(args.text), args.columns)]
    weights = args.weights or five_weights(TTFont(args.fonts[0], fontNumber=0))
    draw(args.fonts, lines, weights, args.size, args.output)


if __name__ == "__main__":
    main()
