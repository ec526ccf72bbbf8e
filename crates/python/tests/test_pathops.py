"""`Path` and its operations, against known values and beside skia-pathops."""

import copy
import inspect
import math
import pickle
import random
import subprocess
import sys
from itertools import product
from typing import Any

import pathops as skia
import pytest
from fontTools.pens.recordingPen import RecordingPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.svgLib.path import parse_path

from overlap_remove import pathops as ours
from overlap_remove.pathops import (
    FillType,
    LineCap,
    LineJoin,
    OpBuilder,
    Path,
    PathOp,
    op,
    simplify,
)

SQUARE = "M0 0H100V100H0Z"
REVERSED = "M50 50V150H150V50Z"
NESTED = SQUARE + "M25 25H75V75H25Z"
PROBES = list(product(range(-13, 170, 11), repeat=2))


def path(data: str, fill: int = 0, module: Any = ours) -> Any:
    result = module.Path(fillType=fill)
    parse_path(data, result.getPen())
    return result


def filled(shape: Any) -> list[bool]:
    return [shape.contains((x + 0.3, y + 0.4)) for x, y in PROBES]


def numbers(shape: Any) -> list[float]:
    return [*map(int, shape.verbs), *(value for point in shape.points for value in point)]


def circle(radius: float) -> Path:
    result = Path()
    result.moveTo(radius, 0)
    for x in (-radius, radius):
        result.arcTo(radius, radius, 0, ours.ArcSize.SMALL, ours.Direction.CW, x, 0)
    result.close()
    return result


def scribble(module: Any, seed: int) -> Any:
    """Any calls in any order, on so few points that they often coincide."""
    rng, result = random.Random(seed), module.Path(fillType=seed % 2)
    calls = [
        ("moveTo", 2),
        ("lineTo", 2),
        ("quadTo", 4),
        ("quadTo", 4),
        ("cubicTo", 6),
        ("close", 0),
    ]
    for name, count in rng.choices(calls, k=rng.randrange(8)):
        getattr(result, name)(*(rng.randrange(3) * 0.7 for _ in range(count)))
    return result


def test_every_name_of_skia_pathops_is_there() -> None:
    for name, theirs in vars(skia).items():
        if name.startswith("_"):
            continue
        mine = getattr(ours, name)
        if hasattr(theirs, "__members__"):
            assert dict(mine.__members__) == dict(theirs.__members__)
        elif inspect.isclass(theirs):
            assert [n for n in vars(theirs) if n[0] != "_" and not hasattr(mine, n)] == []


def test_a_path_is_built_and_read_as_in_skia() -> None:
    for seed in range(1000):
        mine, theirs = scribble(ours, seed), scribble(skia, seed)
        for name in ["verbs", "points", "firstPoints", "controlPointBounds", "fillType"]:
            assert getattr(mine, name) == getattr(theirs, name), (seed, name)
        assert (list(mine), len(mine), str(mine)) == (list(theirs), len(theirs), str(theirs)), seed
        assert list(mine.segments) == list(theirs.segments), seed
        assert [list(c) for c in mine.contours] == [list(c) for c in theirs.contours], seed
        assert mine.area == pytest.approx(theirs.area, abs=1e-5), seed
        matrix = (0.3, 1.1, -2, 0.5, 7, 9)
        assert numbers(mine.transform(*matrix)) == pytest.approx(numbers(theirs.transform(*matrix)))
        mine.reverse()
        theirs.reverse()
        assert list(mine) == list(theirs), seed


@pytest.mark.parametrize(
    "data", ["", SQUARE, NESTED, "M0 0Q50 90 100 0", "M0 0C0 -60 90 80 100 0Z", "M0 0L9 9V0L0 9Z"]
)
def test_measures_are_those_of_skia(data: str) -> None:
    mine, theirs = path(data), path(data, module=skia)
    assert mine.bounds == pytest.approx(theirs.bounds)
    assert (mine.isConvex, mine.clockwise) == (theirs.isConvex, theirs.clockwise)
    assert filled(mine) == filled(theirs)
    assert mine.contains((0, 0)) == bool(data)


