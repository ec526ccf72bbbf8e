//! Gives each edge of a boundary a slot, by the heaviest common subsequence of the two cycles.
//!
//! An edge fits a slot that was last seen on the same input segment. It also fits one that would lie
//! along it, since of two flush edges either may be the one that is traced.

use kurbo::{Point, Rect};

use super::Template;
use crate::geometry::curve::{Curve, length, max, min};
use crate::geometry::shape::Degree;
use crate::variation::boundary::nearest::nearest;
use crate::variation::boundary::{Edge, Mark, Ring, Tracer};
use crate::variation::tolerance::Limits;

/// Scores of a match. One on the same segment also gains the share of it that the two have in common.
const SAME_SEGMENT: f64 = 2.0;
const ALONGSIDE: f64 = 1.0;
/// For a slot that the most similar sample uses, so that neighbours choose alike.
const IN_USE: f64 = 0.5;

/// For each such slot, when a ring chooses its contour: rings must not trade places between neighbours.
const CONTINUED: f64 = 4.0;

/// The cosine above which two chords run the same way.
const SAME_WAY: f64 = 0.8;

/// How many of the best matches are tried as the place at which both cycles are cut open.
const OPENINGS: usize = 3;

/// What a slot is expected to draw at the new place.
struct Forecast {
    marks: [Mark; 2],
    curve: Curve,
    reach: Rect,
    degree: Degree,
    in_use: bool,
}

impl Forecast {
    /// `chord` is the box around the ends of the edge.
    #[inline]
    fn score(&self, edge: &Edge, curve: &Curve, chord: Rect, near: f64) -> f64 {
        let Rect { x0, y0, x1, y1 } = self.reach;
        let is_near = (x0 <= chord.x1) & (chord.x0 <= x1) & (y0 <= chord.y1) & (chord.y0 <= y1);
        if is_near | (self.marks[0].element == edge.marks[1].element) {
            self.close_score(edge, curve, is_near, near)
        } else {
            0.0
        }
    }

    fn close_score(&self, edge: &Edge, curve: &Curve, is_near: bool, near: f64) -> f64 {
        let bonus = if self.in_use { IN_USE } else { 0.0 };
        let ([a, b], [c, d]) = (self.marks, edge.marks);
        if [a, b, c].iter().all(|mark| mark.element == d.element) && (b.t - a.t) * (d.t - c.t) > 0.0
        {
            // Negative for parts that lie apart.
            let common = min(max(a.t, b.t), max(c.t, d.t)) - max(min(a.t, b.t), min(c.t, d.t));
            let span = max(max(a.t, b.t), max(c.t, d.t)) - min(min(a.t, b.t), min(c.t, d.t));
            return SAME_SEGMENT + bonus + common / span;
        }
        let (own, other) = (self.curve.chord(), curve.chord());
        let fits = is_near
            && (self.degree == edge.segment.degree || edge.segment.degree == Degree::Line)
            && own.dot(other) > SAME_WAY * length(own) * length(other);
        if !fits {
            return 0.0;
        }
        let shares_an_end = a.element == c.element || b.element == d.element;
        let lies_on = |short: &Curve, long: &Curve| nearest(long, short.at(0.5)).1 < near;
        if shares_an_end || lies_on(&self.curve, curve) || lies_on(curve, &self.curve) {
            let (own, other) = (length(own), length(other));
            ALONGSIDE + bonus + min(own, other) / max(own, other)
        } else {
            0.0
        }
    }
}

/// For each edge of a ring, the index in a contour of the slot that it takes, if any.
type Matching = Vec<Option<usize>>;

