//! Stage 9: does the result fill what the input filled?
//!
//! Nothing that removal decided is trusted: not its windings, nor which edges it kept. The area
//! that changed is bounded by edges of the input and of the result, so those are probed.
//!
//! The origins of the result only save work. A segment that is *shown* to lie on the part of the
//! input that it names needs no probe of its own: one stands for its whole run.

use std::hint::select_unpredictable;

use kurbo::Point;

use super::probes::{Batch, Comparison, Drawing, OFF_CENTRE, Role, Sight};
use crate::arrange::arrangement::Arrangement;
use crate::collections::branchless_vec::BranchlessVec;
use crate::collections::sorting::Sorter;
use crate::geometry::curve::{max, mix, same, taxicab};
use crate::geometry::shape::{Degree, Segment};
use crate::geometry::tolerance::SAME_PARAMETER;

/// Edges within this many times the tolerance of a lost sliver are probed densely.
const BESIDE_A_SLIVER: f64 = 4.0;

/// Once the search for those edges has met the average piece this often, it takes them all.
const MOST_VISITS: usize = 64;

/// Probes that are cast together: few enough to stay in the cache.
const BATCH: usize = 128;

/// An input segment, and a range on it.
type Part = (u32, [f64; 2]);

/// Buffers for [`Comparison::by_origins`].
#[derive(Default)]
pub struct Coverage {
    /// For each input segment, the parameter up to which it is accounted for.
    covered: Vec<f64>,
    parts: Vec<Part>,
    sorter: Sorter<Part>,
    gaps: BranchlessVec<Part>,
    suspects: Vec<bool>,
    /// The longest segment of each run of the result.
    runs: Vec<u32>,
    batch: Batch,
    /// The input segments beside which a sliver was lost.
    slivers: Vec<u32>,
}

impl Coverage {
    /// Prepares for an input of this many segments.
    pub fn reset(&mut self, segments: usize) {
        self.suspects.clear();
        self.suspects.resize(segments, false);
    }

    fn uncover(&mut self) {
        self.covered.clear();
        self.covered.resize(self.suspects.len(), 0.0);
        self.parts.clear();
        self.runs.clear();
        self.slivers.clear();
    }

    /// Has an input segment, and what became of it, probed densely.
    pub fn suspect(&mut self, segment: u32) {
        self.suspects[segment as usize] = true;
    }

    /// Lists what no part covers.
    fn find_gaps(&mut self) {
        let Self { covered, parts, sorter, gaps, .. } = self;
        sorter.sort(parts, covered.len(), |&(source, [from, _])| (source, from));
        gaps.clear();
        gaps.make_room(parts.len() + covered.len());
        let mut add = |source, [from, to]: [f64; 2]| {
            gaps.push_if(to - from >= SAME_PARAMETER, (source, [from, to]))
        };
        for &(source, [from, to]) in parts.iter() {
            let covered = &mut covered[source as usize];
            add(source, [*covered, from]);
            *covered = max(*covered, to);
        }
        for (source, &covered) in (0..).zip(covered.iter()) {
            add(source, [covered, 1.0]);
        }
    }
}

