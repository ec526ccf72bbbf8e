//! The points of the template at the place of each sample.
//!
//! A spare slot that would lie along an edge takes that part of it, like the far half of a stem that
//! a bar has stopped cutting. Any other collapses where it stands in the order. A spare contour
//! collapses onto a point of another.

use std::ops::Range;

use kurbo::Point;

use super::{Contour, Sample, Template};
use crate::geometry::curve::{Curve, length, max, min};
use crate::geometry::shape::{Degree, Segment};
use crate::variation::boundary::nearest::nearest;
use crate::variation::boundary::{Edge, Tracer};
use crate::variation::tolerance::{Limits, SAME_POINT};

/// The template's points, numbered: for each slot its handles, then its end.
#[derive(Clone, Default, PartialEq)]
pub struct Layout {
    /// For each contour, its points.
    pub contours: Vec<Range<usize>>,
    /// For each point, the slot and how many more points that has: 0 if it is on the curve.
    pub points: Vec<(usize, usize)>,
}

impl Layout {
    /// The points before and after each point, in its contour.
    pub fn neighbours(&self) -> Vec<[usize; 2]> {
        let cycle = |range: &Range<usize>| {
            let (first, count) = (range.start, range.len());
            (0..count).map(move |at| [first + (at + count - 1) % count, first + (at + 1) % count])
        };
        self.contours.iter().flat_map(cycle).collect()
    }

    pub fn is_on_curve(&self, point: usize) -> bool {
        self.points[point].1 == 0
    }
}

pub struct Placements {
    pub layout: Layout,
    /// For each sample, where the points belong.
    pub targets: Vec<Vec<Point>>,
    /// For each contour that is spare somewhere, the point on which it rests there.
    pub rests: Vec<Option<usize>>,
}

/// The parameters of an edge that a slot takes. `None` where the slot before or after decides.
#[derive(Clone, Copy)]
enum Claim {
    /// It is the edge's own slot.
    Owner,
    Part([f64; 2]),
    /// It collapses, best at this point.
    Nothing(Point),
}

impl Template {
    pub fn place(&mut self, tracer: &Tracer, limits: &Limits) -> Placements {
        let place = |sample| self.segments(sample, tracer, limits);
        let drawn: Vec<Vec<Option<Segment>>> = self.samples.iter().map(place).collect();
        for (slot, degree) in self.degrees.iter_mut().enumerate() {
            let mut segments = drawn.iter().filter_map(|segments| segments[slot]);
            // A straight slot that has to lie along a curve gains its handles.
            let bent = segments.find(|segment| bend(segment) > limits.straightness);
            if let Some(bent) = bent.filter(|_| *degree == Degree::Line) {
                *degree = bent.degree;
            }
        }
        let mut layout = Layout::default();
        for contour in &self.contours {
            let first = layout.points.len();
            for &slot in &contour.slots {
                layout.points.extend((0..=self.degrees[slot] as usize).rev().map(|n| (slot, n)));
            }
            layout.contours.push(first..layout.points.len());
        }
        let points = |segments: &Vec<Option<Segment>>| {
            let point = |&(slot, left): &(usize, usize)| {
                segments[slot].map(|segment| control_point(&segment, self.degrees[slot], left))
            };
            layout.points.iter().map(point).collect()
        };
        let points: Vec<Vec<Option<Point>>> = drawn.iter().map(points).collect();
        let rest = |contour: &Range<usize>| self.rest(contour, &layout, &points, &drawn);
        let rests: Vec<Option<usize>> = layout.contours.iter().map(rest).collect();
        let complete = |points: &Vec<Option<Point>>| {
            let anywhere =
                points.iter().zip(&layout.points).find_map(|(p, at)| p.filter(|_| at.1 == 0));
            let contour = |(contour, rest): (&Range<usize>, &Option<usize>)| {
                let rest = rest.and_then(|rest| points[rest]).or(anywhere).unwrap_or_default();
                points[contour.clone()].iter().map(move |point| point.unwrap_or(rest))
            };
            layout.contours.iter().zip(&rests).flat_map(contour).collect()
        };
        Placements { targets: points.iter().map(complete).collect(), layout, rests }
    }

    /// A point that is on the rim everywhere, for a contour that is not: the nearest that no crossing
    /// moves, if there is one.
    fn rest(
        &self,
        contour: &Range<usize>,
        layout: &Layout,
        points: &[Vec<Option<Point>>],
        drawn: &[Vec<Option<Segment>>],
    ) -> Option<usize> {
        points.iter().find(|points| points[contour.start].is_none())?;
        let (seen, own) =
            points.iter().find_map(|points| Some((points, points[contour.start]?)))?;
        let lasts = |&point: &usize| {
            layout.is_on_curve(point)
                && drawn.iter().all(|all| all[layout.points[point].0].is_some())
        };
        let rank = |point: usize| {
            let slot = layout.points[point].0;
            let is_cut = |sample: &Sample| sample.edge(slot).is_none_or(|e| e.segment.spliced);
            (self.samples.iter().any(is_cut), seen[point].map_or(0.0, |at| (at - own).hypot2()))
        };
        let ranked = (0..layout.points.len()).filter(lasts).map(|point| (rank(point), point));
        ranked.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|best| best.1)
    }

    /// What each slot draws in a sample. `None` in a contour that is spare.
    fn segments(&self, sample: &Sample, tracer: &Tracer, limits: &Limits) -> Vec<Option<Segment>> {
        let mut segments = vec![None; self.degrees.len()];
        let neighbours = std::cell::LazyCell::new(|| self.neighbours(sample));
        let forecast = |slot: usize| {
            tracer.between(self.last_seen(&neighbours, slot).0.marks, &sample.input).curve()
        };
        for contour in &self.contours {
            for (edge, claims) in claims(contour, sample, &forecast, limits) {
                divide(edge, &claims, limits, &mut segments);
            }
        }
        segments
    }
}

