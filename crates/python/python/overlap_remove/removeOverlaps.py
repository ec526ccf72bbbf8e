"""The filter for fontmake and ufo2ft.

ufo2ft derives this module's name, and the names of its classes, from the lib key `removeOverlaps`.
"""

import inspect
from collections.abc import Mapping
from typing import Any

from ufo2ft.filters import BaseFilter, BaseIFilter
from ufo2ft.fontInfoData import getAttrWithFallback
from ufo2ft.preProcessor import BaseInterpolatablePreProcessor

from . import _native
from ._notes import announce, logger
from ._pens import Recorder

__all__ = ["RemoveOverlapsFilter", "RemoveOverlapsIFilter"]

_OPTIONS = {
    "keep_components": False,
    "grid": None,
    "fill_rule": "nonzero",
    "direction": "keep",
    "fix_directions": False,
    "threads": None,
}
_MASTERS_STAY = "overlaps are kept: removing them would stop the masters from interpolating"


class RemoveOverlapsFilter(BaseFilter):
    """Removes the overlaps of all glyphs, components included, in one parallel call.

    Takes `include` or `exclude`, and the command's options `keep_components`, `grid`, `fill_rule`,
    `direction`, `fix_directions` and `threads`. Raises `GlyphError`, with nothing changed, if a
    glyph cannot be read or verified, and `Error` for a single-line font, unless `include` is given.
    """

    _kwargs = _OPTIONS
    _pre = True

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._names_glyphs = kwargs.get("include") is not None
        super().__init__(*args, **kwargs)

    def __call__(self, font: Any, glyphSet: Mapping[str, Any] | None = None) -> set[str]:
        label = _label(font)
        if _is_building_masters():
            logger.warning("%s: %s", label, _MASTERS_STAY)
            return set()
        if glyphSet is None:
            glyphSet = {glyph.name: glyph for glyph in font}
        names, glyphs = list(glyphSet), list(glyphSet.values())
        recorders = [Recorder() for _ in glyphs]
        for glyph, recorder in zip(glyphs, recorders, strict=True):
            glyph.drawPoints(recorder)
        notes, edits = _native.process_glyphs(
            label,
            [(name, r.contours, r.components) for name, r in zip(names, recorders, strict=True)],
            getAttrWithFallback(font.info, "unitsPerEm"),
            glyphs=["*"] if self._names_glyphs and names else None,
            exclude=[_native.escape(name) for name in names if not self.include(glyphSet[name])],
            **vars(self.options),
        )
        announce(label, notes)
        for index, contours, decomposed in edits:
            glyph = glyphs[index]
            _remove_components(glyph, decomposed)
            glyph.clearContours()
            recorders[index].draw_result(contours, glyph.getPointPen(), identifiers=True)
        logger.info("%s: removed the overlaps of %d glyphs", label, len(edits))
        return {names[index] for index, _, _ in edits}


class RemoveOverlapsIFilter(BaseIFilter):
    """What ufo2ft runs instead on the masters of a variable build. It changes nothing."""

    _kwargs = _OPTIONS
    _pre = True

    def __call__(
        self, fonts: Any, glyphSets: Any = None, instantiator: Any = None, **kwargs: Any
    ) -> set[str]:
        logger.warning("%s: %s", _label(fonts[0]), _MASTERS_STAY)
        return set()


def _is_building_masters() -> bool:
    """When the masters' libs list different filters, ufo2ft calls the plain filter on each that
    has it, and nothing but the caller tells that from a static build."""
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_globals.get("__name__") == BaseInterpolatablePreProcessor.__module__:
            return isinstance(frame.f_locals.get("self"), BaseInterpolatablePreProcessor)
        frame = frame.f_back
    return False


def _remove_components(glyph: Any, indices: list[int]) -> None:
    # `removeComponent` goes by equality in ufoLib2, and could take a twin from another place.
    if indices:
        kept = [item for index, item in enumerate(glyph.components) if index not in indices]
        glyph.clearComponents()
        for component in kept:
            component.drawPoints(glyph.getPointPen())


def _label(font: Any) -> str:
    return str(getAttrWithFallback(font.info, "postscriptFontName"))
