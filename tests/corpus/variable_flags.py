"""Check --set-flags on the variable TrueType fonts of the corpus against the judge.

    variable_flags.py OVERLAP_REMOVE SHARED [--seed N] [--every N]

At 20 random locations of each font, no glyph without the flag has doubled ink thicker than half a
unit. The result passes the OpenType Sanitizer, and differs from the input in nothing but the
flags.
"""

import argparse
import importlib
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import ots
import shapely
from fontTools.ttLib import TTFont

LOCATIONS = 20
# Away from the default, the check passes over what is thinner.
THINNEST_OVERLAP = 0.5
OVERLAP_SIMPLE, OVERLAP_COMPOUND = 0x40, 0x400
MAY_DIFFER = {"glyf", "loca", "head", "DSIG"}


def take_flag(glyph: Any) -> bool:
    """Clears the overlap flag, and returns whether it was set."""
    if glyph.isComposite():
        had = glyph.components[0].flags & OVERLAP_COMPOUND
        for component in glyph.components:
            component.flags &= ~OVERLAP_COMPOUND
        return bool(had)
    if glyph.numberOfContours == 0:
        return False
    had = glyph.flags[0] & OVERLAP_SIMPLE
    glyph.flags = bytearray(flag & ~OVERLAP_SIMPLE for flag in glyph.flags)
    return bool(had)


def unflagged_glyphs(before: Any, after: Any) -> list[str]:
    """Exits unless the fonts are the same but for the flags."""
    for tag in set(before.reader.keys()) - MAY_DIFFER:
        if before.reader[tag] != after.reader[tag]:
            sys.exit(f"table {tag} changed")
    names = []
    for name in before.getGlyphOrder():
        old, new = before["glyf"][name], after["glyf"][name]
        take_flag(old)
        if not take_flag(new):
            names.append(name)
        if old != new:
            sys.exit(f"glyph {name} changed")
    return names


def doubled(
    judge_folder: Path, font: Path, location: dict[str, float], names: list[str]
) -> list[str]:
    sys.path.insert(0, str(judge_folder))
    judge = importlib.import_module("judge")
    [master] = judge.masters(font, location)
    inks = ((name, judge.Ink(master.outline(name), judge.COARSE)) for name in names)
    return [
        f"{font.name}: {name} has doubled ink and no flag at {location}"
        for name, ink in inks
        if judge.thicker_than(shapely.union_all(ink.faces[abs(ink.winding) > 1]), THINNEST_OVERLAP)
    ]


def check_font(font: Path, result: Path, arguments: argparse.Namespace) -> list[str]:
    subprocess.run([arguments.program, "-q", "--set-flags", font, "-o", result], check=True)
    ots.sanitize(str(result), str(result.with_suffix(".sanitized")), check=True)
    before = TTFont(font)
    names = unflagged_glyphs(before, TTFont(result))
    generator, every = random.Random(arguments.seed), arguments.every
    with ProcessPoolExecutor() as pool:
        jobs = []
        for turn in range(LOCATIONS):
            axes = before["fvar"].axes
            location = {a.axisTag: generator.uniform(a.minValue, a.maxValue) for a in axes}
            share = names[turn % every :: every]
            jobs.append(pool.submit(doubled, arguments.shared / "judge", font, location, share))
        faults = [fault for job in jobs for fault in job.result()]
    total = len(before.getGlyphOrder())
    print(f"{font.name}: {total - len(names)} of {total} glyphs flagged, faults {len(faults)}")
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("shared", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--every", type=int, default=1, help="judge every Nth glyph, others at each location"
    )
    arguments = parser.parse_args()
    fonts = sorted((arguments.shared / "corpus").glob("vf-*/*.ttf"))
    if not fonts:
        sys.exit(f"{arguments.shared}: no fonts")
    with tempfile.TemporaryDirectory() as folder:
        faults = [f for font in fonts for f in check_font(font, Path(folder, font.name), arguments)]
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
