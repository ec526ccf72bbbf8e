//! A glyph and all that it uses, drawn at one location or as a path that varies.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use kurbo::{Affine, BezPath, Point, Vec2};
use overlap_core::{Region, VariablePath};

use super::{DAMAGED, Member};
use crate::formats::binary::fault::{GlyphFault, MAX_DELTAS, TOO_MANY_DELTAS};
use crate::formats::binary::outlines::VaryingGlyph;
use crate::formats::binary::tables::glyf::composite::Anchor;
use crate::formats::binary::tables::glyf::shape::{Shape, Shapes};
use crate::model::outline::{Component, Glyph};

pub struct Family {
    pub(super) members: BTreeMap<usize, Member>,
    pub(super) glyph_count: usize,
    /// Some component of the input is placed by its points.
    pub(super) has_matches: bool,
}

/// A point of a path, as the two stored points that it lies midway between.
type Between = [usize; 2];

impl Family {
    fn regions(&self) -> Vec<&Region> {
        let all = self.members.values().flat_map(|member| &member.tuples);
        let moving = all.filter(|tuple| tuple.deltas.iter().any(|delta| *delta != Vec2::ZERO));
        Vec::from_iter(BTreeSet::from_iter(moving.map(|tuple| &tuple.region)))
    }

    /// Adds the contours of a glyph that can be flattened, whose points are numbered from `first`.
    fn trace(
        &self,
        index: usize,
        first: &mut usize,
        path: &mut BezPath,
        points: &mut Vec<Between>,
    ) {
        let Some(Member { shape, .. }) = self.members.get(&index) else { return };
        for contour in shape.contours().filter(|contour| !contour.is_empty()) {
            trace_contour(&shape.on_curve[contour.clone()], *first + contour.start, path, points);
        }
        *first += shape.points.len();
        shape.parts.iter().for_each(|part| self.trace(part.base, first, path, points));
    }
}

/// Adds elements of the right kinds. Their points are set later.
fn trace_contour(on_curve: &[bool], first: usize, path: &mut BezPath, points: &mut Vec<Between>) {
    let count = on_curve.len();
    let number = |at: usize| first + at % count;
    let start = on_curve.iter().position(|on| *on);
    path.move_to(Point::ZERO);
    points.push(start.map_or([number(count - 1), first], |start| [number(start); 2]));
    let next = start.map_or(0, |start| start + 1);
    for at in next..next + count {
        if !on_curve[at % count] {
            let end = if on_curve[(at + 1) % count] { at + 1 } else { at };
            path.quad_to(Point::ZERO, Point::ZERO);
            points.extend([[number(at); 2], [number(end), number(at + 1)]]);
        } else if on_curve[(at + count - 1) % count] {
            path.line_to(Point::ZERO);
            points.push([number(at); 2]);
        }
    }
    path.close_path();
}

impl VaryingGlyph for Family {
    fn read(&self, index: usize, location: &[f64]) -> Result<Glyph, GlyphFault> {
        Instance { family: self, weight: &|region| region.weight(location) }.glyph(index)
    }

    fn path(&self, index: usize) -> Result<VariablePath, GlyphFault> {
        // Placing components is linear, so a region's deltas are what it does at its full weight.
        let placed = |only: Option<&Region>| {
            let weight = |region: &Region| f64::from(Some(region) == only);
            Instance { family: self, weight: &weight }.flatten(index).map(|flat| flat.points)
        };
        let (default, regions) = (placed(None)?, self.regions());
        if default.len() * regions.len() > MAX_DELTAS {
            return Err(TOO_MANY_DELTAS);
        }
        let (mut path, mut between) = (BezPath::new(), Vec::new());
        self.trace(index, &mut 0, &mut path, &mut between);
        let mut variations = Vec::new();
        for region in regions {
            let moved = placed(Some(region))?;
            let delta = |&[a, b]: &Between| (moved[a] - default[a] + (moved[b] - default[b])) / 2.0;
            variations.push((region.clone(), between.iter().map(delta).collect()));
        }
        let mut points = between.iter().map(|&[a, b]| default[a].midpoint(default[b]));
        for element in path.elements_mut() {
            match element {
                kurbo::PathEl::MoveTo(end) | kurbo::PathEl::LineTo(end) => [Some(end), None],
                kurbo::PathEl::QuadTo(handle, end) => [Some(handle), Some(end)],
                _ => [None, None],
            }
            .into_iter()
            .flatten()
            .zip(&mut points)
            .for_each(|(slot, point)| *slot = point);
        }
        VariablePath::new(path, variations).map_err(|_| DAMAGED)
    }

    fn moved_parts(&self, index: usize) -> Option<Vec<Range<usize>>> {
        // A component that is placed by its points may move when its base changes.
        if self.has_matches {
            return None;
        }
        let whole = Instance { family: self, weight: &|_| 0.0 }.glyph(index).ok()?;
        let (mut path, mut points) = (BezPath::new(), Vec::new());
        let part = |component: &Component| {
            let first = points.len();
            self.trace(*component.base.as_ref().ok()?, &mut 0, &mut path, &mut points);
            let is_moved = component.transform.with_translation(Vec2::ZERO) == Affine::IDENTITY;
            is_moved.then_some(first..points.len())
        };
        let parts = whole.components.iter().map(part).collect::<Option<Vec<_>>>()?;
        (!parts.is_empty() && whole.contours.is_empty()).then_some(parts)
    }
}

struct Instance<'a> {
    family: &'a Family,
    weight: &'a dyn Fn(&Region) -> f64,
}

impl Shapes for Instance<'_> {
    fn count(&self) -> usize {
        self.family.glyph_count
    }

    fn shape(&self, index: usize) -> Result<Shape, GlyphFault> {
        let Some(member) = self.family.members.get(&index) else { return Ok(Shape::default()) };
        let mut shape = member.shape.clone();
        for tuple in &member.tuples {
            let weight = (self.weight)(&tuple.region);
            if weight != 0.0 {
                let deltas = || tuple.deltas.iter().map(|delta| weight * *delta);
                shape.points.iter_mut().zip(deltas()).for_each(|(point, delta)| *point += delta);
                for (part, delta) in shape.parts.iter_mut().zip(deltas()) {
                    if let Anchor::Offset(offset) = &mut part.anchor {
                        *offset += delta;
                    }
                }
            }
        }
        Ok(shape)
    }
}
