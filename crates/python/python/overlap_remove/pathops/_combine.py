"""The boolean operations on paths."""

from itertools import groupby

from ._enums import PathOp
from ._path import Path


def op(
    one: Path,
    two: Path,
    operator: int,
    fix_winding: bool = True,
    keep_starting_points: bool = True,
    clockwise: bool = False,
) -> Path:
    """Combines what two paths fill, each by its own fill type. `operator` is a `PathOp`.

    With `fix_winding`, outer contours run counter-clockwise, or `clockwise`, and the fill type is
    `WINDING`. Without it they run as most of the ink did, and it is `EVEN_ODD`; the result fills
    alike under both. Start points that survive are kept, whatever `keep_starting_points`.
    """
    _require_paths(one, two)
    return one._combine(two, PathOp(operator), fix_winding, clockwise)


def simplify(
    path: Path, fix_winding: bool = True, keep_starting_points: bool = True, clockwise: bool = False
) -> Path:
    """Returns a path that fills the same and has no overlap. The arguments are those of `op`."""
    _require_paths(path)
    result = Path(path)
    result.simplify(fix_winding, keep_starting_points, clockwise)
    return result


class OpBuilder:
    """Applies operations in turn, starting from an empty path. The arguments are those of `op`."""

    def __init__(
        self, fix_winding: bool = True, keep_starting_points: bool = True, clockwise: bool = False
    ) -> None:
        self._settings = fix_winding, keep_starting_points, clockwise
        self._steps: list[tuple[PathOp, Path]] = []

    def add(self, path: Path, operator: int) -> None:
        _require_paths(path)
        self._steps.append((PathOp(operator), Path(path)))

    def resolve(self) -> Path:
        """Returns the result, and leaves the builder empty."""
        steps, self._steps = self._steps, []
        result = op(Path(), Path(), PathOp.UNION, *self._settings)
        for operator, run in groupby(steps, key=lambda step: step[0]):
            paths = [path for _, path in run]
            if operator in (PathOp.UNION, PathOp.DIFFERENCE):
                paths = [self._unite(paths)]
            for path in paths:
                result = op(result, path, operator, *self._settings)
        return result

    def _unite(self, paths: list[Path]) -> Path:
        """By halves, so that a growing result is not worked over once for every path."""
        if len(paths) == 1:
            return paths[0]
        half = len(paths) // 2
        first, second = self._unite(paths[:half]), self._unite(paths[half:])
        return op(first, second, PathOp.UNION, *self._settings)


def _require_paths(*paths: object) -> None:
    for path in paths:
        if not isinstance(path, Path):
            raise TypeError(f"expected a Path, not {type(path).__name__}")
