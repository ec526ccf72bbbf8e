"""The stand-ins for booleanOperations and skia-pathops, also beside the originals."""

import inspect
import math

import booleanOperations
import defcon
import pathops.operations
import pytest
from fontTools.pens.recordingPen import RecordingPen
from shapes import FIRST, SECOND, UNION, area, draw_box, glyph_of

import overlap_remove
import overlap_remove.pathops

OPERATIONS = ["difference", "intersection", "xor"]


def bowl():
    glyph = glyph_of()
    pen = glyph.getPen()
    pen.moveTo((0, 0))
    pen.curveTo((120, 0), (120, 120), (0, 120))
    pen.closePath()
    return glyph


def parameters(function):
    """Without `fill_rule`, which is ours."""
    found = inspect.signature(function).parameters.values()
    return [(p.name, p.default) for p in found if p.name != "fill_rule"]


@pytest.mark.parametrize("name", ["union", "getIntersections", *OPERATIONS])
def test_arguments_are_those_of_boolean_operations(name):
    assert parameters(getattr(overlap_remove, name)) == parameters(getattr(booleanOperations, name))


@pytest.mark.parametrize("name", ["union", "reverse_difference", *OPERATIONS])
def test_arguments_are_those_of_pathops(name):
    ours, theirs = getattr(overlap_remove.pathops, name), getattr(pathops.operations, name)
    assert parameters(ours) == parameters(theirs)


@pytest.mark.parametrize("name", OPERATIONS)
def test_point_pen_results_match(name):
    ours, theirs = glyph_of(), glyph_of()
    for module, result in [(overlap_remove, ours), (booleanOperations, theirs)]:
        getattr(module, name)(list(bowl()), list(glyph_of(SECOND)), result.getPointPen())
    assert area(ours) == pytest.approx(area(theirs), rel=1e-2)


@pytest.mark.parametrize("name", ["reverse_difference", *OPERATIONS])
@pytest.mark.parametrize("clockwise", [False, True])
def test_segment_pen_results_match(name, clockwise):
    ours, theirs = glyph_of(), glyph_of()
    for module, result in [(overlap_remove.pathops, ours), (pathops.operations, theirs)]:
        operands = list(bowl()), list(glyph_of(SECOND))
        getattr(module, name)(*operands, result.getPen(), clockwise=clockwise)
    assert area(ours) == pytest.approx(area(theirs), rel=1e-4)


@pytest.mark.parametrize(("fill_rule", "expected"), [("nonzero", 10_000), ("evenodd", 7_500)])
def test_pen_functions_take_a_fill_rule(fill_rule: str, expected: int) -> None:
    ring, around = glyph_of(FIRST, (25, 25, 75, 75)), glyph_of((0, 0, 200, 200))
    for module, pen in [(overlap_remove, "getPointPen"), (overlap_remove.pathops, "getPen")]:
        united, rest = glyph_of(), glyph_of()
        module.union(ring, getattr(united, pen)(), fill_rule=fill_rule)
        module.difference(around, ring, getattr(rest, pen)(), fill_rule=fill_rule)
        assert (area(united), area(rest)) == (expected, 40_000 - expected)
        with pytest.raises(ValueError, match="fill_rule"):
            module.union(ring, getattr(united, pen)(), fill_rule="odd")


@pytest.mark.parametrize("width", [7, 10, 100])
def test_a_small_intersection_is_kept(width: int) -> None:
    bar, peg, result = glyph_of((0, 0, width, 1)), glyph_of((1, 0.9, 1.1, 2)), glyph_of()
    overlap_remove.intersection(bar, peg, result.getPointPen())
    assert area(result) == pytest.approx(0.01)


def test_union_keeps_names_and_whole_numbers():
    glyph, result = glyph_of(FIRST, SECOND), glyph_of()
    glyph[0][0].name = "origin"
    overlap_remove.union(iter(glyph), result.getPointPen())
    assert area(result) == UNION
    assert [point.name for point in result[0]] == ["origin", *[None] * 7]
    assert all(type(point.x) is int for point in result[0])


def test_a_result_can_join_its_input_and_feed_another_operation():
    glyph = defcon.Glyph()
    draw_box(glyph, FIRST)
    glyph[0].generateIdentifier()
    glyph[0].generateIdentifierForPoint(glyph[0][0])
    contours = overlap_remove.union([*glyph, *glyph_of(SECOND)], glyph.getPointPen())
    result = glyph_of()
    overlap_remove.difference(contours, glyph_of(FIRST), result.getPointPen())
    assert (len(glyph), area(result)) == (2, UNION - 10_000)


def test_buried_crossings_are_no_intersections():
    contours = list(glyph_of(FIRST, SECOND, (90, 40, 110, 60)))
    found = sorted(overlap_remove.getIntersections(contours))
    assert found == sorted(map(tuple, booleanOperations.getIntersections(contours)))
    assert found == [(50, 100), (100, 40), (110, 50)]


@pytest.mark.parametrize(("fix_winding", "expected"), [(True, UNION), (False, -UNION)])
def test_winding_is_fixed_on_request(fix_winding, expected):
    result = glyph_of()
    clockwise = glyph_of((100, 0, 0, 100), (150, 50, 50, 150))
    overlap_remove.pathops.union(clockwise, result.getPen(), fix_winding=fix_winding)
    assert area(result) == expected


def test_a_contour_of_handles_alone_stays_one():
    source, result = glyph_of(), RecordingPen()
    pen = source.getPen()
    pen.qCurveTo((0, 0), (100, 0), (100, 100), (0, 100), None)
    pen.closePath()
    overlap_remove.pathops.union(source, result)
    assert result.value[0] == ("qCurveTo", ((0, 0), (100, 0), (100, 100), (0, 100), None))


def test_only_the_open_contours_of_the_subject_pass_through(caplog):
    subject, result = glyph_of(FIRST), glyph_of()
    pen = subject.getPen()
    pen.moveTo((0, 0))
    pen.lineTo((500, 500))
    pen.endPath()
    overlap_remove.difference(subject, subject, result.getPointPen())
    assert list(result) == [subject[1]]
    assert "open contour" in caplog.text


def test_nothing_in_gives_nothing_out():
    result = glyph_of()
    assert overlap_remove.union([], result.getPointPen()) == []
    overlap_remove.pathops.intersection([], glyph_of(FIRST), result.getPen())
    assert (len(result), overlap_remove.getIntersections([])) == (0, [])


def test_bad_input_is_refused():
    pen = glyph_of().getPointPen()
    with pytest.raises(overlap_remove.BooleanOperationsError, match="NaN"):
        overlap_remove.union(glyph_of((0, 0, math.nan, 100)), pen)
    composite = glyph_of()
    composite.getPen().addComponent("acute", (1, 0, 0, 1, 0, 0))
    with pytest.raises(TypeError, match="acute"):
        overlap_remove.pathops.union([composite], glyph_of().getPen())