impl Comparison<'_> {
    /// Fails with a point where the fills differ.
    pub fn by_origins(&self, coverage: &mut Coverage) -> Result<(), Point> {
        coverage.uncover();
        self.probe_result(coverage)?;
        self.probe_dropped(coverage)?;
        if coverage.slivers.is_empty() { Ok(()) } else { self.probe_beside(&coverage.slivers) }
    }

    /// A lost sliver and a rounded edge beside it can add up, at a place that neither names.
    #[cold]
    fn probe_beside(&self, slivers: &[u32]) -> Result<(), Point> {
        for drawing in [self.before, self.after] {
            let beside = drawing.shape.segments.iter().zip(self.segments_beside(slivers, drawing));
            for (segment, _) in beside.filter(|(_, is_beside)| *is_beside) {
                self.probe_densely(&segment.curve())?;
            }
        }
        Ok(())
    }

    fn segments_beside(&self, slivers: &[u32], drawing: Drawing<'_>) -> Vec<bool> {
        let Arrangement { pieces, tree, .. } = drawing.arrangement;
        let mut is_beside = vec![false; drawing.shape.segments.len()];
        let (reach, mut visits) = (BESIDE_A_SLIVER * self.tolerance, 0);
        for &sliver in slivers {
            let bounds = self.before.shape.segments[sliver as usize].bounds();
            tree.pieces_in(bounds.inflate(reach, reach), |piece| {
                is_beside[pieces.get(piece).segment as usize] = true;
                visits += 1;
            });
            // On a coarse grid all is beside all, and to find that out would take quadratic time.
            if visits > MOST_VISITS * pieces.all.len() {
                pieces.all.iter().for_each(|piece| is_beside[piece.segment as usize] = true);
                break;
            }
        }
        is_beside
    }

    /// Probes each run of the result, and notes which parts of the input it covers.
    fn probe_result(&self, coverage: &mut Coverage) -> Result<(), Point> {
        let (input, result) = (&self.before.shape.segments, self.after.shape);
        for contour in &result.contours {
            let segments = result.segments_of(contour);
            let (mut longest, mut longest_size) = (0, -1.0);
            for (index, segment) in segments.iter().enumerate() {
                let source = segment.source as usize;
                if coverage.suspects[source] || !self.lies_on(segment, &input[source]) {
                    self.probe_densely(&segment.curve())?;
                } else if segment.is_whole() {
                    coverage.covered[source] = 1.0;
                } else {
                    let [from, to] = segment.range;
                    coverage.parts.push((segment.source, [from.min(to) + 0.0, from.max(to)]));
                }
                let size = taxicab(segment.points[3] - segment.points[0]);
                longest = select_unpredictable(size > longest_size, index, longest);
                longest_size = max(size, longest_size);
                let runs_on = segments.get(index + 1).is_some_and(|next| follows(segment, next));
                if !runs_on {
                    longest_size = -1.0;
                    coverage.runs.push((contour.segments.start + longest) as u32);
                }
            }
        }
        let curve = |&run: &u32| result.segments[run as usize].curve();
        for runs in coverage.runs.chunks(BATCH) {
            let places = runs.iter().map(|run| (curve(run), 0.5));
            for (is_plain, run) in self.are_plain_boundaries(places, &mut coverage.batch).zip(runs)
            {
                if !is_plain && self.probe(&curve(run), 0.5)? == Sight::Difference {
                    self.probe_densely(&curve(run))?;
                }
            }
        }
        Ok(())
    }

    /// Probes each part of the input that the result does not cover.
    fn probe_dropped(&self, coverage: &mut Coverage) -> Result<(), Point> {
        let input = &self.before.shape.segments;
        for source in (0..input.len()).filter(|&source| coverage.suspects[source]) {
            coverage.covered[source] = 1.0;
            if self.probe_densely(&input[source].curve())? == Sight::Difference {
                coverage.slivers.push(source as u32);
            }
        }
        // An edge can be buried on one side of a crossing and not on the other, so each stretch
        // between two gets its own probe. The graph only says where to look.
        let Arrangement { graph, pieces, .. } = self.before.arrangement;
        coverage.parts.extend(graph.edges.iter().map(|edge| {
            let piece = pieces.get(edge.pieces[0]);
            // A joint between pieces is no crossing, and an empty part at 0 leaves no mark.
            (piece.segment, [if edge.t[0] == 0.0 { 0.0 } else { mix(piece.range, edge.t[0]) }; 2])
        }));
        coverage.find_gaps();
        for gaps in coverage.gaps.items().chunks(BATCH) {
            let place =
                |&(source, range): &Part| (input[source as usize].curve(), mix(range, OFF_CENTRE));
            for (sight, &(source, range)) in
                self.probe_all(gaps.iter().map(place), &mut coverage.batch).zip(gaps)
            {
                let sight = sight?;
                if sight != Sight::Plain
                    && self.look_closer(&input[source as usize], range, sight)? == Sight::Difference
                {
                    coverage.slivers.push(source);
                }
            }
        }
        Ok(())
    }

    /// Whether a segment is within half the tolerance of the part of `source` that it names.
    #[inline]
    fn lies_on(&self, segment: &Segment, source: &Segment) -> bool {
        let stays = |index: usize| same(segment.points[index], source.points[index]);
        if (0..4).fold(segment.has_range([0.0, 1.0]), |all, index| all & stays(index)) {
            return true;
        }
        let (claimed, limit) = (source.part(segment.range), 0.25 * self.tolerance * self.tolerance);
        let near = |index: usize| (segment.points[index] - claimed.points[index]).hypot2() <= limit;
        if segment.degree != Degree::Line {
            return (0..4).all(near);
        }
        // A line may run on beyond its source, where it was joined to another.
        let (start, chord) = (segment.points[0], segment.points[3] - segment.points[0]);
        let (end, size) = (claimed.points[3] - start, chord.hypot2());
        let on_chord =
            chord.cross(end) * chord.cross(end) <= limit * size && chord.dot(end) <= size;
        near(0) && (near(3) || (on_chord && chord.dot(end) >= 0.0))
    }

    /// One probe will do for an edge that is alone or buried, and three for a straight seam. Otherwise
    /// it may be the side of a sliver, which can be wider elsewhere.
    fn look_closer(
        &self,
        segment: &Segment,
        range: [f64; 2],
        sight: Sight,
    ) -> Result<Sight, Point> {
        let (curve, middle) = (segment.curve(), mix(range, OFF_CENTRE));
        let closer = |t| self.probe(&curve, mix(range, t));
        match (self.role(&curve, middle), sight) {
            (Role::Buried, Sight::Crowded) => Ok(Sight::Plain),
            (Role::Doubled, Sight::Crowded)
                if segment.degree == Degree::Line
                    && closer(0.03)?.max(closer(0.97)?) != Sight::Difference =>
            {
                Ok(sight)
            }
            (Role::Boundary, _) => Ok(sight.max(self.probe_densely(&curve.part(range))?)),
            // It bounds no sliver, so a difference beside it is that of another edge.
            _ => self.probe_densely(&curve.part(range)).map(|_| Sight::Crowded),
        }
    }
}

/// Whether `next` names the input right after what `segment` names.
#[inline]
fn follows(segment: &Segment, next: &Segment) -> bool {
    // At a joint, the parameter falls by 1 going forward and rises by 1 going backward.
    let (end, start) = (segment.range[1], next.range[0]);
    ((end - start).abs() == 1.0)
        & (f64::from(next.source) - f64::from(segment.source) == end - start)
}
