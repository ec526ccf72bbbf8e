"""Check rewritten binary fonts with programs that share no code with the product.

    binary_fonts.py OVERLAP_REMOVE SHARED

- The OpenType Sanitizer accepts every result, also as WOFF and WOFF2 and with --drop-hinting.
- FreeType renders the untouched glyphs of hinted fonts pixel for pixel as before.
- The hard cases, compiled to TTF and OTF, satisfy the judge and --check.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import freetype
import ots
import ufo2ft
import ufoLib2
from fontTools.ttLib import TTCollection, TTFont

TESTDATA = Path(__file__).parents[2] / "testdata" / "binary"
PIXEL_SIZES = (9, 12, 17, 32)
HINTED_RENDERING = freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_AUTOHINT


def run(*command: str | Path) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode:
        said = (result.stdout + result.stderr)[-3000:]
        sys.exit(f"{' '.join(map(str, command))}: exit status {result.returncode}\n{said}")
    return result.stdout


def remove(program: Path, font: Path, output: Path, *options: str) -> set[str]:
    """Returns the names of the glyphs that the report lists."""
    report = json.loads(run(program, font, "-o", output, "--format", "json", *options))
    return {glyph["name"] for glyph in report["fonts"][0]["glyphs"]}


def sanitize(font: Path) -> None:
    # Given a whole collection, the sanitizer refuses any that mixes TrueType and CFF.
    faces = len(TTCollection(font)) if font.suffix == ".ttc" else 0
    for face in [[str(index)] for index in range(faces)] or [[]]:
        run(ots.OTS_SANITIZE, font, font.with_suffix(".sanitized"), *face)


def renderings(font: Path, glyphs: list[int]) -> Iterator[tuple[Any, ...]]:
    face = freetype.Face(str(font))
    for size in PIXEL_SIZES:
        face.set_pixel_sizes(0, size)
        for glyph in glyphs:
            face.load_glyph(glyph, HINTED_RENDERING)
            slot, bitmap = face.glyph, face.glyph.bitmap
            place = (slot.bitmap_left, slot.bitmap_top, slot.advance.x, bitmap.width)
            yield glyph, size, place, bitmap.buffer


def compare_untouched(before: Path, after: Path, touched: set[str]) -> int:
    names = TTFont(before).getGlyphOrder()
    glyphs = [index for index, name in enumerate(names) if name not in touched]
    for old, new in zip(renderings(before, glyphs), renderings(after, glyphs), strict=True):
        if old != new:
            sys.exit(f"{before}: {names[old[0]]} renders differently at {old[1]} pixels")
    return len(glyphs)


def outlines(path: Path) -> Any:
    font = TTFont(path)
    if "glyf" not in font:
        return font.reader["CFF "]
    return [font["glyf"][name].getCoordinates(font["glyf"]) for name in font.getGlyphOrder()]


def check_font(program: Path, font: Path, folder: Path) -> None:
    result = folder / font.name
    is_variable = "fvar" in TTFont(font, fontNumber=0)
    # Its variation store is full on purpose, so some glyphs must be left.
    lenient = ["--exit-zero"] * (font.stem == "blends-full")
    remove(program, font, result, "--drop-hinting", *lenient)
    sanitize(result)
    touched = remove(program, font, result, *lenient)
    sanitize(result)
    print(f"{font.name}: sanitized")
    is_hinted = "hinted" in font.parent.name or font.parent == TESTDATA
    # Clearing a variable glyph's overlap flag changes how FreeType smooths it.
    if is_hinted and font.suffix in ([".otf"] if is_variable else [".ttf", ".otf"]):
        print(f"{font.name}: {compare_untouched(font, result, touched)} glyphs render as before")


def check_web_fonts(program: Path, font: Path, folder: Path) -> None:
    """`check_font` has left the result for the plain font in the folder."""
    for flavor in ("woff", "woff2"):
        wrapped, path = TTFont(font, recalcBBoxes=False), folder / f"web.{flavor}"
        wrapped.flavor = flavor
        wrapped.save(path)
        run(program, path)
        sanitize(path)
        if outlines(path) != outlines(folder / font.name):
            sys.exit(f"{font}: the result differs as {flavor}")
        print(f"{font.name}: the same result as {flavor}")


def check_hard_cases(program: Path, shared: Path, folder: Path) -> None:
    judge, source = shared / "judge", folder / "hard.ufo"
    run(sys.executable, judge / "cases_to_ufo.py", shared / "hard-cases.json", source)
    for suffix in ("ttf", "otf"):
        ufo = ufoLib2.Font.open(source)
        for code, name in enumerate(sorted(ufo.keys()), start=0xE000):
            ufo[name].unicode = code  # the sanitizer refuses an empty cmap
        if suffix == "ttf":
            font = ufo2ft.compileTTF(ufo, removeOverlaps=False)
        else:
            font = ufo2ft.compileOTF(ufo, removeOverlaps=False, optimizeCFF=0)
        before, after = folder / f"hard.{suffix}", folder / f"clean.{suffix}"
        font.save(before)
        remove(program, before, after)
        run(program, "--check", after)
        sanitize(after)
        print(f"{before.name}: {run(sys.executable, judge / 'judge.py', before, after)}", end="")


def main() -> None:
    program, shared = (Path(argument).resolve() for argument in sys.argv[1:])
    corpus = sorted((shared / "corpus").glob("?tf-*/*.?tf"))
    if not corpus:
        sys.exit(f"{shared}: no fonts")
    generated = sorted(TESTDATA.glob("*.[otw]*"))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for font in corpus + generated:
            check_font(program, font, folder)
            if font.parent.name in ("ttf-inconsolata-hinted", "otf-pacifico"):
                check_web_fonts(program, font, folder)
        check_hard_cases(program, shared, folder)


if __name__ == "__main__":
    main()
