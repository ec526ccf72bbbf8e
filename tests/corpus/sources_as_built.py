"""Shows that each glyph which the command examines in a source fills as in fontmake's build.

    sources_as_built.py COMMAND SHARED [--every N]

Every UFO, designspace and Glyphs source of the corpus is compiled with its overlaps kept. What the
command read comes from its proof: a glyph with ink fails a check in one direction or the other, and
is then drawn there. A glyph of a master that has ink in the build must be drawn, or be named.
"""

import argparse
import importlib
import json
import logging
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
import ufo2ft
import ufoLib2
from fontmake.font_project import FontProject
from fontTools.designspaceLib import DesignSpaceDocument
from fontTools.designspaceLib.split import splitInterpolable
from fontTools.svgLib.path import parse_path

SOURCES = ("*/*.ufo", "*/*.designspace", "*/*.glyphs", "*/*.glyphspackage")
NOT_EXAMINED = ("unchecked", "unreadable")
# The compiler rounds to whole units, and the proof to tenths.
POINT_TOLERANCE = 0.5 + 0.05 + 1e-6
# What glyphsLib calls the glyphs that it makes of bracket and colour layers.
ALTERNATE = re.compile(r"(\.BRACKET\.varAlt\d+|\.color\d+)+$")
NOT_EXPORTED = "public.skipExportGlyphs"

Outline = list[list[tuple[tuple[float, float], ...]]]
# The font's file, the layer and the glyph.
Key = tuple[Path, str | None, str]


@dataclass
class Build:
    """One compiled source, and the layer that the command calls it."""

    path: Path
    layers: tuple[str | None, ...]
    is_sparse: bool
    master: Any


def outline_of(judge: ModuleType, data: str) -> Outline:
    """In the proof's path data, each point is relative to the one before."""
    absolute, last = [], np.zeros(2)
    for command, numbers in re.findall(r"([a-z])([^a-z]*)", data):
        absolute.append(command.upper())
        for step in np.array(re.findall(r"-?[\d.]+", numbers), dtype=float).reshape(-1, 2):
            last = (last + step).round(1)
            absolute.append(f"{last[0]} {last[1]}")
    pen = judge.SegmentPen()
    parse_path(" ".join(absolute), pen)
    return pen.outline


def as_read(command: Path, source: Path, work: Path) -> dict[Key, str | None]:
    """The path data of each glyph with ink, or None if it is named as not examined."""
    drawings: dict[Key, str | None] = {}
    page = work / "proof.html"
    for direction in ("cw", "ccw"):
        options = ["--check", "--direction", direction, "--format", "json", "--report", str(page)]
        run = subprocess.run([command, source, *options], capture_output=True, check=False)
        if run.returncode not in (0, 1):
            sys.exit(f"{source.name}: {run.stdout.decode()}{run.stderr.decode()}")
        rows = [json.loads(row) for row in page.read_text().splitlines() if row.startswith('{"')]
        fonts = json.loads(run.stdout)["fonts"]
        glyphs = [(Path(font["path"]), glyph) for font in fonts for glyph in font["glyphs"]]
        for (path, glyph), row in zip(glyphs, rows[1:], strict=True):
            if row["before"] or glyph["status"] in NOT_EXAMINED:
                drawings[path, glyph["layer"], glyph["name"]] = row["before"]
    return drawings


def load(source: Path, work: Path) -> DesignSpaceDocument:
    if source.suffix.startswith(".glyphs"):
        return FontProject().build_master_ufos(str(source), master_dir=str(work), save_ufos=False)
    if source.suffix == ".ufo":
        document = DesignSpaceDocument()
        document.addSourceDescriptor(path=str(source))
    else:
        document = DesignSpaceDocument.fromfile(source)
    document.loadSourceFonts(lambda path: ufoLib2.Font.open(path, validate=False))
    return document


def keep_only(document: DesignSpaceDocument, sample: set[str]) -> None:
    """Leaves the sample and the glyphs that it needs, and exports them all."""
    fonts = {id(source.font): source.font for source in document.sources}.values()
    layers = [layer for font in fonts for layer in font.layers]
    names = {name for layer in layers for name in layer.keys()}  # noqa: SIM118
    kept: set[str] = set()
    wanted = {name for name in names if ALTERNATE.sub("", name) in sample or name[0] in "._"}
    while wanted:
        kept |= wanted
        glyphs = [layer[name] for layer in layers for name in wanted if name in layer]
        wanted = {part.baseGlyph for glyph in glyphs for part in glyph.components} - kept
    for layer in layers:
        for name in set(layer.keys()) - kept:
            del layer[name]
    for font in fonts:
        # Two fonts' features do not compile, and none has a part in an outline.
        font.features.text = ""
        font.lib.pop("public.unicodeVariationSequences", None)
        font.lib.pop("com.github.googlei18n.ufo2ft.colorLayers", None)
        font.lib.pop(NOT_EXPORTED, None)
    document.lib.pop(NOT_EXPORTED, None)
    document.instances = []


