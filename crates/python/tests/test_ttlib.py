"""The stand-in for fontTools' removeOverlaps."""

import inspect
from io import BytesIO

import pytest
import ufo2ft
from fontTools.ttLib import TTFont
from fontTools.ttLib import removeOverlaps as original
from fontTools.ttLib.tables.ttProgram import Program
from shapes import UNION, area, demo_font

from overlap_remove.ttLib import RemoveOverlapsError, removeOverlaps


def reloaded(font):
    stream = BytesIO()
    font.save(stream)
    return TTFont(stream)


def ink(font, name):
    glyphs = font.getGlyphSet()
    return abs(area(glyphs[name], glyphs))


def test_arguments_are_those_of_fonttools():
    ours, theirs = (
        [(p.name, p.default, p.kind) for p in inspect.signature(function).parameters.values()]
        for function in [removeOverlaps, original.removeOverlaps]
    )
    assert ours == theirs


@pytest.mark.parametrize("compiler", [ufo2ft.compileTTF, ufo2ft.compileOTF])
@pytest.mark.parametrize("prepare", [lambda font: font, reloaded], ids=["built", "read"])
def test_the_font_changes_in_place(compiler, prepare):
    font = prepare(compiler(demo_font()))
    font.flavor, modified = "woff", font["head"].modified
    removeOverlaps(font)
    assert (font.flavor, font["head"].modified) == ("woff", modified)
    for result in [font, reloaded(font)]:
        assert (ink(result, "pair"), ink(result, "stacked")) == (UNION, UNION + 10_000)


def test_names_are_those_of_the_object_and_not_of_the_file():
    font = ufo2ft.compileTTF(demo_font())
    font["post"].formatType = 3.0
    removeOverlaps(font, [])
    assert ink(font, "pair") == 20_000
    removeOverlaps(font, iter(["pair"]))
    assert (ink(font, "pair"), ink(font, "stacked")) == (UNION, 30_000)
    with pytest.raises(RemoveOverlapsError, match="absent"):
        removeOverlaps(font, ["absent"])


@pytest.mark.parametrize("removeHinting", [False, True])
def test_clean_glyphs_keep_their_hints_on_request(removeHinting):
    font = ufo2ft.compileTTF(demo_font())
    for name in ["block", "pair"]:
        font["glyf"][name].program = Program()
        font["glyf"][name].program.fromAssembly(["SVTCA[0]"])
    removeOverlaps(font, removeHinting=removeHinting)
    hinted = [name for name in ["block", "pair"] if font["glyf"][name].program]
    assert hinted == ([] if removeHinting else ["block"])


def test_errors_can_be_ignored(caplog):
    font = reloaded(ufo2ft.compileTTF(demo_font()))
    font.recalcBBoxes = False
    font["glyf"]["apart"].components[0].glyphName = "apart"
    with pytest.raises(RemoveOverlapsError, match="'apart'.*circular"):
        removeOverlaps(font)
    assert ink(font, "pair") == 20_000
    removeOverlaps(font, ignoreErrors=True)
    assert ink(font, "pair") == UNION
    assert "'apart'" in caplog.text