impl Template {
    /// Returns the edges of the next sample, by slot.
    pub(super) fn align(
        &mut self,
        input: &[Point],
        rings: &[Ring],
        tracer: &Tracer,
        limits: &Limits,
    ) -> Vec<Option<Edge>> {
        let forecast = |(slot, &degree)| {
            let (edge, in_use) = self.last_seen(self.samples.len(), slot);
            let curve = tracer.between(edge.marks, input).curve();
            let chord = Rect::from_points(curve.start(), curve.end());
            let reach = chord.inflate(limits.near(), limits.near());
            Forecast { marks: edge.marks, curve, reach, degree, in_use }
        };
        let forecasts: Vec<Forecast> = self.degrees.iter().enumerate().map(forecast).collect();

        let (mut candidates, mut scores) = (Vec::new(), Vec::new());
        for (ring_index, ring) in rings.iter().enumerate() {
            let curves = Vec::from_iter(ring.edges.iter().map(|edge| edge.segment.curve()));
            let contours = self.contours.iter().enumerate();
            for (index, contour) in contours.filter(|(_, c)| c.is_counter == ring.is_counter) {
                scores.clear();
                for (edge, curve) in ring.edges.iter().zip(&curves) {
                    let chord = Rect::from_points(curve.start(), curve.end());
                    let score =
                        |&slot: &usize| forecasts[slot].score(edge, curve, chord, limits.near());
                    scores.extend(contour.slots.iter().map(score));
                }
                if let Some((score, matching)) = best_matching(&scores, contour.slots.len()) {
                    let slots = matching.iter().flatten().map(|&at| contour.slots[at]);
                    let in_use = slots.filter(|&slot| forecasts[slot].in_use).count();
                    candidates.push((
                        (score + CONTINUED * in_use as f64, matching),
                        ring_index,
                        index,
                    ));
                }
            }
        }
        candidates.sort_by(|a, b| b.0.0.total_cmp(&a.0.0));

        let mut slots: Vec<Option<Vec<usize>>> = vec![None; rings.len()];
        let mut taken = vec![false; self.contours.len()];
        for ((_, matching), ring, contour) in candidates {
            if slots[ring].is_none() && !std::mem::replace(&mut taken[contour], true) {
                slots[ring] = Some(self.merge(contour, &rings[ring].edges, matching, &forecasts));
            }
        }
        let mut edges = Vec::new();
        for (ring, slots) in rings.iter().zip(slots) {
            let slots = slots.unwrap_or_else(|| {
                let contour = self.new_contour(ring);
                let slots = contour.slots.clone();
                self.contours.push(contour);
                slots
            });
            edges.resize(self.degrees.len(), None);
            for (edge, slot) in ring.edges.iter().zip(slots) {
                edges[slot] = Some(*edge);
            }
        }
        self.contours.sort_by_key(|contour| contour.move_to);
        edges
    }

    /// Adds slots to a contour for the edges without one, and returns the slots of all edges.
    fn merge(
        &mut self,
        contour: usize,
        edges: &[Edge],
        matching: Matching,
        forecasts: &[Forecast],
    ) -> Vec<usize> {
        let old = self.contours[contour].slots.clone();
        let slot_of = |(edge, index): (&Edge, &Option<usize>)| match index {
            Some(index) => old[*index],
            None => self.new_slot(edge),
        };
        let slots: Vec<usize> = edges.iter().zip(&matching).map(slot_of).collect();
        let matched = Vec::from_iter((0..edges.len()).filter_map(|e| Some((e, matching[e]?))));
        let mut merged = Vec::new();
        for (&(edge, index), &(next_edge, next_index)) in
            matched.iter().zip(matched.iter().cycle().skip(1))
        {
            let between = |from: usize, to: usize, count: usize| {
                (from + 1..).map(move |at| at % count).take_while(move |&at| at != to)
            };
            let spare = Vec::from_iter(between(index, next_index, old.len()).map(|at| old[at]));
            let new = Vec::from_iter(between(edge, next_edge, edges.len()));
            merged.push(old[index]);
            // New edges that go on from the last one stay with it, and likewise those that lead to
            // the next. The rest come where the spare slots pass closest.
            let is_joined =
                |edge: &&usize| !edges[(**edge + edges.len() - 1) % edges.len()].segment.spliced;
            let (following, rest) = new.split_at(new.iter().take_while(is_joined).count());
            let leading = rest.iter().rev().take_while(|&&e| !edges[e].segment.spliced).count();
            let (free, leading) = rest.split_at(rest.len() - leading);
            let cut = free
                .first()
                .map_or(0, |&first| closest_joint(&spare, forecasts, edges[first].start()));
            merged.extend(following.iter().map(|&edge| slots[edge]));
            merged.extend(&spare[..cut]);
            merged.extend(free.iter().map(|&edge| slots[edge]));
            merged.extend(&spare[cut..]);
            merged.extend(leading.iter().map(|&edge| slots[edge]));
        }
        // The contour goes on starting where it did.
        let start = merged.iter().position(|&slot| slot == old[0]).unwrap_or(0);
        merged.rotate_left(start);
        self.contours[contour].slots = merged;
        slots
    }
}

