"""The classes of booleanOperations, also beside the originals."""

import operator
from typing import Any

import booleanOperations.booleanGlyph
import booleanOperations.exceptions
import defcon
import pytest
from fontTools.pens.recordingPen import RecordingPointPen
from shapes import FIRST, SECOND, UNION, add_glyph, area, demo_font, glyph_of

from overlap_remove import BooleanOperationManager, exceptions
from overlap_remove.booleanGlyph import BooleanGlyph

Original = booleanOperations.booleanGlyph.BooleanGlyph
AREAS = [(operator.or_, UNION), (operator.mod, 7500), (operator.and_, 2500), (operator.xor, 15_000)]


@pytest.mark.parametrize(("operation", "expected"), AREAS)
def test_operators_take_any_glyph_and_change_neither(operation: Any, expected: int) -> None:
    first, second = BooleanGlyph(glyph_of(FIRST)), BooleanGlyph(glyph_of(SECOND))
    theirs = operation(Original(glyph_of(FIRST)), glyph_of(SECOND))
    for operands in [(first, second), (first, glyph_of(SECOND)), (glyph_of(FIRST), second)]:
        result = operation(*operands)
        assert area(result) == area(theirs) == expected
        assert min(c.bounds[:2] for c in result) == min(c.bounds[:2] for c in theirs)
    assert (len(first), len(second)) == (1, 1)


def test_a_result_keeps_all_but_the_contours() -> None:
    font = defcon.Font()
    glyph = add_glyph(font, "A", [FIRST, SECOND], [("acute", 5, 9)])
    glyph.unicodes, glyph.note, glyph.lib["key"] = [65], "a note", [1]
    glyph.components[0].generateIdentifier()
    source = BooleanGlyph(glyph)
    source.anchors.append(((3, 4), "top"))
    result = source.removeOverlap()
    assert (result.name, result.width, result.unicodes, result.note) == ("A", 500, [65], "a note")
    assert (result.components, result.anchors) == (source.components, [((3, 4), "top")])
    assert result.lib == {"key": [1]}
    assert result.lib["key"] is not glyph.lib["key"]
    assert (len(result), result[0].clockwise, area(result[0])) == (1, False, UNION)
    assert source.getSourceGlyph() is glyph
    assert source.getParent() is font


def test_a_glyph_of_components_alone_keeps_them() -> None:
    result = BooleanGlyph(demo_font()["apart"]).removeOverlap()
    assert [name for name, _ in result.components] == ["pair", "block"]


@pytest.mark.parametrize("first", ["move", "line"])
@pytest.mark.parametrize("last", [(0, 0), (0, 50)])
def test_contours_are_closed_as_in_the_original(first: str, last: tuple[int, int]) -> None:
    drawn = []
    for glyph in BooleanGlyph(), Original():
        pen, recording = glyph.getPointPen(), RecordingPointPen()
        pen.beginPath()
        for point, kind in [((0, 0), first), ((90, 0), "line"), ((90, 90), "line"), (last, "line")]:
            pen.addPoint(point, kind)
        pen.endPath()
        glyph.drawPoints(recording)
        drawn.append(recording.value)
    assert drawn[0] == drawn[1]


def test_the_manager_works_as_a_class_and_as_an_instance() -> None:
    for manager in BooleanOperationManager, BooleanOperationManager():
        result = glyph_of()
        manager.union(glyph_of(FIRST, SECOND), result.getPointPen())
        assert area(result) == UNION
        assert sorted(manager.getIntersections(glyph_of(FIRST, SECOND))) == [(50, 100), (100, 50)]


def test_exceptions_have_the_same_family_tree() -> None:
    theirs = {k: v for k, v in vars(booleanOperations.exceptions).items() if k[0] != "_"}
    for name, kind in theirs.items():
        for base, base_kind in theirs.items():
            related = issubclass(getattr(exceptions, name), getattr(exceptions, base))
            assert related == issubclass(kind, base_kind)


def test_an_error_tells_which_operand_is_bad() -> None:
    good, bad, pen = glyph_of(FIRST), glyph_of((0, 0, 1e12, 5)), glyph_of().getPointPen()
    with pytest.raises(exceptions.InvalidSubjectContourError, match="1e12"):
        BooleanOperationManager.xor(bad, good, pen)
    with pytest.raises(exceptions.InvalidClippingContourError, match="1e12"):
        BooleanOperationManager.xor(good, bad, pen)
