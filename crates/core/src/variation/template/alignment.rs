//! Gives each edge of a boundary a slot.
//!
//! An edge fits a slot that was last seen on the same input segment. It also fits one that would lie
//! along it, since of two flush edges either may be the one that is traced.

use kurbo::{Point, Rect};

use super::Template;
use super::matching::{Matching, Pair, best_matching};
use crate::geometry::curve::{Curve, length, max, min};
use crate::geometry::shape::Degree;
use crate::variation::boundary::nearest::{is_off_strip, nearest};
use crate::variation::boundary::{Edge, Mark, Ring, Tracer};
use crate::variation::tolerance::Limits;

/// Scores of a match. One on the same segment also gains the share of it that the two have in common.
const SAME_SEGMENT: f64 = 2.0;
const ALONGSIDE: f64 = 1.0;
/// For a slot that the most similar sample uses, so that neighbours choose alike.
const IN_USE: f64 = 0.5;

/// For each such slot, when a ring chooses its contour: rings must not trade places between neighbours.
const CONTINUED: f64 = 4.0;

/// So many slots in a row are passed over at once by an edge that is far from them.
const STRETCH: usize = 8;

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
        let is_near = self.reach.overlaps(chord);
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
        let fits = is_near
            && (self.degree == edge.segment.degree || edge.segment.degree == Degree::Line)
            && self.curve.runs_along(curve);
        if !fits {
            return 0.0;
        }
        let shares_an_end = a.element == c.element || b.element == d.element;
        let lies_on = |short: &Curve, long: &Curve| {
            let middle = short.at(0.5);
            !is_off_strip(long, middle, near) && nearest(long, middle).1 < near
        };
        if shares_an_end || lies_on(&self.curve, curve) || lies_on(curve, &self.curve) {
            let (own, other) = (length(self.curve.chord()), length(curve.chord()));
            ALONGSIDE + bonus + min(own, other) / max(own, other)
        } else {
            0.0
        }
    }
}

/// What some slots in a row have between them.
struct Stretch<'a> {
    slots: &'a [usize],
    reach: Rect,
    elements: [u32; 2],
}

impl<'a> Stretch<'a> {
    fn new(slots: &'a [usize], forecasts: &[Forecast]) -> Self {
        let (mut reach, mut elements) = (forecasts[slots[0]].reach, [u32::MAX, 0]);
        for Forecast { marks: [start, _], reach: own, .. } in slots.iter().map(|&s| &forecasts[s]) {
            reach = reach.union(*own);
            elements = [elements[0].min(start.element), elements[1].max(start.element)];
        }
        Self { slots, reach, elements }
    }

    fn may_suit(&self, edge: &Edge, chord: Rect) -> bool {
        let [first, last] = self.elements;
        self.reach.overlaps(chord) | (first..=last).contains(&edge.marks[1].element)
    }
}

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

        let stretches = Vec::from_iter(self.contours.iter().map(|contour| {
            Vec::from_iter(contour.slots.chunks(STRETCH).map(|row| Stretch::new(row, &forecasts)))
        }));
        let (mut candidates, mut pairs) = (Vec::new(), Vec::new());
        for (ring_index, ring) in rings.iter().enumerate() {
            let contours = self.contours.iter().enumerate();
            for (index, contour) in contours.filter(|(_, c)| c.is_counter == ring.is_counter) {
                find_pairs(&ring.edges, &stretches[index], &forecasts, limits.near(), &mut pairs);
                let sizes = [ring.edges.len(), contour.slots.len()];
                if let Some((score, matching)) = best_matching(&pairs, sizes) {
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

/// Lists each edge with each slot of a contour that it fits, in order.
fn find_pairs(
    edges: &[Edge],
    stretches: &[Stretch],
    forecasts: &[Forecast],
    near: f64,
    pairs: &mut Vec<Pair>,
) {
    pairs.clear();
    for (number, edge) in edges.iter().enumerate() {
        let chord = Rect::from_points(edge.start(), edge.end());
        let rows = (0..).step_by(STRETCH).zip(stretches);
        for (first, stretch) in rows.filter(|(_, stretch)| stretch.may_suit(edge, chord)) {
            let curve = edge.segment.curve();
            for (slot, &own) in (first..).zip(stretch.slots) {
                let score = forecasts[own].score(edge, &curve, chord, near);
                if score > 0.0 {
                    pairs.push(Pair { edge: number, slot, score });
                }
            }
        }
    }
}

/// How many of `slots` come before the joint that is closest to `point`.
fn closest_joint(slots: &[usize], forecasts: &[Forecast], point: Point) -> usize {
    let starts = slots.iter().map(|&slot| forecasts[slot].curve.start());
    let joints = starts.chain(slots.last().map(|&slot| forecasts[slot].curve.end()));
    let distances = joints.map(|joint| (joint - point).hypot2()).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}
