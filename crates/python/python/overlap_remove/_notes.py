"""What the native code says about single glyphs, as log records and exceptions."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from ._native import Error

if TYPE_CHECKING:
    from ._native import Note

logger = logging.getLogger("overlap_remove")


class GlyphError(Error):
    """Some glyphs could not be read or verified. `reasons` has the cause by glyph name."""

    def __init__(self, font: str, reasons: Mapping[str, str]) -> None:
        super().__init__(font, reasons)
        self.font = font
        self.reasons = dict(reasons)

    def __str__(self) -> str:
        causes = "; ".join(f"glyph '{name}': {cause}" for name, cause in self.reasons.items())
        return f"{self.font}: cannot remove overlaps: {causes}"


def announce(font: str, notes: Iterable[Note], *, ignore_errors: bool = False) -> None:
    """Logs each cause of a warning once, with its glyphs, and raises if any glyph failed."""
    reasons: dict[str, str] = {}
    warned: dict[str, list[str]] = {}
    for name, reason, warnings in notes:
        if reason is not None:
            reasons[name] = reason
        for warning in warnings:
            cause, _, details = warning.partition(": ")
            warned.setdefault(cause, []).append(f"{name} ({details})" if details else name)
    if reasons and not ignore_errors:
        raise GlyphError(font, reasons)
    for warning, names in warned.items():
        logger.warning("%s: %s: %s", font, warning, ", ".join(names))
    if reasons:
        logger.error("%s", GlyphError(font, reasons))
