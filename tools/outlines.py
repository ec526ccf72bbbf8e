#!/usr/bin/env python3
"""outlines.py FONT... > FILE: each glyph as drawn, as one SVG path a line.

A variable font gives its glyphs at seeded random locations, unrounded.
"""

import random
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import glyphsLib
import ufoLib2
from fontTools.pens.basePen import BasePen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont

Point = tuple[float, float]


class ClosedPathPen(BasePen):
    """Writes SVG path data for the closed contours."""

    def __init__(self) -> None:
        super().__init__(None)
        self.closed: list[str] = []
        self.current: list[str] = []

    def _add(self, command: str, *points: Point) -> None:
        self.current.append(command + " ".join(f"{x!r} {y!r}" for x, y in points))

    def _moveTo(self, point: Point) -> None:
        self.current = []
        self._add("M", point)

    def _lineTo(self, point: Point) -> None:
        self._add("L", point)

    def _qCurveToOne(self, handle: Point, point: Point) -> None:
        self._add("Q", handle, point)

    def _curveToOne(self, first: Point, second: Point, point: Point) -> None:
        self._add("C", first, second, point)

    def _closePath(self) -> None:
        if len(self.current) > 1:
            self.closed += [*self.current, "Z"]


def glyph_sets(path: Path) -> Iterator[Any]:
    if path.suffix == ".ufo":
        yield ufoLib2.Font.open(path, validate=False).layers.defaultLayer
    elif path.suffix in (".glyphs", ".glyphspackage"):
        yield glyphsLib.to_ufos(glyphsLib.GSFont(str(path)), minimal=True)[0].layers.defaultLayer
    elif "fvar" not in (font := TTFont(path, fontNumber=0)):
        yield font.getGlyphSet()
    else:
        rng = random.Random(0)
        for _ in range(3):
            axes = font["fvar"].axes
            yield font.getGlyphSet(
                location={axis.axisTag: rng.uniform(axis.minValue, axis.maxValue) for axis in axes}
            )


def outlines(path: Path) -> Iterator[str]:
    """The glyphs that draw anything, with their components decomposed."""
    is_source = path.suffix in (".ufo", ".glyphs", ".glyphspackage")
    for glyphs in glyph_sets(path):
        for name in sorted(glyphs.keys()):
            recording = DecomposingRecordingPen(
                glyphs, skipMissingComponents=True, reverseFlipped=is_source
            )
            glyphs[name].draw(recording)
            pen = ClosedPathPen()
            recording.replay(pen)
            if pen.closed:
                yield "".join(pen.closed)


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        for outline in outlines(Path(argument)):
            print(outline)
