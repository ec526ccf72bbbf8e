"""peer_suites.py SOURCE [--original]: a peer's own tests, with this package under the peer's name.

SOURCE is the unpacked source package of skia-pathops, booleanOperations or picosvg. Run it with a
Python that has this package, skia-pathops, shapely and what those tests need. Where a test compares
outlines and fails, the widest strip in which they fill differently is measured.
"""

import sys
from collections import Counter
from collections.abc import Generator
from pathlib import Path
from typing import Any

import pathops as skia
import pytest
import shapely
from fontTools.pens.basePen import BasePen
from fontTools.pens.pointPen import PointToSegmentPen
from fontTools.pens.recordingPen import replayRecording
from fontTools.svgLib.path import parse_path

import overlap_remove
import overlap_remove.pathops

# Skia strokes to a quarter of a unit, and booleanOperations fits curves to what it has flattened.
SAME_FILL = 0.25
STEPS = 64

Pair = tuple[skia.Path, skia.Path]


class Flattener(BasePen):
    def __init__(self) -> None:
        super().__init__()
        self.rings: list[list[Any]] = []

    def _moveTo(self, point: Any) -> None:
        self.rings.append([point])

    def _lineTo(self, point: Any) -> None:
        self.rings[-1].append(point)

    def _curveToOne(self, *points: Any) -> None:
        a, b, c, d = (complex(*point) for point in (self._getCurrentPoint(), *points))
        for t in (step / STEPS for step in range(1, STEPS + 1)):
            at = (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
            self._lineTo((at.real, at.imag))


def ink(path: skia.Path) -> Any:
    pen, flat = Flattener(), skia.Path(fillType=path.fillType)
    path.draw(pen)
    for ring in pen.rings:
        for index, point in enumerate(ring):
            (flat.lineTo if index else flat.moveTo)(*point)
    edges = shapely.union_all([shapely.LineString([*ring, ring[0]]) for ring in pen.rings])
    faces = shapely.polygonize(shapely.get_parts(edges)).geoms
    return shapely.union_all([f for f in faces if flat.contains(f.point_on_surface().coords[0])])


def widest_gap(pair: Pair) -> float:
    parts = shapely.get_parts(shapely.symmetric_difference(*map(ink, pair)))
    discs = [shapely.maximum_inscribed_circle(part, 0.005) for part in parts if part.area > 1e-9]
    return max((2 * disc.length for disc in discs), default=0.0)


def drawn(drawing: Any) -> skia.Path:
    """From SVG path data, a point pen's digest, pen calls, or verbs."""
    path = skia.Path()
    if isinstance(drawing, str):
        parse_path(drawing, path.getPen())
    elif hasattr(drawing, "getDigest"):
        pen = PointToSegmentPen(path.getPen())
        for item in drawing.getDigest():
            getattr(pen, item)() if isinstance(item, str) else pen.addPoint(*item)
    elif all(isinstance(method, str) for method, _ in drawing):
        replayRecording(drawing, path.getPen())
    else:
        for verb, points in drawing:
            path.add(int(verb), *points)
    return path


def svg_pairs(left: str, right: str) -> list[Pair]:
    """The outlines of two documents, if nothing else differs."""
    from lxml import etree

    pairs = []
    for a, b in zip(*(etree.fromstring(text).iter() for text in (left, right)), strict=True):
        data = [element.attrib.pop("d", "") for element in (a, b)]
        if (a.tag, dict(a.attrib)) != (b.tag, dict(b.attrib)):
            raise ValueError(f"{dict(a.attrib)} is not {dict(b.attrib)}")
        if data[0] != data[1]:
            pairs.append((drawn(data[0]), drawn(data[1])))
    return pairs


class Judge:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.lines: list[str] = []
        self.compared: Any = None

    def pytest_assertrepr_compare(self, left: Any, right: Any) -> list[str]:
        self.compared = left, right
        return ["they differ"]

    def pairs(self, error: Any) -> list[Pair]:
        if not error.errisinstance(AssertionError):
            raise ValueError(error.exconly())
        for names in (entry.locals for entry in error.traceback):
            if "expectedPen" in names:
                return [(drawn(names["testPen"]), drawn(names["expectedPen"]))]
        left, right = self.compared
        if isinstance(left, str) and left.startswith("<"):
            return svg_pairs(left, right)
        return [(drawn(left), drawn(right))]

    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_runtest_makereport(self, item: Any, call: Any) -> Generator[None, Any, Any]:
        # Only now has a failure of unittest's been put into the call.
        report = yield
        if call.excinfo is not None:
            try:
                gap = max(map(widest_gap, self.pairs(call.excinfo)), default=0.0)
                verdict, detail = "same fill" if gap <= SAME_FILL else "other", f"{gap:.3f}"
            except (TypeError, ValueError) as cause:
                verdict, detail = "other", str(cause)
            self.counts[verdict] += 1
            self.lines.append(f"{verdict}: {item.name[:70]}: {detail[:200]}")
        elif call.when == "call":
            self.counts["pass"] += 1
        self.compared = None
        return report


def main() -> int:
    source, judge = Path(sys.argv[1]), Judge()
    if "--original" not in sys.argv:
        sys.modules["pathops"] = overlap_remove.pathops
        sys.modules["pathops.operations"] = overlap_remove.pathops.operations
        sys.modules["booleanOperations"] = overlap_remove
    sys.path.append(str(source / "src"))
    status = pytest.main([str(source / "tests"), "-qqq", "--tb=no", "--no-summary"], [judge])
    print(*sorted(judge.lines), dict(judge.counts), sep="\n")
    return 0 if status in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED) else 1


if __name__ == "__main__":
    sys.exit(main())
