"""The functions of booleanOperations, on point pens. Outer contours come out counter-clockwise."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeVar

from . import _native
from ._notes import logger
from ._pens import Position, Recorder
from .exceptions import ExecutionError, InvalidClippingContourError, InvalidSubjectContourError

if TYPE_CHECKING:
    from ._native import ContourIn, ContourOut

Shape = TypeVar("Shape")
FillRule = Literal["nonzero", "evenodd", "positive"]


class PointContour(Protocol):
    """A contour of ufoLib2, defcon, fontParts or the like."""

    def drawPoints(self, pen: Any, /) -> object: ...


class ResultContour:
    """A contour of a result. It can be the input of another operation."""

    def __init__(self, recorder: Recorder, contour: ContourOut) -> None:
        self._recorder = recorder
        self._contour = contour

    def __len__(self) -> int:
        return len(self._contour[1])

    def drawPoints(self, pointPen: Any) -> None:
        self._recorder.draw_result([self._contour], pointPen, identifiers=False)


def union(
    contours: Iterable[PointContour], outPen: Any, *, fill_rule: FillRule = "nonzero"
) -> list[ResultContour]:
    """Draws what `contours` fill, as one outline, into the point pen `outPen`."""
    return combine("union", contours, [], outPen, fill_rule)


def difference(
    subjectContours: Iterable[PointContour],
    clipContours: Iterable[PointContour],
    outPen: Any,
    *,
    fill_rule: FillRule = "nonzero",
) -> list[ResultContour]:
    """Draws what the subject fills and the clip does not."""
    return combine("difference", subjectContours, clipContours, outPen, fill_rule)


def intersection(
    subjectContours: Iterable[PointContour],
    clipContours: Iterable[PointContour],
    outPen: Any,
    *,
    fill_rule: FillRule = "nonzero",
) -> list[ResultContour]:
    """Draws what both the subject and the clip fill."""
    return combine("intersection", subjectContours, clipContours, outPen, fill_rule)


def xor(
    subjectContours: Iterable[PointContour],
    clipContours: Iterable[PointContour],
    outPen: Any,
    *,
    fill_rule: FillRule = "nonzero",
) -> list[ResultContour]:
    """Draws what exactly one of the subject and the clip fills."""
    return combine("xor", subjectContours, clipContours, outPen, fill_rule)


def getIntersections(
    contours: Iterable[PointContour], *, fill_rule: FillRule = "nonzero"
) -> list[Position]:
    """The new points of the union. Crossings that are buried in ink are not among them."""
    recorder = Recorder()
    _record(contours, _draw_points, recorder)
    try:
        return _native.crossings(recorder.contours, fill_rule)
    except _native.Error as error:
        raise _blame(error, recorder.contours, []) from None


def _draw_points(contour: Any, pen: Recorder) -> None:
    contour.drawPoints(pen)


def combine(
    operation: str,
    subject: Iterable[Shape],
    clip: Iterable[Shape],
    point_pen: Any,
    fill_rule: FillRule = "nonzero",
    direction: str = "ccw",
    draw: Callable[[Shape, Recorder], None] = _draw_points,
) -> list[ResultContour]:
    recorder = Recorder()
    _record(subject, draw, recorder)
    count = len(recorder.contours)
    _record(clip, draw, recorder)
    contours = recorder.contours
    operands = contours[:count], contours[count:]
    try:
        result = _native.combine(*operands, operation, direction, fill_rule)
    except _native.Error as error:
        raise _blame(error, *operands) from None
    if any(len(points) > 1 and points[0][2] == "move" for points in contours):
        logger.warning("an open contour does not fill, and takes no part in the %s", operation)
    recorder.draw_result(result, point_pen, identifiers=False)
    return [ResultContour(recorder, contour) for contour in result]


def _blame(error: Exception, subject: Sequence[ContourIn], clip: Sequence[ContourIn]) -> Exception:
    """The exception for a failed operation, by which of its operands cannot be read alone."""
    for contours, kind in (
        (subject, InvalidSubjectContourError),
        (clip, InvalidClippingContourError),
    ):
        try:
            _native.combine(contours, [], "intersection", "keep", "nonzero")
        except _native.Error as own:
            return kind(*own.args)
    return ExecutionError(*error.args)


def _record(
    shapes: Iterable[Shape], draw: Callable[[Shape, Recorder], None], recorder: Recorder
) -> None:
    for shape in shapes:
        draw(shape, recorder)
    if recorder.components:
        raise TypeError(f"the component '{recorder.components[0][0]}' must be decomposed first")
