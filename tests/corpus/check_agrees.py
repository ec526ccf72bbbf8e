"""Holds `--check` against the judge on every font of the corpus.

It must name each glyph that the judge calls overlapping, and none that the judge holds
certainly clean. A glyph of a variable font is judged where it is named, or else at the default:
elsewhere an overlap thinner than half a unit is passed over, which `variable_flags.py` allows for.
"""

import argparse
import importlib
import json
import logging
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

GLYPHS_SUFFIXES = {".glyphs", ".glyphspackage"}
SUFFIXES = {".ufo", ".ttf", ".otf", *GLYPHS_SUFFIXES}


def load_judge(shared: Path) -> Any:
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(shared / "judge"))
    logging.disable(logging.WARNING)
    return importlib.import_module("judge")


def named_glyphs(binary: Path, font: Path) -> list[dict[str, Any]]:
    command = [str(binary), "--check", "--format", "json", str(font)]
    run = subprocess.run(command, check=False, capture_output=True)
    if run.returncode not in (0, 1):
        raise RuntimeError(f"{font}: exit status {run.returncode}: {run.stderr.decode()}")
    glyphs = json.loads(run.stdout)["fonts"][0]["glyphs"]
    return [glyph for glyph in glyphs if glyph["status"] == "overlapping"]


def labelled_masters(judge: Any, font: Path) -> Iterator[tuple[str | None, Any]]:
    """The judge's masters, each with the layer name that the check gives to it."""
    if font.suffix not in GLYPHS_SUFFIXES:
        yield None, judge.masters(font)[0]
        return
    source = judge.glyphsLib.GSFont(str(font))
    ufos = judge.glyphsLib.to_ufos(source, minimal=True)
    for master, ufo in zip(source.masters, ufos, strict=True):
        yield master.name, judge.source_master(ufo, on_grid=True)


def disagreements(binary: Path, shared: Path, every: int, font: Path) -> tuple[int, list[str]]:
    """How many glyphs were compared, and those on which the two differ."""
    judge = load_judge(shared)
    named = {(glyph["name"], glyph["layer"]): glyph for glyph in named_glyphs(binary, font)}
    variable = judge.TTFont(font) if any(glyph["location"] for glyph in named.values()) else None
    compared, faults = 0, []
    for layer, master in labelled_masters(judge, font):
        every_name = master.glyphs.keys()  # A layer iterates over glyphs, not names.
        names = sorted(name for name in every_name if not name.startswith(judge.HELPER_GLYPHS))
        # glyphsLib makes glyphs of bracket and colour layers, which have no name in the source.
        names = [name for name in names if ".BRACKET." not in name and ".color" not in name]
        for name in names[::every]:
            compared += 1
            found = named.get((name, layer)) or named.get((name, None))
            drawn = master
            if variable and found and found["location"]:
                glyphs = variable.getGlyphSet(location=found["location"])
                drawn = judge.Master(glyphs, master.units_per_em, True, True)
            outline = drawn.outline(name)
            ink = judge.Ink(outline, judge.COARSE)
            if found and ink.certainly_clean():
                faults.append(f"{name} [{layer}] is named, but is certainly clean")
            elif not found and (kind := judge.overlap_in(outline, ink)):
                faults.append(f"{name} [{layer}] is not named, but has: {kind}")
    return compared, faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("shared", type=Path)
    parser.add_argument("--every", type=int, default=20, metavar="N", help="judge each Nth glyph")
    parser.add_argument("--only", default="", help="a part of the path of the fonts to judge")
    args = parser.parse_args()
    paths = sorted((args.shared / "corpus").rglob("*"))
    fonts = [path for path in paths if path.suffix in SUFFIXES and args.only in str(path)]
    failed = not fonts
    compare = partial(disagreements, args.binary.resolve(), args.shared, args.every)
    with ProcessPoolExecutor() as pool:
        for font, (compared, faults) in zip(fonts, pool.map(compare, fonts), strict=True):
            print(f"{font.parent.name}/{font.name}: compared {compared}, faults {len(faults)}")
            for fault in faults:
                print(f"  {fault}")
            failed |= bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
