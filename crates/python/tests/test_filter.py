"""The ufo2ft filter."""

import pickle

import defcon
import pytest
import ufo2ft
import ufoLib2
from fontTools.designspaceLib import DesignSpaceDocument
from shapes import FIRST, SECOND, UNION, add_glyph, area, demo_font, draw_box
from ufo2ft.filters import loadFilterFromString

from overlap_remove import Error, GlyphError, RemoveOverlapsFilter

LIB = {
    "com.github.googlei18n.ufo2ft.filters": [
        {"name": "removeOverlaps", "namespace": "overlap_remove", "pre": True}
    ]
}


@pytest.fixture(params=[ufoLib2, defcon], ids=lambda module: module.__name__)
def font(request):
    return demo_font(request.param)


def test_only_what_overlaps_changes(font):
    assert RemoveOverlapsFilter()(font) == {"pair", "stacked"}
    assert (area(font["pair"]), len(font["apart"].components)) == (UNION, 2)
    assert [c.transformation[4] for c in font["stacked"].components] == [300]
    assert area(font["stacked"], font) == UNION + 10_000


def test_a_small_glyph_has_the_tolerances_of_a_large_one(font) -> None:
    add_glyph(font, "seam", [(0, 0, 5, 5), (5.0001, 1, 10, 4)])
    assert "seam" in RemoveOverlapsFilter()(font)


def test_names_and_identifiers_survive(font):
    pen = font.newGlyph("wedge").getPointPen()
    pen.beginPath(identifier="contour")
    pen.addPoint((0, 0), "line")
    pen.addPoint((200, 0), "line", name="corner", identifier="point")
    pen.addPoint((0, 200), "line")
    pen.endPath()
    draw_box(font["wedge"], SECOND)
    font["stacked"].components[1].identifier = "kept"
    RemoveOverlapsFilter()(font)
    (contour,) = font["wedge"]
    assert (contour.identifier, contour[1].identifier) == ("contour", "point")
    assert (contour[1].name, font["stacked"].components[0].identifier) == ("corner", "kept")


@pytest.mark.parametrize(
    ("options", "changed"),
    [
        ({"include": ["pair", "absent"]}, {"pair"}),
        ({"include": []}, set()),
        ({"include": lambda glyph: glyph.name == "stacked"}, {"stacked"}),
        ({"exclude": ["pair", "*"]}, {"apart", "stacked"}),
        ({"keep_components": True}, {"pair"}),
        ({"direction": "cw"}, {"*", "block", "pair", "stacked"}),
    ],
)
def test_options(font, options, changed):
    add_glyph(font, "*", [FIRST])
    assert RemoveOverlapsFilter(**options)(font) == changed


def test_a_bad_glyph_fails_the_build_by_name(font):
    add_glyph(font, "broken", components=[("ghost", 0, 0)])
    with pytest.raises(GlyphError, match="Demo-Regular.*'broken'.*'ghost' is missing") as raised:
        RemoveOverlapsFilter()(font)
    assert len(font["pair"]) == 2
    assert list(pickle.loads(pickle.dumps(raised.value)).reasons) == ["broken"]


@pytest.mark.parametrize("compiler", [ufo2ft.compileTTF, ufo2ft.compileOTF])
@pytest.mark.parametrize("through_lib", [False, True])
def test_a_static_build(font, compiler, through_lib):
    filters = [...]
    if through_lib:
        font.lib.update(LIB)
    else:
        filters.append(loadFilterFromString("overlap_remove::RemoveOverlapsFilter(pre=True)"))
    glyphs = compiler(font, filters=filters).getGlyphSet()
    for name in ["apart", "stacked"]:
        assert abs(area(glyphs[name], glyphs)) == UNION + 10_000
    assert len(font["pair"]) == 2


@pytest.mark.parametrize("compiler", [ufo2ft.compileVariableTTF, ufo2ft.compileVariableCFF2])
@pytest.mark.parametrize("masters_with_filter", [[0, 1], [0], [1]])
def test_a_variable_build_is_left_alone(compiler, masters_with_filter, caplog):
    document = DesignSpaceDocument()
    document.addAxisDescriptor(name="Weight", tag="wght", minimum=400, default=400, maximum=700)
    for weight in [400, 700]:
        document.addSourceDescriptor(font=demo_font(), location={"Weight": weight})
    for index in masters_with_filter:
        document.sources[index].font.lib.update(LIB)
    glyphs = compiler(document).getGlyphSet()
    assert abs(area(glyphs["pair"])) == 20_000
    assert "overlaps are kept" in caplog.text


def test_a_single_line_font_is_refused_unless_glyphs_are_included(font):
    for name in "TFEH":
        pen = font.newGlyph(name).getPointPen()
        for line in [(0, 700), (500, 700)], [(250, 700), (250, 0)]:
            pen.beginPath()
            for point in line:
                pen.addPoint(point, "line")
            pen.endPath()
    with pytest.raises(Error, match="single-line font"):
        RemoveOverlapsFilter()(font)
    assert RemoveOverlapsFilter(include=["pair", "T"])(font) == {"pair"}
