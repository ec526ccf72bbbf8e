//! A TrueType glyph's numbered points, and how components put them together.

use std::ops::Range;

use kurbo::{Affine, Point};

use super::composite::{Anchor, Part};
use crate::formats::binary::fault::GlyphFault;
use crate::formats::binary::tables::names;
use crate::model::limits::COMPONENT_DEPTH;
use crate::model::outline::{self, Component, Contour, Glyph, PointKind};

/// Points and components of one composite, at all depths. Point numbers have 16 bits.
const MAX_PLACED: usize = 1 << 17;

pub const MARKED_CUBIC: &str = "some of its points are marked as cubic";

/// A decoded glyph: points or parts, never both.
#[derive(Clone, Default)]
pub struct Shape {
    pub points: Vec<Point>,
    pub on_curve: Vec<bool>,
    /// Some handle has the bit that the cubic extension of `glyf` defines, and others ignore.
    pub has_cubics: bool,
    /// One past the last point of each contour.
    pub ends: Vec<usize>,
    pub parts: Vec<Part>,
}

impl Shape {
    pub fn contours(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, end)| start..*end)
    }

    fn contour(&self, range: Range<usize>) -> Contour {
        let mut after_on_curve = self.on_curve[range.end - 1];
        let point = |(at, &on_curve): (&Point, &bool)| {
            let kind = match (on_curve, std::mem::replace(&mut after_on_curve, on_curve)) {
                (false, _) => PointKind::OffCurve,
                (true, true) => PointKind::Line,
                (true, false) => PointKind::QCurve,
            };
            outline::Point { x: at.x, y: at.y, kind, smooth: false }
        };
        let points = self.points[range.clone()].iter().zip(&self.on_curve[range]).map(point);
        Contour { points: points.collect() }
    }
}

/// Where a component ended up.
pub struct Placement {
    pub transform: Affine,
    /// Its points among those of the composite.
    pub points: Range<usize>,
}

/// A glyph with its components resolved.
pub struct Flattened {
    pub points: Vec<Point>,
    pub placements: Vec<Placement>,
}

/// The glyphs of a font as stored, as rewritten, or at a place in its design space.
pub trait Shapes: Sized {
    fn count(&self) -> usize;

    fn shape(&self, index: usize) -> Result<Shape, GlyphFault>;

    fn glyph(&self, index: usize) -> Result<Glyph, GlyphFault> {
        let shape = self.shape(index)?;
        if shape.has_cubics {
            return Err(GlyphFault::Unsupported(MARKED_CUBIC));
        }
        let transforms = match shape.parts.iter().map(Part::transform).collect::<Option<Vec<_>>>() {
            Some(transforms) => transforms,
            None => self.flatten(index)?.placements.iter().map(|at| at.transform).collect(),
        };
        let component = |(part, transform): (&Part, Affine)| {
            let base = Some(part.base).filter(|base| *base < self.count());
            Component { base: base.ok_or_else(|| names::numbered(part.base)), transform }
        };
        Ok(Glyph {
            contours: shape
                .contours()
                .filter(|r| !r.is_empty())
                .map(|r| shape.contour(r))
                .collect(),
            components: shape.parts.iter().zip(transforms).map(component).collect(),
        })
    }

    fn flatten(&self, index: usize) -> Result<Flattened, GlyphFault> {
        let mut walk = Walk { shapes: self, points: Vec::new(), parts: 0 };
        let placements = walk.place(index, 0)?;
        Ok(Flattened { points: walk.points, placements })
    }
}

struct Walk<'a, S> {
    shapes: &'a S,
    points: Vec<Point>,
    parts: usize,
}

impl<S: Shapes> Walk<'_, S> {
    fn place(&mut self, index: usize, depth: usize) -> Result<Vec<Placement>, GlyphFault> {
        if depth > COMPONENT_DEPTH {
            return Err(GlyphFault::Undrawable("its components are circular or nest too deeply"));
        }
        let shape =
            if index < self.shapes.count() { self.shapes.shape(index)? } else { Shape::default() };
        let start = self.points.len();
        self.points.extend(shape.points);
        self.parts += shape.parts.len();
        if self.points.len() + self.parts > MAX_PLACED {
            return Err(GlyphFault::PastLimit("its components have too many points"));
        }
        let mut placements = Vec::new();
        for part in &shape.parts {
            let first = self.points.len();
            self.place(part.base, depth + 1)?;
            let (placed, added) = self.points[start..].split_at_mut(first - start);
            let transform = match part.anchor {
                Anchor::Offset(_) => part.transform(),
                Anchor::Match { earlier, own } => {
                    placed.get(earlier).zip(added.get(own)).map(|(target, own)| {
                        part.linear().then_translate(*target - part.linear() * *own)
                    })
                }
            }
            .ok_or(GlyphFault::Undrawable(
                "a component is matched to a point that does not exist",
            ))?;
            added.iter_mut().for_each(|point| *point = transform * *point);
            placements.push(Placement { transform, points: first..self.points.len() });
        }
        Ok(placements)
    }
}
