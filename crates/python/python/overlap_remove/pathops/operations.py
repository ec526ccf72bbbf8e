"""The segment-pen functions of skia-pathops.

With `fix_winding`, outer contours come out counter-clockwise, or `clockwise`. Without it they run
the way most of the ink did. Start points that survive are kept, whatever `keep_starting_points`.
Each list of contours is read as one outline, by `fill_rule`: a pen does not pass a fill type on.
"""

from collections.abc import Iterable
from typing import Any, Protocol

from fontTools.pens.pointPen import PointToSegmentPen, SegmentToPointPen

# Not relative: in `sys.modules["pathops"]`, this file is also imported as `pathops.operations`.
from overlap_remove._boolean import FillRule, combine
from overlap_remove._pens import Recorder
from overlap_remove.pathops._path import Drawable, Path

__all__ = ["difference", "intersection", "reverse_difference", "union", "xor"]


class Operation(Protocol):
    """An operation on two lists of contours."""

    def __call__(
        self,
        subject_contours: Iterable[Drawable],
        clip_contours: Iterable[Drawable],
        outpen: Any,
        fix_winding: bool = True,
        keep_starting_points: bool = True,
        clockwise: bool = False,
        *,
        fill_rule: FillRule = "nonzero",
    ) -> None: ...


def _draw(contour: Drawable, recorder: Recorder) -> None:
    if isinstance(contour, Path):
        closed = Path()
        for part in contour.contours:
            closed.addPath(part)
            closed.close()
        contour = closed
    contour.draw(SegmentToPointPen(recorder, guessSmooth=False))


def _operation(name: str, doc: str) -> Operation:
    def operate(
        subject_contours: Iterable[Drawable],
        clip_contours: Iterable[Drawable],
        outpen: Any,
        fix_winding: bool = True,
        keep_starting_points: bool = True,
        clockwise: bool = False,
        *,
        fill_rule: FillRule = "nonzero",
    ) -> None:
        operation = name.removeprefix("reverse_")
        if operation != name:
            subject_contours, clip_contours = clip_contours, subject_contours
        direction = ("cw" if clockwise else "ccw") if fix_winding else "keep"
        pen = PointToSegmentPen(outpen)
        combine(operation, subject_contours, clip_contours, pen, fill_rule, direction, _draw)

    operate.__name__ = operate.__qualname__ = name
    operate.__doc__ = doc
    return operate


difference = _operation("difference", "Draws what the subject fills and the clip does not.")
reverse_difference = _operation(
    "reverse_difference", "Draws what the clip fills and the subject does not."
)
intersection = _operation("intersection", "Draws what both the subject and the clip fill.")
xor = _operation("xor", "Draws what exactly one of the subject and the clip fills.")
_union = _operation("union", "Draws what the subject or the clip fills.")


def union(
    contours: Iterable[Drawable],
    outpen: Any,
    fix_winding: bool = True,
    keep_starting_points: bool = True,
    clockwise: bool = False,
    *,
    fill_rule: FillRule = "nonzero",
) -> None:
    """Draws what `contours` fill, as one outline, into the segment pen `outpen`."""
    _union(contours, [], outpen, fix_winding, keep_starting_points, clockwise, fill_rule=fill_rule)
