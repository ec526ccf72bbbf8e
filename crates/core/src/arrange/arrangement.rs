//! One pass over an outline: stages 1 to 6, with their buffers.

use kurbo::Point;

use super::bundles::{Bundle, Bundles};
use super::candidates::{Table, Tree};
use super::contacts::{Contact, Contacts, MAX_CONTACTS};
use super::graph::{Edge, Graph};
use super::pieces::Pieces;
use super::winding::Windings;
use crate::collections::branchless_vec::BranchlessVec;
use crate::geometry::fill::{Fill, Winding};
use crate::geometry::shape::Shape;
use crate::geometry::tolerance::{Scale, Tolerance};
use crate::{Error, FillRule};

/// How the curves of an outline divide the plane.
#[derive(Default)]
pub struct Arrangement {
    pub tolerance: Tolerance,
    pub pieces: Pieces,
    pub tree: Tree,
    pub contacts: Contacts,
    pub graph: Graph,
    pub bundles: Bundles,
    windings: Windings,
}

impl Arrangement {
    /// Stages 1 and 2: enough to cast rays.
    pub fn index(&mut self, shape: &Shape, scale: Scale, tolerance: Tolerance) {
        self.tolerance = tolerance;
        self.pieces.cut(shape, scale, &tolerance);
        self.tree.build(&self.pieces, tolerance.reach, scale);
    }

    /// Stages 3 to 5, after [`Self::index`].
    pub fn connect(&mut self) -> Result<(), Error> {
        let Self { tolerance, pieces, tree, contacts, graph, bundles, .. } = self;
        contacts.find(pieces, tree, tolerance)?;
        graph.build(pieces, tree, contacts, tolerance)?;
        bundles.build(pieces, graph, contacts.may_share, tolerance);
        Ok(())
    }

    pub fn build(
        &mut self,
        shape: &Shape,
        scale: Scale,
        tolerance: Tolerance,
    ) -> Result<(), Error> {
        self.index(shape, scale, tolerance);
        self.connect()?;
        let Self { tolerance, pieces, tree, graph, bundles, windings, .. } = self;
        windings.assign(pieces, tree, &mut graph.edges, bundles, tolerance);
        Ok(())
    }

    /// Rays are slow where thousands of pieces lie on each other. [`Self::connect`] refuses those too.
    pub fn refuse_piles(&self) -> Result<(), Error> {
        let (count, mut pairs) = (self.pieces.all.len(), 0);
        if count * count / 2 > 2 * MAX_CONTACTS {
            let meet = |&[a, b]: &[u32; 2]| {
                self.pieces.get(a).box_meets(self.pieces.get(b), 2.0 * self.tolerance.reach)
            };
            self.tree.pairs(&mut BranchlessVec::default(), |tables| {
                pairs += tables.iter().flat_map(Table::pairs).filter(meet).count();
                pairs <= 2 * MAX_CONTACTS
            });
        }
        if pairs <= 2 * MAX_CONTACTS { Ok(()) } else { Err(Error::TooComplex) }
    }

    /// Whether the check would agree on there being overlaps: an edge that is near no other has
    /// doubled ink beside it, or all that meets does so exactly.
    pub fn reads_alike_at_any_snap(&self) -> bool {
        let is_exact =
            |contact: &Contact| contact.hit.is_end() && contact.hit.gap <= self.tolerance.noise;
        let is_doubled = |bundle: &Bundle| {
            bundle.members.len() == 1 && bundle.sides.iter().any(|side| side.abs() > 1)
        };
        self.bundles.all.iter().any(is_doubled)
            || (!self.is_crowded() && self.contacts.all.iter().all(is_exact))
    }

    /// Whether the snap distances of the check and of removal may give different graphs.
    pub fn is_crowded(&self) -> bool {
        self.contacts.finder.saw_near_miss || self.graph.saw_near_miss || self.bundles.saw_near_miss
    }

    #[inline]
    pub fn edge(&self, edge: u32) -> &Edge {
        &self.graph.edges[edge as usize]
    }

    #[inline]
    pub fn members(&self, bundle: &Bundle) -> &[u32] {
        self.bundles.members(bundle)
    }

    pub fn has_ink(&self) -> bool {
        self.bundles.all.iter().any(|bundle| bundle.sides != [0, 0])
    }

    /// Whether ink runs counter-clockwise anywhere, and whether it runs clockwise anywhere.
    pub fn ink_directions(&self, fill: Fill) -> (bool, bool) {
        let (mut least, mut most) = (0, 0);
        let is_nonzero = matches!(fill, Fill::Rule(FillRule::NonZero));
        let sign = |winding| if is_nonzero { winding as i32 } else { fill.ink_sign(winding) };
        for bundle in &self.bundles.all {
            let (left, right) = (sign(bundle.sides[0]), sign(bundle.sides[1]));
            (least, most) = (least.min(left).min(right), most.max(left).max(right));
        }
        (most > 0, least < 0)
    }

    /// Points beside the areas that are wound the way of `sign`, each with its segment.
    pub fn ink_running(&self, sign: Winding) -> impl Iterator<Item = (Point, usize)> {
        let wound = move |bundle: &&Bundle| bundle.sides.iter().any(|side| side * sign > 0);
        self.bundles.all.iter().filter(wound).map(|bundle| {
            let edge = self.edge(self.members(bundle)[0]);
            (edge.point(&self.pieces, 0), self.pieces.get(edge.pieces[0]).segment as usize)
        })
    }

    /// The area of counter-clockwise ink less that of clockwise ink.
    pub fn signed_ink(&self, fill: Fill) -> f64 {
        let Some(origin) = self.pieces.all.first().map(|piece| piece.curve.start()) else {
            return 0.0;
        };
        let share = |edge: &Edge| match fill.ink_sign(edge.left(&self.pieces))
            - fill.ink_sign(edge.right)
        {
            0 => 0.0,
            step => {
                let curves = edge.curves(&self.pieces);
                f64::from(step) * curves.map(|curve| curve.area_around(origin)).sum::<f64>()
            }
        };
        self.graph.edges.iter().map(share).sum()
    }
}
