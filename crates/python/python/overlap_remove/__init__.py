"""Removes overlaps from fonts without changing their shapes.

- `process_font` does what the `overlap-remove` command does.
- `RemoveOverlapsFilter` is the build step for fontmake and ufo2ft.
- The package stands in for booleanOperations, `overlap_remove.pathops` for skia-pathops, and
  `overlap_remove.ttLib` for fontTools' `removeOverlaps`.
"""

from typing import TYPE_CHECKING

from ._boolean import difference, getIntersections, intersection, union, xor
from ._font import Finding, FontReport, GlyphReport, Report, process_font
from ._native import VERSION, Error
from ._notes import GlyphError
from .booleanGlyph import BooleanGlyph
from .booleanOperationManager import BooleanOperationManager
from .exceptions import BooleanOperationsError

if TYPE_CHECKING:
    from .removeOverlaps import RemoveOverlapsFilter as RemoveOverlapsFilter

__version__ = VERSION

# Without the filter, so that `import *` works where ufo2ft is not installed.
__all__ = [
    "BooleanGlyph",
    "BooleanOperationManager",
    "BooleanOperationsError",
    "Error",
    "Finding",
    "FontReport",
    "GlyphError",
    "GlyphReport",
    "Report",
    "difference",
    "getIntersections",
    "intersection",
    "process_font",
    "union",
    "xor",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Only the filter needs ufo2ft, which is optional and slow to import.
        if name == "RemoveOverlapsFilter":
            from .removeOverlaps import RemoveOverlapsFilter

            return RemoveOverlapsFilter
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