def as_built(judge: ModuleType, source: Path, document: DesignSpaceDocument) -> list[Build]:
    options = {"featureWriters": [], "useProductionNames": False, "optimizeCFF": 0}
    if len(document.sources) == 1:
        fonts = [ufo2ft.compileOTF(document.sources[0].font, inplace=True, **options)]
    else:
        built = ufo2ft.compileInterpolatableOTFsFromDS(document, **options)
        fonts = [each.font for each in built.sources]
    builds = []
    for each, font in zip(document.sources, fonts, strict=True):
        master = judge.Master(font.getGlyphSet(), font["head"].unitsPerEm, True, True)
        is_sparse = each.layerName is not None
        if source.suffix.startswith(".glyphs"):
            builds.append(
                Build(source, () if is_sparse else (None, each.styleName), is_sparse, master)
            )
        else:
            layers = (each.layerName,) if is_sparse else (None, "public.default", "foreground")
            builds.append(Build(Path(each.path), layers, is_sparse, master))
    return builds


def control_points(outline: Outline) -> list[np.ndarray]:
    """Each segment as a cubic, as CFF has the curves."""

    def cubic(segment: tuple[tuple[float, float], ...]) -> np.ndarray:
        points = np.array(segment, dtype=float)
        if len(points) == 3:
            return (points[[0, 0, 2, 2]] + 2 * points[[0, 1, 1, 2]]) / 3
        return points[[0, 0, 1, 1]] if len(points) == 2 else points

    return [np.array([cubic(segment) for segment in contour]) for contour in outline]


def same_points(ours: Outline, theirs: Outline) -> bool:
    """Whether only rounding, the order of the contours and their starts differ."""

    def same(one: np.ndarray, other: np.ndarray) -> bool:
        starts = np.flatnonzero(abs(other - one[0]).max(axis=(1, 2)) <= POINT_TOLERANCE)
        return one.shape == other.shape and any(
            abs(np.roll(other, -start, axis=0) - one).max() <= POINT_TOLERANCE for start in starts
        )

    unmatched = control_points(theirs)
    for contour in control_points(ours):
        match = next((at for at, other in enumerate(unmatched) if same(contour, other)), None)
        if match is None:
            return False
        del unmatched[match]
    return not unmatched


def same_fill(judge: ModuleType, ours: Outline, theirs: Outline) -> bool:
    inks = (judge.Ink(outline, judge.COARSE) for outline in (ours, theirs))
    return not judge.fill_moved(*inks, judge.GRID_TOLERANCE)


def counterparts(builds: list[Build], key: Key) -> list[Outline]:
    """A brace, bracket or colour layer may be any of those that were built for its glyph."""
    path, layer, name = key
    builds = [build for build in builds if build.path == path]
    if own := [build for build in builds if layer in build.layers]:
        return [build.master.outline(name) for build in own if name in build.master.glyphs]
    return [
        build.master.outline(built)
        for build in builds
        for built in build.master.glyphs
        if built.startswith(name)
        and ALTERNATE.sub("", built) == name
        and (build.is_sparse or built != name)
    ]


def faults(
    judge: ModuleType, command: Path, source: Path, every: int, totals: Counter[str]
) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        drawings = as_read(command, source, Path(folder))
        document = load(source, Path(folder))
    names = {name for each in document.sources for name in each.font.keys()}  # noqa: SIM118
    names = {ALTERNATE.sub("", name) for name in names} | {name for *_, name in drawings}
    sample = set(sorted(names)[::every])
    keep_only(document, sample)
    parts = [part for _, part in splitInterpolable(document)] if document.axes else [document]
    builds = [build for part in parts for build in as_built(judge, source, part)]

    for key, data in drawings.items():
        _, layer, name = key
        if name not in sample:
            continue
        if data is None:
            totals["not examined"] += 1
            continue
        ours, built = outline_of(judge, data), counterparts(builds, key)
        if any(same_points(ours, theirs) for theirs in built):
            totals["same points"] += 1
        elif any(same_fill(judge, ours, theirs) for theirs in built):
            totals["same fill"] += 1
        else:
            yield f"{name} [{layer}]: " + ("fills otherwise" if built else "is not built")

    for build in (build for build in builds if not build.is_sparse):
        for name in sorted(sample & set(build.master.glyphs)):
            is_known = any((build.path, layer, name) in drawings for layer in build.layers)
            if is_known or name.startswith(judge.HELPER_GLYPHS):
                continue
            if same_fill(judge, [], build.master.outline(name)):
                totals["blank"] += 1
            else:
                yield f"{name} [{build.layers[-1]}]: is built with ink, but read as blank"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path)
    parser.add_argument("shared", type=Path)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth glyph")
    parser.add_argument("--only", default="", metavar="TEXT", help="take the sources so named")
    args = parser.parse_args()
    corpus = args.shared.resolve() / "corpus"
    sources = [path for kind in SOURCES for path in sorted(corpus.glob(kind))]
    sources = [path for path in sources if args.only in path.name]
    if not sources:
        parser.error(f"{corpus} holds no such source")
    logging.disable(logging.WARNING)
    sys.dont_write_bytecode = True
    sys.path.append(str(args.shared / "judge"))
    judge = importlib.import_module("judge")

    overall: Counter[str] = Counter()
    for source in sources:
        totals: Counter[str] = Counter()
        found = list(faults(judge, args.command.resolve(), source, args.every, totals))
        totals["faults"] = len(found)
        print(f"{source.name}: {summary(totals)}", *found, sep="\n  ", flush=True)
        overall.update(totals)
    print(summary(overall))
    return int(overall["faults"] > 0)


def summary(totals: Counter[str]) -> str:
    return ", ".join(f"{what} {count}" for what, count in totals.items())


if __name__ == "__main__":
    sys.exit(main())
