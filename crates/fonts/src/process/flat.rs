//! A glyph with its components expanded, from the original outlines or from the new ones.

use std::collections::BTreeMap;

use kurbo::{Affine, Rect};
use overlap_core::Overlap;

use super::dependencies::Dependencies;
use super::drawing::Drawing;
use super::remover::Failure;
use crate::Finding;
use crate::model::outline::{Component, Contour, Glyph};

/// The new outlines of the changed glyphs that others use.
pub(super) type Revisions = BTreeMap<usize, Glyph>;

/// Where an expanded contour comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Owner {
    /// The glyph's own component that draws it, directly or not.
    pub component: usize,
    /// The glyph that holds it.
    pub glyph: usize,
    /// Tells the placements of one glyph apart.
    pub placement: usize,
}

/// Expands components.
#[derive(Clone, Copy)]
pub(super) struct Expander<'a> {
    pub dependencies: &'a Dependencies<'a>,
    pub reverses_mirrored: bool,
    /// As in [`Drawing::speck`].
    pub speck: f64,
    /// Outlines to draw in place of the originals.
    pub revisions: Option<&'a Revisions>,
}

/// A glyph's own contours, followed by those of its components.
pub(super) struct Flat {
    pub contours: Vec<Contour>,
    /// `None` for the glyph's own contours.
    owners: Vec<Option<Owner>>,
    pub drawing: Drawing,
}

impl<'a> Expander<'a> {
    pub fn revised(self, revisions: &'a Revisions) -> Self {
        Self { revisions: Some(revisions), ..self }
    }

    pub fn whole(self, glyph: &Glyph) -> Result<Flat, Failure> {
        self.expand(glyph.contours.clone(), &glyph.components, |_| true)
    }

    /// `contours` and the wanted `components`, which must be those of a bounded glyph. Missing
    /// bases draw nothing.
    pub fn expand(
        self,
        contours: Vec<Contour>,
        components: &[Component],
        wanted: impl Fn(usize) -> bool,
    ) -> Result<Flat, Failure> {
        let mut flat = Flat::undrawn(contours, self.speck);
        for (index, component) in components.iter().enumerate().filter(|(i, _)| wanted(*i)) {
            self.place(component, Affine::IDENTITY, index, &mut flat)?;
        }
        flat.redraw();
        Ok(flat)
    }

    fn place(
        self,
        component: &Component,
        outer: Affine,
        top: usize,
        flat: &mut Flat,
    ) -> Result<(), Failure> {
        let Ok(base) = component.base else { return Ok(()) };
        let revision = self.revisions.and_then(|revisions| revisions.get(&base));
        let glyph = revision.unwrap_or(&self.dependencies.node(base).glyph);
        let transform = outer * component.transform;
        let reverse = self.reverses_mirrored && transform.determinant() < 0.0;
        let owner = Owner { component: top, glyph: base, placement: flat.contours.len() };
        // A lone point is an anchor of the base, and would be a stray anywhere else.
        for contour in glyph.contours.iter().filter(|contour| !contour.is_lone_point()) {
            let placed = contour.placed(transform, reverse);
            placed
                .check_coordinates()
                .map_err(|cause| Failure::Unreadable(format!("in a placed component, {cause}")))?;
            if !placed.is_within(self.speck) {
                flat.contours.push(placed);
                flat.owners.push(Some(owner));
            }
        }
        glyph.components.iter().try_for_each(|inner| self.place(inner, transform, top, flat))
    }
}

impl Flat {
    /// Contours that no component owns.
    pub fn of(contours: Vec<Contour>, speck: f64) -> Self {
        let mut flat = Self::undrawn(contours, speck);
        flat.redraw();
        flat
    }

    fn undrawn(contours: Vec<Contour>, speck: f64) -> Self {
        let drawing = Drawing { speck, ..Drawing::default() };
        Self { owners: vec![None; contours.len()], contours, drawing }
    }

    /// Brings `drawing` up to date with `contours`.
    pub fn redraw(&mut self) {
        self.drawing.clear();
        self.drawing.extend(&self.contours);
    }

    /// Who draws the two edges of an overlap.
    pub fn owners(&self, overlap: &Overlap) -> [Option<Owner>; 2] {
        overlap.segments.map(|segment| self.owners[self.drawing.contour_of(segment)])
    }

    pub fn findings(&self, overlaps: &[Overlap]) -> Vec<Finding> {
        overlaps.iter().map(|overlap| finding(overlap, self.owners(overlap) != [None; 2])).collect()
    }

    /// The box around the points of each component and, last, of the glyph's own contours.
    pub fn boxes(&self, components: usize) -> Vec<Option<Rect>> {
        let mut boxes: Vec<Option<Rect>> = vec![None; components + 1];
        for (contour, owner) in self.contours.iter().zip(&self.owners).filter(|(c, _)| c.fills()) {
            let bounds = &mut boxes[owner.map_or(components, |owner| owner.component)];
            for point in contour.points.iter().map(|point| point.position()) {
                *bounds =
                    Some(bounds.map_or(Rect::from_points(point, point), |b| b.union_pt(point)));
            }
        }
        boxes
    }
}

pub(super) fn finding(overlap: &Overlap, components: bool) -> Finding {
    Finding { kind: overlap.kind, position: overlap.position, components }
}
