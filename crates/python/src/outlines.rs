//! Outlines as Python's point pens see them.

use std::collections::HashMap;

use kurbo::Affine;
use overlap_fonts::memory::{Component, Contour, EditedContour, Glyph, Point, PointKind};
use pyo3::prelude::*;

use crate::options::choose;

const SEGMENT_TYPES: [(&str, PointKind); 5] = [
    ("line", PointKind::Line),
    ("curve", PointKind::Curve),
    ("qcurve", PointKind::QCurve),
    ("move", PointKind::Move),
    ("offcurve", PointKind::OffCurve),
];

/// `(x, y, segment type, smooth)`.
#[derive(FromPyObject)]
pub struct PointIn(
    f64,
    f64,
    #[pyo3(from_py_with = kind)] PointKind,
    #[pyo3(from_py_with = PyAnyMethods::is_truthy)] bool,
);

pub type ContourIn = Vec<PointIn>;

/// A name, contours, and components by their base's name.
pub type GlyphIn = (String, Vec<ContourIn>, Vec<(String, [f64; 6])>);

/// Whole numbers become `int`, as they are when a UFO is read.
#[derive(IntoPyObject)]
pub enum Number {
    Int(i32),
    Float(f64),
}

/// The position, segment type and smooth flag, and the input point that survives as this one.
type PointOut = ((Number, Number), Option<&'static str>, bool, Option<(u32, u32)>);

/// The input contour that this one continues, and its points.
pub type ContourOut = (Option<usize>, Vec<PointOut>);

fn kind(segment_type: &Bound<PyAny>) -> PyResult<PointKind> {
    if segment_type.is_none() {
        return Ok(PointKind::OffCurve);
    }
    choose("a segment type", segment_type.extract()?, &SEGMENT_TYPES)
}

pub fn contours(contours: Vec<ContourIn>) -> Vec<Contour> {
    let point = |PointIn(x, y, kind, smooth)| Point { x, y, kind, smooth };
    let contour = |points: ContourIn| Contour { points: points.into_iter().map(point).collect() };
    contours.into_iter().map(contour).collect()
}

pub fn glyphs(glyphs: Vec<GlyphIn>) -> Vec<(String, Glyph)> {
    let indices: HashMap<_, _> = glyphs.iter().map(|glyph| glyph.0.clone()).zip(0..).collect();
    let component = |(base, transform)| Component {
        base: indices.get(&base).copied().ok_or(base),
        transform: Affine::new(transform),
    };
    let glyph = |(name, own, components): GlyphIn| {
        let components = components.into_iter().map(component).collect();
        (name, Glyph { contours: contours(own), components })
    };
    glyphs.into_iter().map(glyph).collect()
}

pub fn edited(contours: &[EditedContour]) -> Vec<ContourOut> {
    let points = |contour: &EditedContour| {
        contour.points.iter().map(|edited| point(edited.point, edited.source)).collect()
    };
    contours.iter().map(|contour| (contour.source, points(contour))).collect()
}

fn point(Point { x, y, kind, smooth }: Point, source: Option<(u32, u32)>) -> PointOut {
    let named = SEGMENT_TYPES.iter().find(|named| named.1 == kind && kind != PointKind::OffCurve);
    ((number(x), number(y)), named.map(|named| named.0), smooth, source)
}

fn number(value: f64) -> Number {
    let whole = value as i32;
    if f64::from(whole) == value { Number::Int(whole) } else { Number::Float(value) }
}