def test_each_operand_of_a_union_is_read_on_its_own() -> None:
    assert op(path(SQUARE), path(REVERSED), PathOp.UNION).area == 17_500


def test_simplify_reads_the_fill_type() -> None:
    ring = path(NESTED, FillType.EVEN_ODD)
    assert (simplify(ring).area, simplify(path(NESTED)).area) == (7_500, 10_000)
    assert ring.fillType == FillType.EVEN_ODD
    ring.simplify(clockwise=True)
    assert (ring.area, ring.fillType, ring.clockwise) == (7_500, FillType.WINDING, True)


@pytest.mark.parametrize("width", [7, 10, 100, 1000])
@pytest.mark.parametrize("scale", [1e-6, 1, 30, 1e9])
def test_a_small_intersection_is_kept_at_any_size(width: int, scale: float) -> None:
    shapes = [path(f"M0 0H{width}V1H0Z"), path("M1 .9H1.1V2H1Z")]
    bar, peg = (shape.transform(scale, 0, 0, scale) for shape in shapes)
    assert op(bar, peg, PathOp.INTERSECTION).area / scale**2 == pytest.approx(0.01, rel=1e-5)


@pytest.mark.parametrize("operator", PathOp)
def test_operations_fill_what_those_of_skia_do(operator: PathOp) -> None:
    other = "M50 50V150H150V50Z M60 60V120Q140 140 120 60"
    for first, second in product(FillType, repeat=2):
        mine, theirs = (
            m.op(path(NESTED, first, m), path(other, second, m), operator, False, False)
            for m in (ours, skia)
        )
        assert (mine.fillType, filled(mine)) == (theirs.fillType, filled(theirs))
        assert filled(op(path(NESTED, first), path(other, second), operator)) == filled(mine)


def test_a_result_is_closed_and_has_its_largest_contour_first() -> None:
    result = simplify(path("M200 0H210V10 M0 0H100V100H0 M300 0L400 0 M7 7Z"))
    assert [len(contour.points) for contour in result.contours] == [4, 3]
    assert (result.firstPoints, result.verbs.count(ours.PathVerb.CLOSE)) == ([(0, 0), (200, 0)], 2)
    assert simplify(path(SQUARE)) == path(SQUARE)


def test_a_builder_applies_its_operations_in_turn() -> None:
    for seed in range(40):
        results = []
        for module in (ours, skia):
            rng, builder = random.Random(seed), module.OpBuilder()
            for operator in rng.choices([*PathOp, PathOp.UNION, PathOp.UNION], k=6):
                moved = (1, 0, 0, 1, rng.randrange(-40, 40), rng.randrange(-40, 40))
                shape = path(rng.choice([NESTED, REVERSED]), rng.randrange(2), module)
                builder.add(shape.transform(*moved), operator)
            results.append(filled(builder.resolve()))
        assert results[0] == results[1], seed


def test_a_builder_copies_its_paths_and_can_be_used_again() -> None:
    builder, square = OpBuilder(clockwise=True), path(SQUARE)
    builder.add(square, PathOp.UNION)
    square.reset()
    result = builder.resolve()
    assert (result.area, result.clockwise, len(builder.resolve())) == (10_000, True, 0)


def test_pen_functions_close_the_contours_of_a_path() -> None:
    result = Path()
    ours.union([path("M0 0H100V100H0"), path("M50 50H150V150H50")], result.getPen())
    assert (result.area, len(result)) == (17_500, 1)