/// How many of `slots` come before the joint that is closest to `point`.
fn closest_joint(slots: &[usize], forecasts: &[Forecast], point: Point) -> usize {
    let starts = slots.iter().map(|&slot| forecasts[slot].curve.start());
    let joints = starts.chain(slots.last().map(|&slot| forecasts[slot].curve.end()));
    let distances = joints.map(|joint| (joint - point).hypot2()).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}

/// The best matching of two cycles and its score, from a row of `slots` scores for each edge.
fn best_matching(scores: &[f64], slots: usize) -> Option<(f64, Matching)> {
    let best_slot = |(edge, row): (usize, &[f64])| {
        let score = row.iter().copied().fold(0.0, max);
        (score > 0.0)
            .then(|| Some((score, edge, row.iter().rposition(|other| *other == score)?)))?
    };
    let mut openings: Vec<_> = scores.chunks(slots).enumerate().filter_map(best_slot).collect();
    let most: f64 = openings.iter().map(|opening| opening.0).sum();
    openings.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut best: Option<(f64, Matching)> = None;
    for _ in 0..OPENINGS {
        // An opening that the best matching has already would only give that again.
        let is_new = |&&(_, edge, slot): &&(f64, usize, usize)| {
            best.as_ref().is_none_or(|(_, matching)| matching[edge] != Some(slot))
        };
        let Some(index) = openings.iter().position(|opening| is_new(&opening)) else { break };
        let (_, edge, slot) = openings.remove(index);
        let found = matching_from(scores, slots, [edge, slot]);
        best = best.filter(|best| best.0 >= found.0).or(Some(found));
        if best.as_ref().is_some_and(|best| best.0 >= most) {
            break;
        }
    }
    best
}

/// The best matching in which `first_edge` takes `first_slot`.
fn matching_from(
    scores: &[f64],
    slots: usize,
    [first_edge, first_slot]: [usize; 2],
) -> (f64, Matching) {
    let edges = scores.len() / slots;
    let mut totals = vec![scores[first_edge * slots + first_slot]; edges * slots];
    for edge in 1..edges {
        let row = &scores[(first_edge + edge) % edges * slots..][..slots];
        let (above, own) = totals[(edge - 1) * slots..].split_at_mut(slots);
        let mut total = own[0];
        for (slot, score) in (1..).zip(row[first_slot + 1..].iter().chain(&row[..first_slot])) {
            total = max(total, max(above[slot], above[slot - 1] + score));
            own[slot] = total;
        }
    }
    let mut matching = vec![None; edges];
    matching[first_edge] = Some(first_slot);
    let (mut edge, mut slot) = (edges - 1, slots - 1);
    while edge > 0 && slot > 0 {
        let at = edge * slots + slot;
        if totals[at] == totals[at - 1] {
            slot -= 1;
        } else if totals[at] == totals[at - slots] {
            edge -= 1;
        } else {
            matching[(first_edge + edge) % edges] = Some((first_slot + slot) % slots);
            (edge, slot) = (edge - 1, slot - 1);
        }
    }
    (totals[edges * slots - 1], matching)
}
