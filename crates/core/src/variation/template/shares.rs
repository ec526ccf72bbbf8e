//! Shares the edges of a sample out among the slots of the template.
//!
//! A spare slot that would lie along an edge takes that part of it, like the far half of a stem that
//! a bar has stopped cutting. Any other collapses where it stands in the order.

use kurbo::Point;

use super::Template;
use crate::geometry::curve::{Curve, length, max, min};
use crate::geometry::shape::{Degree, Segment};
use crate::variation::boundary::nearest::nearest;
use crate::variation::boundary::{Edge, Tracer};
use crate::variation::tolerance::{Limits, SAME_POINT};

/// What a slot draws in one sample.
#[derive(Clone, Copy)]
pub struct Share {
    /// As in a [`Segment`].
    points: [Point; 4],
    pub degree: Degree,
    /// A straight slot could not draw it.
    pub is_bent: bool,
}

impl Share {
    fn new(segment: &Segment, limits: &Limits) -> Self {
        let is_bent = segment.degree != Degree::Line && bend(segment) > limits.straightness;
        Self { points: segment.points, degree: segment.degree, is_bent }
    }

    /// Its point that has `left` more after it, when it is drawn in `degree`.
    pub fn control_point(&self, degree: Degree, left: usize) -> Point {
        let [start, handle, _, end] = self.points;
        match (degree, self.degree) {
            _ if left == 0 => end,
            (Degree::Quadratic, Degree::Quadratic) => handle,
            (Degree::Quadratic, _) => start.midpoint(end),
            (_, Degree::Line) => Curve::line(start, end).0[3 - left],
            (_, Degree::Quadratic) => Curve::quadratic(start, handle, end).0[3 - left],
            (_, Degree::Cubic) => self.points[3 - left],
        }
    }
}

/// The parameters of an edge that a slot takes.
#[derive(Clone, Copy)]
enum Claim {
    /// It is the edge's own slot.
    Owner,
    Part([f64; 2]),
    /// It collapses, best at this point.
    Nothing(Point),
}

impl Template {
    /// Brings the shares of a sample up to date, and returns whether they were not.
    pub(super) fn settle(&mut self, number: usize, tracer: &Tracer, limits: &Limits) -> bool {
        let (sample, slots) = (&mut self.samples[number], self.degrees.len());
        sample.is_settled.resize(slots, false);
        if !sample.is_settled.contains(&false) {
            return false;
        }
        let mut shares = std::mem::take(&mut sample.shares);
        shares.resize(slots, None);
        self.share_out(number, tracer, limits, &mut shares);
        let sample = &mut self.samples[number];
        sample.shares = shares;
        sample.is_settled.fill(true);
        true
    }

    fn share_out(
        &self,
        number: usize,
        tracer: &Tracer,
        limits: &Limits,
        shares: &mut [Option<Share>],
    ) {
        let sample = &self.samples[number];
        let forecast = |slot: usize| {
            (slot, tracer.between(self.last_seen(number, slot).0.marks, &sample.input).curve())
        };
        let (mut claims, mut spare) = (Vec::new(), Vec::new());
        let is_stale = |slots: &&Vec<usize>| slots.iter().any(|&slot| !sample.is_settled[slot]);
        for slots in self.contours.iter().map(|contour| &contour.slots).filter(is_stale) {
            let owner = |(index, &slot): (usize, &usize)| Some((index, sample.edge(slot)?));
            let Some((last, last_edge)) = slots.iter().enumerate().rev().find_map(owner) else {
                continue;
            };
            // The last edge comes twice: first only to claim the slots after it, and then in its turn.
            let (mut before, mut behind_last) = (None, Vec::new());
            for &slot in slots[last + 1..].iter().chain(&slots[..=last]) {
                let Some(edge) = sample.edge(slot) else {
                    spare.push(forecast(slot));
                    continue;
                };
                let taken = match before {
                    Some(before) => {
                        let taken = claim_after(before, &spare, limits, &mut claims);
                        divide(before, &claims, limits, shares);
                        taken
                    }
                    None => claim_after(last_edge, &spare, limits, &mut behind_last),
                };
                claims.clear();
                let ahead = spare.drain(..).skip(taken);
                claims.extend(ahead.map(|(slot, curve)| (slot, claim(&curve, edge, limits))));
                claims.push((slot, Claim::Owner));
                before = Some(edge);
            }
            claims.append(&mut behind_last);
            divide(last_edge, &claims, limits, shares);
        }
    }
}

/// Adds the claims on an edge of the spare slots after it, up to the last that takes a part. Returns how
/// many those are.
fn claim_after(
    edge: &Edge,
    spare: &[(usize, Curve)],
    limits: &Limits,
    claims: &mut Vec<(usize, Claim)>,
) -> usize {
    let known = claims.len();
    claims.extend(spare.iter().map(|(slot, curve)| (*slot, claim(curve, edge, limits))));
    let last_part = claims[known..].iter().rposition(|(_, claim)| matches!(claim, Claim::Part(_)));
    let taken = last_part.map_or(0, |last| last + 1);
    claims.truncate(known + taken);
    taken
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
fn divide(edge: &Edge, claims: &[(usize, Claim)], limits: &Limits, out: &mut [Option<Share>]) {
    if let [(slot, _)] = *claims {
        out[slot] = Some(Share::new(&edge.segment, limits));
        return;
    }
    let (segment, curve) = (edge.segment, edge.segment.curve());
    let takes_part = |&index: &usize| !matches!(claims[index].1, Claim::Nothing(_));
    let (mut from, mut start) = (0.0, edge.start());
    for (index, &(slot, _)) in claims.iter().enumerate() {
        let to = match takes_part(&index).then(|| (index + 1..claims.len()).find(takes_part)) {
            None => from,
            Some(None) => 1.0,
            Some(Some(next)) => {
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
        out[slot] = Some(Share::new(&part, limits));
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
