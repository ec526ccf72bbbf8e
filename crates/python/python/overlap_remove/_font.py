"""The command as a function. The reports mirror its JSON output, field for field."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from . import _native


@dataclass(frozen=True, slots=True)
class Finding:
    """One place where a glyph overlaps. `components` says that one draws an edge there."""

    kind: str
    x: float
    y: float
    components: bool


@dataclass(frozen=True, slots=True)
class GlyphReport:
    """A glyph about which there is something to say. The findings are those of the input."""

    name: str
    layer: str | None
    location: dict[str, float] | None
    file: Path | None
    status: str
    reason: str | None
    findings: list[Finding]
    warnings: list[str]


@dataclass(frozen=True, slots=True)
class FontReport:
    """The result for one font. `sizes` are a variable font's bytes before and after removal."""

    path: Path
    output: Path | None
    glyph_count: int
    warnings: list[str]
    glyphs: list[GlyphReport]
    sizes: tuple[int, int] | None = None


@dataclass(frozen=True, slots=True)
class Report:
    """`ok` says that the command would exit with 0. A designspace gives a font for each UFO."""

    ok: bool
    fonts: list[FontReport]

    @property
    def glyphs(self) -> list[GlyphReport]:
        """The glyph reports of all the fonts."""
        return [glyph for font in self.fonts for glyph in font.glyphs]


def process_font(
    path: str | PathLike[str],
    output: str | PathLike[str] | None = None,
    *,
    check: bool = False,
    glyphs: Iterable[str] | None = None,
    exclude: Iterable[str] | None = None,
    layers: Iterable[str] | None = None,
    all_layers: bool = False,
    keep_components: bool = False,
    grid: float | None = None,
    fill_rule: Literal["nonzero", "evenodd", "positive"] = "nonzero",
    direction: Literal["keep", "ccw", "cw"] = "keep",
    drop_hinting: bool = False,
    per_master: bool = False,
    set_flags: bool = False,
    threads: int | None = None,
    allow_unchecked: bool = False,
    exit_zero: bool = False,
    tolerance: float | None = None,
    switching: bool = True,
    fix_directions: bool = False,
) -> Report:
    """Removes the overlaps of the font at `path`, in place or into `output`, or only `check`s it.

    The options are those of the command. Raises `Error` if the font cannot be read or written;
    glyphs that overlap, are left or cannot be examined only make the report not `ok`.
    """
    if layers is not None and all_layers:
        raise ValueError("layers and all_layers exclude each other")
    text = _native.process_path(
        path,
        output,
        mode="check" if check else "set-flags" if set_flags else "remove",
        glyphs=_names("glyphs", glyphs),
        exclude=_names("exclude", exclude, may_be_empty=True),
        layers=_names("layers", layers),
        all_layers=all_layers,
        keep_components=keep_components,
        grid=grid,
        fill_rule=fill_rule,
        direction=direction,
        drop_hinting=drop_hinting,
        per_master=per_master,
        threads=threads,
        check_flags=check and set_flags,
        allow_unchecked=allow_unchecked,
        exit_zero=exit_zero,
        tolerance=tolerance,
        switching=switching,
        fix_directions=fix_directions,
    )
    report = json.loads(text)
    return Report(report["exit_status"] == 0, [_font(font) for font in report["fonts"]])


def _names(
    option: str, names: Iterable[str] | None, *, may_be_empty: bool = False
) -> list[str] | None:
    if names is None:
        return None
    listed = [names] if isinstance(names, str) else list(names)
    # To the command no names mean all, which a list that happens to be empty must not.
    if not (listed or may_be_empty):
        raise ValueError(f"{option} is empty; pass None for the default")
    return listed


def _font(font: dict[str, Any]) -> FontReport:
    return FontReport(
        path=Path(font["path"]),
        output=font["output"] and Path(font["output"]),
        glyph_count=font["glyph_count"],
        warnings=font["warnings"],
        glyphs=[_glyph(glyph) for glyph in font["glyphs"]],
        sizes=font["sizes"] and (font["sizes"]["before"], font["sizes"]["after"]),
    )


def _glyph(glyph: dict[str, Any]) -> GlyphReport:
    return GlyphReport(
        name=glyph["name"],
        layer=glyph["layer"],
        location=glyph["location"],
        file=glyph["file"] and Path(glyph["file"]),
        status=glyph["status"],
        reason=glyph["reason"],
        findings=[Finding(f["kind"], f["x"], f["y"], f["components"]) for f in glyph["findings"]],
        warnings=glyph["warnings"],
    )
