#!/usr/bin/env python3
"""Build corpus fonts with fontmake, with and without the filter, and judge the results.

    fontmake_builds.py SHARED [--every N] [--speed]

Run it with a Python that has this package, fontmake and the judge's requirements.
"""

import argparse
import importlib
import logging
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import ModuleType
from typing import Any

import ufoLib2
from fontTools.ttLib import TTFont
from ufo2ft.filters import RemoveOverlapsFilter as DefaultFilter
from ufo2ft.preProcessor import OTFPreProcessor, TTFPreProcessor

from overlap_remove import RemoveOverlapsFilter, process_font

FILTER = ["--filter", "...", "--filter", "overlap_remove::RemoveOverlapsFilter(pre=True)"]
UFOS = ["ufo-alkalami/Alkalami-Regular.ufo", "ufo2-roboto/Roboto-Regular.ufo"]
DESIGNSPACE = "ufo-mutator-sans/MutatorSans.designspace"
KINDS = ("kept", "filtered")
# Both builds are converted to quadratics and rounded, each from other points.
TOLERANCE_PER_EM = 4 / 1000
TIMING_ROUNDS = 3


def fontmake(*arguments: str | Path) -> str:
    command = [sys.executable, "-m", "fontmake", "--keep-overlaps", "--no-production-names"]
    environment = {**os.environ, "SOURCE_DATE_EPOCH": "0"}
    result = subprocess.run(
        [*command, *arguments], capture_output=True, text=True, env=environment, check=False
    )
    if result.returncode:
        sys.exit(f"fontmake {' '.join(map(str, arguments))} failed:\n{result.stderr}")
    return result.stderr


def build_both(folder: Path, *arguments: str | Path) -> str:
    """Builds into `folder`'s `kept` and `filtered`, and returns the log of the latter."""
    with ThreadPoolExecutor() as pool:
        kept = pool.submit(fontmake, *arguments, "--output-dir", folder / "kept")
        filtered = pool.submit(fontmake, *arguments, "--output-dir", folder / "filtered", *FILTER)
        kept.result()
        return filtered.result()


def judge_build(judge: ModuleType, source: Path, built: Path, every: int) -> Iterator[str]:
    (before,), (after,) = (judge.masters(built.parents[1] / kind / built.name) for kind in KINDS)
    totals: Counter[str] = Counter()
    tolerance = TOLERANCE_PER_EM * before.units_per_em
    faults = list(judge.judge_master(before, after, tolerance, every, totals))
    # Overlaps that the compiler's rounding hides or makes are not the filter's doing.
    yield from (f"{name}: {fault}" for name, fault in faults if fault in ("fill", "missing"))
    overlapping = [name for name, fault in faults if fault.startswith("overlap")]
    if overlapping:
        font = ufoLib2.Font.open(source)
        RemoveOverlapsFilter()(font)
        unrounded = judge.source_master(font, on_grid=False)
        for name in overlapping:
            outline = unrounded.outline(name)
            if judge.overlap_in(outline, judge.Ink(outline, judge.COARSE)):
                yield f"{name}: the filter left an overlap"
    if not (process_font(built).ok and process_font(built, check=True).ok):
        yield "the command does not clean the compiled font"
    print(
        f"{built.name}: {totals['glyphs']} glyphs, {totals['had overlaps']} had overlaps, "
        f"{len(overlapping)} have one from the compiler",
        flush=True,
    )


def static_faults(judge: ModuleType, corpus: Path, work: Path, every: int) -> Iterator[str]:
    designspace = copy_designspace(corpus, work / "masters")
    fontmake("-m", designspace, "-i", "-o", "ufo", "--output-dir", work / "instances")
    sources = sorted((work / "instances").glob("*.ufo"))
    for name in UFOS:
        # Roboto's features name glyphs that its source lacks.
        sources.append(work / Path(name).name)
        writable_copy(corpus / name, sources[-1], "features.fea")
    quickly = ["--feature-writer", "None", "--optimize-cff", "1"]
    build_both(work, "-u", *sources, "-o", "otf", "ttf", *quickly)
    for source in sources:
        for suffix in (".otf", ".ttf"):
            built = work / "filtered" / source.with_suffix(suffix).name
            yield from (f"{built.name}: {f}" for f in judge_build(judge, source, built, every))


def variable_faults(corpus: Path, work: Path) -> Iterator[str]:
    designspace = copy_designspace(corpus, work / "masters")
    if "overlaps are kept" not in build_both(work, "-m", designspace, "-o", "variable"):
        yield "the variable build does not say that overlaps are kept"
    for kept in (work / "kept").iterdir():
        if kept.read_bytes() != (work / "filtered" / kept.name).read_bytes():
            yield f"{kept.name}: the filter changed a variable font"
        print(f"{kept.name}: {len(TTFont(kept).getGlyphOrder())} glyphs, variable")


def writable_copy(source: Path, folder: Path, *left_out: str) -> None:
    ignore = shutil.ignore_patterns(*left_out)
    shutil.copytree(source, folder, copy_function=shutil.copyfile, ignore=ignore)
    for path in [folder, *folder.rglob("*")]:
        path.chmod(0o755)


def copy_designspace(corpus: Path, folder: Path) -> Path:
    designspace = corpus / DESIGNSPACE
    writable_copy(designspace.parent, folder)
    # fontmake derives the weight class from a `wght` axis, and refuses the 0 at its light end.
    copy = folder / designspace.name
    copy.write_text(copy.read_text().replace('tag="wght"', 'tag="WGHT"'))
    return copy


def print_speed(source: Path) -> None:
    """Times each filter on the glyph set that it gets in a build."""
    font = ufoLib2.Font.open(source, lazy=False)

    def best(step: Any, prepare: Callable[[], Any]) -> float:
        times = []
        for _ in range(TIMING_ROUNDS):
            glyphs, start = prepare(), time.perf_counter()
            step(font, glyphs)
            times.append(time.perf_counter() - start)
        return min(times)

    ours = best(RemoveOverlapsFilter(), lambda: OTFPreProcessor(font).glyphSet)
    unconverted = {"convertCubics": False, "reverseDirection": False}
    for kind, prepare in [
        ("OTF", lambda: OTFPreProcessor(font).process()),
        ("TTF", lambda: TTFPreProcessor(font, **unconverted).process()),
    ]:
        theirs = best(DefaultFilter(), prepare)
        print(f"{source.name} {kind}: {ours:.3f} s against {theirs:.3f} s, {theirs / ours:.1f}x")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="judge every Nth glyph")
    parser.add_argument("--speed", action="store_true", help="only time the filter and ufo2ft's")
    args = parser.parse_args()
    corpus = args.shared.resolve() / "corpus"
    logging.disable(logging.WARNING)
    if args.speed:
        for name in [*UFOS, "ufo-mutator-sans/MutatorSansBoldWide.ufo"]:
            print_speed(corpus / name)
        return 0
    sys.dont_write_bytecode = True
    sys.path.append(str(args.shared / "judge"))
    judge = importlib.import_module("judge")
    with tempfile.TemporaryDirectory() as folder:
        faults = [
            *variable_faults(corpus, Path(folder, "variable")),
            *static_faults(judge, corpus, Path(folder, "static"), args.every),
        ]
    print(*faults, f"faults {len(faults)}", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
