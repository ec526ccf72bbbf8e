//! A large result, in which the segments at one place can be exchanged.
//!
//! A patch is another drawing of the same ink. Most of its segments are those of the result, bit for
//! bit. The others form closed paths with the segments that they stand for, and each such path can be
//! exchanged on its own.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::{Point, Rect};

use super::excerpt::Excerpt;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::geometry::fill::FIRST;
use crate::geometry::shape::{Contour, Degree, Segment, Shape};
use crate::remove::job::Scope;
use crate::trace::output;

pub struct Patchwork<'a> {
    original: &'a ArrangedShape,
    /// Those of the original, and then those of the patches.
    segments: Vec<Segment>,
    /// For each segment, the one that follows it. `None` if it is not drawn.
    next: Vec<Option<usize>>,
    /// The window of each patch, and the segments that it added.
    patches: Vec<(Rect, std::ops::Range<usize>)>,
}

/// A segment that only the result has, or only the patch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Odd {
    Old(usize),
    New(usize),
}

impl<'a> Patchwork<'a> {
    pub fn new(original: &'a ArrangedShape) -> Self {
        let (segments, next) = (original.shape.segments.clone(), successors(&original.shape));
        Self { original, segments, next, patches: Vec::new() }
    }

    /// The segments that come near `area`.
    fn near(&self, area: Rect) -> Vec<usize> {
        let (pieces, mut near) = (&self.original.arrangement.pieces, Vec::new());
        let tree = &self.original.arrangement.tree;
        tree.pieces_in(area, |piece| near.push(pieces.get(piece).segment as usize));
        let patches = self.patches.iter().filter(|(window, _)| window.overlaps(area));
        near.extend(patches.flat_map(|(_, added)| added.clone()));
        near.retain(|&at| self.next[at].is_some() && self.segments[at].comes_near(area));
        near.sort_unstable();
        near.dedup();
        near
    }

    /// The box around `area` and the segments that meet it.
    pub fn around(&self, area: Rect) -> Rect {
        self.near(area)
            .into_iter()
            .map(|at| self.segments[at].bounds())
            .fold(area, |a, b| a.union(b))
    }

    /// Makes the result agree with the patch in the focus, and returns the input segments whose parts
    /// changed. Fails with the box of a segment that would have to change, and leaves the window.
    pub fn mend(
        &mut self,
        patch: &Shape,
        excerpt: &Excerpt,
        scope: Scope,
    ) -> Result<Vec<u32>, Rect> {
        let follows = successors(patch);
        let drawn = || (0..follows.len()).filter_map(|new| Some((new, follows[new]?)));
        let mut unmatched: BTreeMap<_, _> = BTreeMap::new();
        let mut odd = Vec::new();
        for old in self.near(scope.window) {
            odd.extend(unmatched.insert(identity(&self.segments[old]), old).map(Odd::Old));
        }
        let mut twins = vec![None; follows.len()];
        for (new, _) in drawn() {
            twins[new] = unmatched.remove(&identity(&patch.segments[new]));
            odd.extend(twins[new].is_none().then_some(Odd::New(new)));
        }
        odd.extend(unmatched.into_values().map(Odd::Old));

        let segment = |odd| match odd {
            Odd::Old(old) => &self.segments[old],
            Odd::New(new) => &patch.segments[new],
        };
        let (changed, points) = joined_to_focus(&odd, segment, scope)?;
        let restore = |odd| match odd {
            Odd::Old(_) => Ok(*segment(odd)),
            Odd::New(_) => excerpt.restore(segment(odd)).ok_or(segment(odd).bounds()),
        };
        let restored: Vec<_> = changed.iter().copied().map(restore).collect::<Result<_, _>>()?;

        let first_added = self.segments.len();
        for (&odd, &segment) in changed.iter().zip(&restored) {
            match odd {
                Odd::Old(old) => self.next[old] = None,
                Odd::New(new) => {
                    twins[new] = Some(self.segments.len());
                    self.segments.push(segment);
                    self.next.push(None);
                }
            }
        }
        self.patches.push((scope.window, first_added..self.segments.len()));
        for (new, next) in
            drawn().filter(|&(new, _)| points.contains(&ends(&patch.segments[new])[1]))
        {
            if let Some(own) = twins[new] {
                self.next[own] = twins[next];
                let restored = excerpt.restore(&patch.segments[new]);
                self.segments[own] = restored.unwrap_or(self.segments[own]);
            }
        }
        Ok(restored.iter().map(|segment| segment.source).collect())
    }

    /// Fails at a point where a contour does not close.
    pub fn write(mut self, input: &Shape, out: &mut Shape) -> Result<(), Point> {
        out.clear();
        for start in 0..self.segments.len() {
            let (first, mut at, mut source) = (out.segments.len(), start, u32::MAX);
            while let Some(next) = self.next[at].take() {
                out.segments.push(self.segments[at]);
                (source, at) = (source.min(self.segments[at].source), next);
            }
            if at != start {
                return Err(self.segments[at].points[0]);
            }
            if out.segments.len() > first {
                let is_before = |contour: &Contour| contour.segments.end <= source as usize;
                let move_to = input.contours[input.contours.partition_point(is_before)].move_to;
                let segments = first..out.segments.len();
                out.contours.push(Contour { segments, move_to, weight: FIRST, closed: true });
            }
        }
        output::put_in_order(out);
        Ok(())
    }
}

type PointBits = [u64; 2];

/// The odd segments that meet the focus, those that hang together with them, and all their ends.
fn joined_to_focus<'s>(
    odd: &[Odd],
    segment: impl Fn(Odd) -> &'s Segment,
    scope: Scope,
) -> Result<(BTreeSet<Odd>, BTreeSet<PointBits>), Rect> {
    let mut at_point = BTreeMap::<PointBits, Vec<Odd>>::new();
    for &odd in odd {
        ends(segment(odd)).into_iter().for_each(|end| at_point.entry(end).or_default().push(odd));
    }
    let mut pending = odd.to_vec();
    pending.retain(|&odd| segment(odd).comes_near(scope.focus));
    let (mut joined, mut points) = (BTreeSet::new(), BTreeSet::new());
    let mut needed = scope.window;
    while let Some(odd) = pending.pop() {
        needed = needed.union(segment(odd).bounds());
        joined.insert(odd);
        if scope.window.contains_rect(segment(odd).bounds()) {
            for end in ends(segment(odd)) {
                points.insert(end);
                pending.extend(at_point.remove(&end).into_iter().flatten());
            }
        }
    }
    if needed == scope.window { Ok((joined, points)) } else { Err(needed) }
}

fn successors(shape: &Shape) -> Vec<Option<usize>> {
    let mut next = vec![None; shape.segments.len()];
    for Contour { segments, .. } in &shape.contours {
        segments.clone().for_each(|at| next[at] = Some(at + 1));
        next[segments.end - 1] = Some(segments.start);
    }
    next
}

fn bits(point: Point) -> PointBits {
    // Adding zero turns -0.0 into 0.0.
    [point.x, point.y].map(|value| (value + 0.0).to_bits())
}

fn ends(segment: &Segment) -> [PointBits; 2] {
    [segment.points[0], segment.points[3]].map(bits)
}

/// Equal for segments that are drawn alike.
fn identity(segment: &Segment) -> ([PointBits; 2], Option<[PointBits; 2]>, u8) {
    let handles = [segment.points[1], segment.points[2]].map(bits);
    (ends(segment), (segment.degree != Degree::Line).then_some(handles), segment.degree as u8)
}
