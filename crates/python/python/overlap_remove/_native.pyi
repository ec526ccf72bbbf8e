from collections.abc import Sequence
from os import PathLike
from typing import TypeAlias

# x, y, segment type, smooth.
PointIn: TypeAlias = tuple[float, float, str | None, bool]
ContourIn: TypeAlias = Sequence[PointIn]
# Name, contours, and each component's base and transformation.
GlyphIn: TypeAlias = tuple[str, Sequence[ContourIn], Sequence[tuple[str, Sequence[float]]]]
# Position, segment type, smooth, and the (contour, point) of the input that survives as it.
PointOut: TypeAlias = tuple[tuple[float, float], str | None, bool, tuple[int, int] | None]
# The input contour that it continues, and its points.
ContourOut: TypeAlias = tuple[int | None, list[PointOut]]
# The glyph's index, its new contours, and the components that became contours.
Edit: TypeAlias = tuple[int, list[ContourOut], list[int]]
# A glyph's name, why it failed if it did, and its warnings.
Note: TypeAlias = tuple[str, str | None, list[str]]

VERSION: str

class Error(Exception): ...

def run_command(arguments: Sequence[str]) -> int: ...
def process_path(
    path: str | PathLike[str], output: str | PathLike[str] | None, **options: object
) -> str: ...
def process_glyphs(
    font: str, layer: Sequence[GlyphIn], units_per_em: float, **options: object
) -> tuple[list[Note], list[Edit]]: ...
def process_binary(
    font: str, data: bytes, glyph_order: Sequence[str], **options: object
) -> tuple[list[Note], list[str], bytes | None]: ...
def combine(
    subject: Sequence[ContourIn], clip: Sequence[ContourIn], operation: str, direction: str
) -> list[ContourOut]: ...
def crossings(contours: Sequence[ContourIn]) -> list[tuple[float, float]]: ...
def escape(name: str) -> str: ...
