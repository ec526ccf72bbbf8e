"""booleanOperations' `BooleanGlyph`: a glyph with the operators `|`, `%`, `&` and `^`."""

from __future__ import annotations

import weakref
from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import TYPE_CHECKING, Any, TypeVar

from fontTools.pens.areaPen import AreaPen
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.pointPen import AbstractPointPen, PointToSegmentPen, SegmentToPointPen

from ._boolean import combine
from ._pens import Position

if TYPE_CHECKING:
    from typing_extensions import Self

__all__ = ["BooleanContour", "BooleanGlyph", "BooleanGlyphDataPointPen"]

# The segment type, the position, whether it is smooth, and the name.
Point = tuple[str | None, Position, bool, str | None]
Glyph = TypeVar("Glyph", bound="BooleanGlyph")


class BooleanContour:
    """A closed contour of a `BooleanGlyph`."""

    def __init__(self) -> None:
        self._points: list[Point] = []

    def __len__(self) -> int:
        return len(self._points)

    def draw(self, pen: Any) -> None:
        self.drawPoints(PointToSegmentPen(pen))

    def drawPoints(self, pointPen: Any) -> None:
        _draw_contour(self._points, pointPen)

    @property
    def clockwise(self) -> bool:
        pen = AreaPen()
        self.draw(pen)
        return bool(pen.value < 0)

    @property
    def bounds(self) -> tuple[float, float, float, float] | None:
        pen = BoundsPen(None)
        self.draw(pen)
        return pen.bounds


class BooleanGlyphDataPointPen(AbstractPointPen):
    """Draws into a `BooleanGlyph`. It closes open contours, and takes a lone move for an anchor."""

    def __init__(self, glyph: BooleanGlyph) -> None:
        self.copyContourData = True
        self._glyph = glyph
        self._points: list[Point] = []

    def beginPath(self, identifier: str | None = None, **kwargs: object) -> None:
        self._points = []

    def addPoint(
        self,
        pt: Position,
        segmentType: str | None = None,
        smooth: bool = False,
        name: str | None = None,
        identifier: str | None = None,
        **kwargs: object,
    ) -> None:
        self._points.append((segmentType, pt, smooth, name))

    def endPath(self) -> None:
        match self._points:
            case [("move", position, _, name)]:
                self._glyph.anchors.append((position, name))
            case [_, *_] if self.copyContourData:
                contour = self._glyph.contourClass()
                contour._points = _closed(self._points)
                self._glyph.contours.append(contour)

    def addComponent(
        self,
        baseGlyphName: str,
        transformation: Sequence[float],
        identifier: str | None = None,
        **kwargs: object,
    ) -> None:
        self._glyph.components.append((baseGlyphName, transformation))


class BooleanGlyph:
    """A copy of a glyph of defcon, ufoLib2, fontParts or the like.

    An operation changes neither operand. Its result has new contours, and the components, anchors
    and attributes of this glyph. Components take no part in it.
    """

    contourClass = BooleanContour

    def __init__(self, glyph: Any = None, copyContourData: bool = True) -> None:
        self.contours: list[BooleanContour] = []
        self.components: list[tuple[str, Sequence[float]]] = []
        self.anchors: list[tuple[Position, str | None]] = []
        self.name: str | None = getattr(glyph, "name", None)
        self.unicodes: Sequence[int] | None = deepcopy(getattr(glyph, "unicodes", None))
        self.width: float | None = getattr(glyph, "width", None)
        self.note: str | None = getattr(glyph, "note", None)
        self.lib: dict[str, Any] = deepcopy(dict(getattr(glyph, "lib", {})))
        self._source: weakref.ref[Any] | None = None
        if glyph is None:
            return
        pen = self.getPointPen()
        pen.copyContourData = copyContourData
        glyph.drawPoints(pen)
        if not isinstance(glyph, BooleanGlyph) and hasattr(glyph, "__weakref__"):
            self._source = weakref.ref(glyph)

    def __repr__(self) -> str:
        return f"<BooleanGlyph {self.name}>"

    def __len__(self) -> int:
        return len(self.contours)

    def __getitem__(self, index: int) -> BooleanContour:
        return self.contours[index]

    def __iter__(self) -> Iterator[BooleanContour]:
        return iter(self.contours)

    def getSourceGlyph(self) -> Any:
        """The glyph that this is a copy of, while it lives."""
        return None if self._source is None else self._source()

    def getParent(self) -> Any:
        source = self.getSourceGlyph()
        return None if source is None else source.getParent()

    def getPen(self) -> Any:
        return SegmentToPointPen(self.getPointPen())

    def getPointPen(self) -> BooleanGlyphDataPointPen:
        return BooleanGlyphDataPointPen(self)

    def draw(self, pen: Any) -> None:
        self.drawPoints(PointToSegmentPen(pen))

    def drawPoints(self, pointPen: Any) -> None:
        for contour in self.contours:
            contour.drawPoints(pointPen)
        for component in self.components:
            pointPen.addComponent(*component)
        for position, name in self.anchors:
            _draw_contour([("move", position, False, name)], pointPen)

    def union(self, other: Any) -> Self:
        """As in booleanOperations, both glyphs are read as one outline, so they must run alike."""
        return self._with("union", [*self, *self._contours_of(other)], [])

    def difference(self, other: Any) -> Self:
        return self._with("difference", self.contours, self._contours_of(other))

    def intersection(self, other: Any) -> Self:
        return self._with("intersection", self.contours, self._contours_of(other))

    def xor(self, other: Any) -> Self:
        return self._with("xor", self.contours, self._contours_of(other))

    def removeOverlap(self) -> Self:
        return self.union(None)

    def __or__(self, other: Any) -> Self:
        return self.union(other)

    def __mod__(self, other: Any) -> Self:
        return self.difference(other)

    def __rmod__(self, other: Any) -> Self:
        return type(self)(other).difference(self)

    def __and__(self, other: Any) -> Self:
        return self.intersection(other)

    def __xor__(self, other: Any) -> Self:
        return self.xor(other)

    __ror__, __rand__, __rxor__ = __or__, __and__, __xor__

    def _contours_of(self, glyph: Any) -> list[BooleanContour]:
        return (glyph if isinstance(glyph, BooleanGlyph) else type(self)(glyph)).contours

    def _with(
        self, operation: str, subject: list[BooleanContour], clip: list[BooleanContour]
    ) -> Self:
        result = type(self)(self, copyContourData=False)
        # A lone point has no area, and would be drawn as an anchor.
        subject = [contour for contour in subject if len(contour) > 1]
        combine(operation, subject, clip, result.getPointPen())
        return result


def _closed(points: list[Point]) -> list[Point]:
    """The contour closed by a line, unless that would have no length."""
    kind, position, smooth, name = points[0]
    if kind not in ("move", "line"):
        return points
    rest = points[1:]
    while kind == "move" and rest and rest[-1][0] is None:
        rest.pop()
    if rest and rest[-1][0] is not None and tuple(rest[-1][1]) == tuple(position):
        return rest
    return [("line", position, smooth, name), *rest]


def _draw_contour(points: Sequence[Point], pen: Any) -> None:
    pen.beginPath()
    for kind, position, smooth, name in points:
        pen.addPoint(position, segmentType=kind, smooth=smooth, name=name)
    pen.endPath()