def test_conics_are_measured_and_combined() -> None:
    disc = circle(50)
    assert disc.area == pytest.approx(math.pi * 2500)
    assert disc.bounds == (-50, -50, 50, 50)
    assert op(disc, path(SQUARE), PathOp.INTERSECTION).area == pytest.approx(math.pi * 625, 1e-4)
    disc.reverse()
    assert (disc.clockwise, disc.contains((35, 35)), disc.contains((36, 36))) == (True, True, False)
    with pytest.raises(ours.UnsupportedVerbError):
        disc.draw(RecordingPen())


def test_a_conic_keeps_its_handle() -> None:
    quarter = Path()
    quarter.moveTo(0, 10)
    quarter.conicTo(10, 10, 10, 0, math.sqrt(0.5))
    assert quarter.points == [(0, 10), (10, 10), (10, 0)]
    assert quarter.area == pytest.approx(25 * math.pi - 50)


@pytest.mark.parametrize(("large", "sweep", "radius"), list(product([0, 1], [0, 1], [0, 5, 70])))
def test_arcs_become_the_quadratics_that_they_do_in_skia(
    large: int, sweep: int, radius: int
) -> None:
    results = []
    for module in (ours, skia):
        arc = module.Path()
        arc.moveTo(3, 4)
        arc.arcTo(radius, 40, 25, large, sweep, 60, 30)
        arc.convertConicsToQuads(0.1)
        results.append(numbers(arc))
    assert results[0] == pytest.approx(results[1], abs=0.2 if radius == 5 else 1e-3)


def test_perspective_keeps_a_quadratic_exact() -> None:
    matrix = (1, 0, 0, 1, 0, 0, 0.004, 0.002, 1)
    mine, theirs = (path("M0 0Q50 90 100 0Z", module=m).transform(*matrix) for m in (ours, skia))
    assert numbers(mine) == pytest.approx(numbers(theirs))
    assert list(mine)[1][1][2] == pytest.approx(list(theirs)[1][1][2])
    mine, theirs = (
        path("M0 0C0 90 99 90 99 0Z", module=m).transform(*matrix) for m in (ours, skia)
    )
    assert mine.area == pytest.approx(theirs.area, rel=1e-2)


@pytest.mark.parametrize(("cap", "join"), list(product(LineCap, LineJoin)))
@pytest.mark.parametrize("dashes", [None, (30, 25), (0, 30), (-1, 2)])
@pytest.mark.parametrize("data", [SQUARE, "M0 0L90 10L0 30", "M0 0C0 90 99 90 99 0", "M5 5L5 5"])
def test_strokes_fill_what_those_of_skia_do(
    cap: LineCap, join: LineJoin, dashes: Any, data: str
) -> None:
    results = []
    for module in (ours, skia):
        # Large, since Skia's error is a fixed distance.
        shape = path(data, FillType.EVEN_ODD, module).transform(10, 0, 0, 10)
        shape.stroke(160, cap, join, 4, dashes and [10 * length for length in dashes], 70)
        shape.convertConicsToQuads(0.01)
        results.append(Path(shape, shape.fillType))
    # To dash a line of no length, Skia gives it one, which makes a sliver of this area.
    assert op(*results, PathOp.XOR).area <= max(0.01 * simplify(results[0]).area, 2)


@pytest.mark.parametrize(
    ("join", "corners"),
    [(LineJoin.MITER_JOIN, 100), (LineJoin.ROUND_JOIN, 25 * math.pi), (LineJoin.BEVEL_JOIN, 50)],
)
def test_a_stroke_that_is_wider_than_its_shape_has_no_hole(join: LineJoin, corners: float) -> None:
    for data in ["M0 0H2V2H0Z", "M0 0V2H2V0Z"]:
        dot = path(data)
        dot.stroke(10, LineCap.BUTT_CAP, join, 4)
        assert simplify(dot).area == pytest.approx(44 + corners, rel=2e-3)