/// Each edge of a contour, with the slots that lie on it.
fn claims<'a>(
    contour: &Contour,
    sample: &'a Sample,
    forecast: &impl Fn(usize) -> Curve,
    limits: &Limits,
) -> Vec<(&'a Edge, Vec<(usize, Claim)>)> {
    let slots = &contour.slots;
    let owner = |(index, &slot): (usize, &usize)| Some((index, sample.edge(slot)?));
    let owners: Vec<(usize, &Edge)> = slots.iter().enumerate().filter_map(owner).collect();
    let own = |&(index, edge): &(usize, &'a Edge)| (edge, vec![(slots[index], Claim::Owner)]);
    let mut claims: Vec<_> = owners.iter().map(own).collect();
    for (number, &(index, edge)) in owners.iter().enumerate() {
        let next = (number + 1) % owners.len();
        let spare = (index + 1..).map(|at| at % slots.len()).take_while(|&at| at != owners[next].0);
        let spare = Vec::from_iter(spare.map(|at| (slots[at], forecast(slots[at]))));
        let on = |edge: &Edge, spare: &[(usize, Curve)]| {
            Vec::from_iter(spare.iter().map(|(slot, curve)| (*slot, claim(curve, edge, limits))))
        };
        let mut behind = on(edge, &spare);
        let last_part = behind.iter().rposition(|(_, claim)| matches!(claim, Claim::Part(_)));
        behind.truncate(last_part.map_or(0, |last| last + 1));
        let ahead = on(owners[next].1, &spare[behind.len()..]);
        claims[number].1.extend(behind);
        claims[next].1.splice(..0, ahead);
    }
    claims
}

fn claim(forecast: &Curve, edge: &Edge, limits: &Limits) -> Claim {
    let curve = edge.segment.curve();
    let middle = forecast.at(0.5);
    let [start, end] = [forecast.start(), forecast.end()].map(|point| nearest(&curve, point).0);
    let part = curve.part([start, end]);
    let lies_along = start < end
        && length(part.chord()) > limits.near()
        && [0.0, 0.5, 1.0].into_iter().all(|t| nearest(forecast, part.at(t)).1 < limits.near());
    if lies_along { Claim::Part([start, end]) } else { Claim::Nothing(middle) }
}

/// Shares an edge out among its slots, which between them draw all of it.
fn divide(edge: &Edge, claims: &[(usize, Claim)], limits: &Limits, out: &mut [Option<Segment>]) {
    let (segment, curve) = (edge.segment, edge.segment.curve());
    let takes_part = |&index: &usize| !matches!(claims[index].1, Claim::Nothing(_));
    let takers = Vec::from_iter((0..claims.len()).filter(takes_part));
    let (mut from, mut start) = (0.0, edge.start());
    for (index, &(slot, _)) in claims.iter().enumerate() {
        let to = match takers.iter().position(|&taker| taker == index).map(|at| takers.get(at + 1))
        {
            None => from,
            Some(None) => 1.0,
            Some(Some(&next)) => {
                let to = max(from, handover(&claims[index..=next], &curve));
                // Parts too short to round become no parts.
                match curve.at(to) {
                    at if length(at - start) < limits.near() => from,
                    at if length(at - edge.end()) < limits.near() => 1.0,
                    _ => to,
                }
            }
        };
        let mut part = segment.part([from, to]);
        part.points[0] = start;
        if to == from {
            part.points = [start; 4];
        } else if to == 1.0 {
            part.points[3] = edge.end();
        }
        (from, start) = (to, part.points[3]);
        out[slot] = Some(part);
    }
}

/// The parameter at which the first of these slots gives way to the last. Those between collapse there.
fn handover(claims: &[(usize, Claim)], curve: &Curve) -> f64 {
    let collapsing = claims.iter().filter_map(|(_, claim)| match claim {
        Claim::Nothing(point) => Some(nearest(curve, *point).0),
        _ => None,
    });
    let middle = (claims.len() > 2).then(|| collapsing.sum::<f64>() / (claims.len() - 2) as f64);
    match (claims[0].1, claims[claims.len() - 1].1) {
        (Claim::Part([_, end]), Claim::Part([start, _])) => (end + start) / 2.0,
        (Claim::Part([_, end]), _) => max(end, middle.unwrap_or(end)),
        (_, Claim::Part([start, _])) => min(start, middle.unwrap_or(start)),
        _ => unreachable!("an edge has one owner"),
    }
}

/// How far a segment strays from its chord, at most.
fn bend(segment: &Segment) -> f64 {
    let [start, first, second, end] = segment.curve().0;
    let height = |handle: Point| (handle - start).cross(end - start).abs();
    0.75 * max(height(first), height(second)) / max(length(end - start), SAME_POINT)
}

/// The point of a segment that has `left` more after it, when the segment is drawn in `degree`.
fn control_point(segment: &Segment, degree: Degree, left: usize) -> Point {
    match (degree, left) {
        (_, 0) => segment.points[3],
        (Degree::Quadratic, _) if segment.degree == Degree::Quadratic => segment.points[1],
        (Degree::Quadratic, _) => segment.points[0].midpoint(segment.points[3]),
        _ => segment.curve().0[3 - left],
    }
}
