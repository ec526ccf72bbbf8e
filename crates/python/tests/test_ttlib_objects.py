"""What `removeOverlaps` does to the objects of a `TTFont`, beside fontTools' function."""

from array import array
from io import BytesIO
from typing import Any

import pytest
import ufo2ft
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont, newTable
from fontTools.ttLib import removeOverlaps as original
from fontTools.ttLib.tables.ttProgram import Program
from shapes import FIRST, SECOND, UNION, area, demo_font, glyph_of

from overlap_remove.ttLib import removeOverlaps

NAMES = [".notdef", "A", "B", "C"]


def reloaded(font: TTFont) -> TTFont:
    stream = BytesIO()
    font.save(stream)
    return TTFont(stream)


def ink(glyphs: Any) -> list[float]:
    return [abs(area(glyphs[name], glyphs)) for name in NAMES[1:]]


def program() -> Program:
    result = Program()
    result.fromAssembly(["SVTCA[0]"])
    return result


def unfinished(truetype: bool) -> FontBuilder:
    """Hinted outlines and their widths. A and B overlap."""
    builder, glyphs = FontBuilder(1000, isTTF=truetype), {}
    builder.setupGlyphOrder(NAMES)
    for name in NAMES:
        pen = TTGlyphPen(None) if truetype else T2CharStringPen(None, None)
        glyph_of(FIRST, *([SECOND] if name in "AB" else [])).draw(pen)
        glyphs[name] = glyph = pen.glyph() if truetype else pen.getCharString()
        glyph.program = program() if truetype else [0, 100, "hstem", *glyph.program]
    if truetype:
        builder.setupGlyf(glyphs)
        for tag in "fpgm", "prep", "cvt ":
            builder.font[tag] = table = newTable(tag)
            table.program, table.values = program(), array("h", [100])
    else:
        builder.setupCFF("Demo", {}, glyphs, {})
    builder.setupHorizontalMetrics(dict.fromkeys(NAMES, (500, 0)))
    return builder


def finished(builder: FontBuilder) -> TTFont:
    builder.setupHorizontalHeader()
    builder.setupCharacterMap({})
    builder.setupPost()
    return reloaded(builder.font)


def hinted(font: TTFont) -> list[str]:
    if "glyf" in font:
        tables = [tag for tag in ["fpgm", "prep", "cvt "] if tag in font]
        return [name for name in NAMES if font["glyf"][name].program] + tables
    programs = font["CFF "].cff[0].CharStrings
    for name in NAMES:
        programs[name].decompile()
    return [name for name in NAMES if "hstem" in programs[name].program]


def test_only_the_named_glyph_loses_its_instructions() -> None:
    font = finished(unfinished(truetype=True))
    removeOverlaps(font, ["A"])
    assert hinted(reloaded(font)) == [".notdef", "B", "C", "fpgm", "prep", "cvt "]


@pytest.mark.parametrize("truetype", [True, False])
@pytest.mark.parametrize("names", [None, ["A"], ["C"]])
@pytest.mark.parametrize("removeHinting", [True, False])
def test_hints_go_where_fonttools_takes_them(
    truetype: bool, names: Any, removeHinting: bool
) -> None:
    results = []
    for function in removeOverlaps, original.removeOverlaps:
        font = finished(unfinished(truetype))
        function(font, names, removeHinting)
        results.append((hinted(reloaded(font)), ink(reloaded(font).getGlyphSet())))
    assert results[0] == results[1]


@pytest.mark.parametrize("truetype", [True, False])
@pytest.mark.parametrize("removeHinting", [True, False])
def test_only_a_loss_of_hints_that_was_not_asked_for_is_logged(
    truetype: bool, removeHinting: bool, caplog: pytest.LogCaptureFixture
) -> None:
    removeOverlaps(finished(unfinished(truetype)), removeHinting=removeHinting)
    assert ("dropped its" in caplog.text) != removeHinting


@pytest.mark.parametrize("truetype", [True, False])
def test_a_font_that_is_still_being_built_is_taken(truetype: bool) -> None:
    builder = unfinished(truetype)
    tags = builder.font.keys()
    removeOverlaps(builder.font)
    assert builder.font.keys() == tags
    assert ink(finished(builder).getGlyphSet()) == [UNION, UNION, 10_000]


@pytest.mark.parametrize("truetype", [True, False])
def test_what_was_fetched_before_stays_part_of_the_font(truetype: bool) -> None:
    font = finished(unfinished(truetype))
    tags = list(font.reader.tables)
    tables, glyphs, metrics = [font[tag] for tag in tags], font.getGlyphSet(), font["hmtx"].metrics
    outlines = font["glyf"] if truetype else font["CFF "].cff[0].CharStrings
    untouched = outlines["B"]
    removeOverlaps(font, ["A"])
    assert all(font[tag] is table for tag, table in zip(tags, tables, strict=True))
    assert outlines["B"] is untouched
    assert ink(glyphs) == [UNION, 20_000, 10_000]
    outlines["C"], metrics["C"] = outlines["A"], (777, 0)
    saved = reloaded(font)
    assert (ink(saved.getGlyphSet()), saved["hmtx"]["C"]) == ([UNION, 20_000, UNION], (777, 0))


@pytest.mark.parametrize("removeUnusedSubroutines", [True, False])
def test_subroutines_follow_their_charstrings(removeUnusedSubroutines: bool) -> None:
    source = demo_font()
    for name in NAMES[1:]:
        source[name] = source["pair"].copy(name)
    font = reloaded(ufo2ft.compileOTF(source))
    removeOverlaps(font, removeUnusedSubroutines=removeUnusedSubroutines)
    assert ink(font.getGlyphSet()) == ink(reloaded(font).getGlyphSet()) == [UNION] * 3
