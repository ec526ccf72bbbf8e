"""Draws the glyphs of a variable font with FreeType, HarfBuzz and fontTools, and finds its switches.

Locations are in normalized coordinates, after `avar`, one for each axis.
"""

import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import freetype
import uharfbuzz
from fontTools.pens.recordingPen import DecomposingRecordingPen, RecordingPen
from fontTools.ttLib import TTFont

STEPS = 1 << 14  # from the default to the end of an axis
Location = list[float]


class Drawer:
    def __init__(self, path: Path) -> None:
        self.font = TTFont(path)
        self.tags = [axis.axisTag for axis in self.font["fvar"].axes]
        self.face = freetype.Face(str(path))
        self.face.set_pixel_sizes(0, self.font["head"].unitsPerEm)
        self.shaper = uharfbuzz.Font(uharfbuzz.Face(path.read_bytes()))

    def fonttools(self, name: str, location: Location) -> Any:
        place = dict(zip(self.tags, location, strict=True))
        glyphs = self.font.getGlyphSet(location=place, normalized=True)
        pen = DecomposingRecordingPen(glyphs)
        glyphs[name].draw(pen)
        return pen

    def harfbuzz(self, name: str, location: Location) -> Any:
        pen = RecordingPen()
        self.shaper.set_var_coords_normalized(location)
        self.shaper.draw_glyph_with_pen(self.font.getGlyphID(name), pen)
        return pen

    def freetype(self, name: str, location: Location) -> Any:
        coordinates = (freetype.FT_Fixed * len(location))(*(round(at * 65536) for at in location))
        if freetype.FT_Set_Var_Blend_Coordinates(self.face._FT_Face, len(location), coordinates):
            raise ValueError(f"FreeType refuses the location {location}")
        self.face.load_glyph(self.font.getGlyphID(name), freetype.FT_LOAD_NO_HINTING)
        pen = RecordingPen()

        def step(operator: str) -> Any:
            def record(*arguments: Any) -> None:
                if operator == "moveTo" and pen.value:
                    pen.closePath()
                getattr(pen, operator)(*((at.x / 64, at.y / 64) for at in arguments[:-1]))

            return record

        steps = map(step, ["moveTo", "lineTo", "qCurveTo", "curveTo"])
        self.face.glyph.outline.decompose(None, *steps)
        if pen.value:
            pen.closePath()
        return pen

    def anywhere(self, rng: random.Random) -> Location:
        return [rng.randint(low, high) / STEPS for low, high in self.reach()]

    def reach(self) -> list[tuple[int, int]]:
        return [
            (-STEPS * (a.minValue < a.defaultValue), STEPS * (a.maxValue > a.defaultValue))
            for a in self.font["fvar"].axes
        ]

    def regions(self, name: str) -> list[dict[str, tuple[float, float, float]]]:
        if "gvar" in self.font:
            return [variation.axes for variation in self.font["gvar"].variations[name]]
        top = self.font["CFF2"].cff[0]
        string, store = top.CharStrings[name], top.VarStore.otVarStore
        string.decompile()
        is_named = string.program[1:2] == ["vsindex"]
        data = store.VarData[
            string.program[0] if is_named else getattr(string.private, "vsindex", 0)
        ]
        regions = (store.VarRegionList.Region[index] for index in data.VarRegionIndex)
        return [region.get_support(self.font["fvar"].axes) for region in regions]

    def beside_switches(self, name: str, rng: random.Random) -> Iterator[Location]:
        """Each place where the weight of a region jumps, and one step to either side of it."""
        seen, elsewhere = set(), self.anywhere(rng)
        for region in self.regions(name):
            inside = [
                region[tag][1] if tag in region else at
                for tag, at in zip(self.tags, elsewhere, strict=True)
            ]
            for axis, (low, high) in enumerate(self.reach()):
                start, peak, end = (
                    round(at * STEPS) for at in region.get(self.tags[axis], [0] * 3)
                )
                if peak and (low < peak == start or high > peak == end):
                    for at in range(max(low, peak - 1), min(high, peak + 1) + 1):
                        location = (*inside[:axis], at / STEPS, *inside[axis + 1 :])
                        if location not in seen:
                            seen.add(location)
                            yield list(location)
