"""Variable fonts, through `process_font` and `ttLib.removeOverlaps`."""

from io import BytesIO
from pathlib import Path

import pytest
from fontTools.ttLib import TTFont
from fontTools.varLib.instancer import instantiateVariableFont
from shapes import area

from overlap_remove import process_font
from overlap_remove.ttLib import removeOverlaps

FONTS = Path(__file__).parents[3] / "testdata/binary/variable"
# At this weight the bars of the cross are 500 by 140, and 150 by 500.
BOLD = {"wght": 900}
BOLD_CROSS = 500 * 140 + 150 * (500 - 140)


def ink(font, name, location):
    glyphs = font.getGlyphSet(location=location)
    return abs(area(glyphs[name], glyphs))


def test_process_font_keeps_a_font_variable_and_tells_its_growth(tmp_path):
    source, result = FONTS / "cases.ttf", tmp_path / "result.ttf"
    report = process_font(source, result)
    assert report.ok and report.fonts[0].sizes == (source.stat().st_size, result.stat().st_size)
    assert ink(TTFont(result), "cross", BOLD) == BOLD_CROSS
    assert process_font(result, check=True).ok
    assert process_font(source, result, tolerance=12).fonts[0].sizes < report.fonts[0].sizes


def test_a_glyph_that_is_left_has_its_location(tmp_path):
    report = process_font(
        FONTS / "cases.ttf", tmp_path / "a.ttf", glyphs="joining", switching=False
    )
    (glyph,) = report.glyphs
    assert (report.ok, glyph.status) == (False, "left")
    assert glyph.location["wght"] > 760


@pytest.mark.parametrize("lazy", [None, True, False])
@pytest.mark.parametrize("name", ["cases.ttf", "cases.woff2"])
def test_a_ttfont_changes_in_place(name, lazy):
    font, stream = TTFont(FONTS / name, lazy=lazy), BytesIO()
    removeOverlaps(font)
    font.save(stream)
    for result in [font, TTFont(stream)]:
        assert ink(result, "cross", BOLD) == BOLD_CROSS
        assert ink(result, "ring", BOLD) == ink(TTFont(FONTS / name), "ring", BOLD)
        assert instantiateVariableFont(result, BOLD)["hmtx"]["cross"][0] == 640
        assert "cvar" in result and ("HVAR" not in result or not result["HVAR"].table.LsbMap)


def test_deltas_that_were_edited_in_memory_count():
    font = TTFont(FONTS / "cases.ttf")
    font["gvar"].variations["cross"] = []
    removeOverlaps(font, ["cross"])
    assert ink(font, "cross", BOLD) == 2 * 500 * 100 - 100 * 100