def test_a_stroke_can_go_into_a_truetype_glyph() -> None:
    ring, pen = circle(300), TTGlyphPen(None)
    ring.stroke(40, LineCap.ROUND_CAP, LineJoin.ROUND_JOIN, 4)
    ring.draw(pen)
    assert pen.glyph().numberOfContours == 2
    assert ours.PathVerb.CUBIC not in ring.verbs
    assert ring.area == pytest.approx(2 * math.pi * 300 * 40, rel=1e-3)


@pytest.mark.parametrize("data", ["M0 0H35Q35 0 35 0H100", "M0 0Q0 0 35 0Q100 0 100 0"])
def test_dashes_go_on_past_a_degenerate_curve(data: str) -> None:
    line = path(data)
    line.stroke(2, LineCap.BUTT_CAP, LineJoin.ROUND_JOIN, 4, (10, 10))
    assert (len(line), simplify(line).area) == (5, pytest.approx(100))


def test_a_stroke_without_width_is_its_dashes() -> None:
    line = path("M0 0H5")
    line.stroke(0, LineCap.BUTT_CAP, LineJoin.MITER_JOIN, 4, (2, 1))
    assert sorted(contour.points for contour in line.contours) == [
        [(0, 0), (2, 0)],
        [(3, 0), (5, 0)],
    ]


def test_components_and_implied_points_go_through_the_pen() -> None:
    bowl, word = Path(), Path()
    bowl.getPen().qCurveTo((0, 0), (10, 0), (10, 10), (0, 10), None)
    word.getPen({"o": bowl}).addComponent("o", (2, 0, 0, 2, 5, 0))
    assert list(word.segments) == [
        ("qCurveTo", ((5, 0), (25, 0), (25, 20), (5, 20), None)),
        ("closePath", ()),
    ]


def test_copies_are_independent() -> None:
    source = Path(circle(3), FillType.EVEN_ODD)
    copies = [copy.copy(source), copy.deepcopy(source), pickle.loads(pickle.dumps(source))]
    for other in [Path(source), *copies]:
        assert other == source
        other.addPath(other)
        assert (len(other), len(source)) == (2, 1)


def test_a_dump_builds_the_same_path(capsys: pytest.CaptureFixture[str]) -> None:
    source, rebuilt = Path(circle(0.3), FillType.EVEN_ODD), Path()
    source.dump(as_hex=True)
    exec(capsys.readouterr().out, {"path": rebuilt, "bits2float": ours.bits2float})  # noqa: S102
    assert rebuilt == source


def test_it_can_take_the_name_pathops() -> None:
    script = """
import sys, overlap_remove.pathops
sys.modules["pathops"] = overlap_remove.pathops
from pathops.operations import xor
from fontTools.ttLib.removeOverlaps import pathops
assert pathops.Path is overlap_remove.pathops.Path and xor.__name__ == "xor"
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_bad_input_is_refused() -> None:
    broken = path(SQUARE)
    broken.lineTo(math.nan, 0)
    assert (broken.bounds, broken.contains((5, 5))) == (None, False)
    for cause, call in [
        ("NaN", broken.simplify),
        ("NaN", lambda: broken.stroke(1, 0, 0, 4)),
        ("width", lambda: path(SQUARE).stroke(math.inf, 0, 0, 4)),
        ("million dashes", lambda: path(SQUARE).stroke(1, 0, 0, 4, (1e-9, 1e-9))),
        ("infinity", lambda: path(SQUARE).transform(perspectiveX=-0.02)),
        ("open", Path().getPen(allow_open_paths=False).endPath),
        ("got 4", lambda: Path().getPen().curveTo(*[(0, 0)] * 4)),
        ("9", lambda: Path().add(9)),
    ]:
        with pytest.raises(ours.PathOpsError, match=cause):
            call()
    with pytest.raises(ValueError, match="even number"):
        path(SQUARE).stroke(1, 0, 0, 4, [1, 2, 3])
    with pytest.raises(TypeError, match="expected a Path"):
        op(path(SQUARE), path(SQUARE, module=skia), PathOp.UNION)
