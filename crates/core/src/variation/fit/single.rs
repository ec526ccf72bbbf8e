//! Tuples along a single axis, where each point can have its own knots.
//!
//! A point that is tied to another over a stretch has that one's knots and offsets there, and both have a
//! knot at each end of it. Elsewhere neither pays for what the other needs.

use kurbo::Vec2;

use super::knots::{Axis, Side};
use super::needs::{Need, Needs, Tie};
use super::surplus::Tuples;
use crate::variation::space::region::Region;

/// For one point and each node, its offset if it has a knot there.
type Track = Vec<Option<Vec2>>;

impl Needs {
    /// The axis that has more than one node, if just one has.
    pub fn single_axis(&self) -> Option<usize> {
        let mut long = (0..self.axes.len()).filter(|&axis| self.axes[axis].0.len() > 1);
        long.next().filter(|_| long.next().is_none())
    }

    pub fn tuples_along(&self, axis: usize) -> Tuples {
        let (nodes, mut tuples) = (&self.axes[axis], Tuples::new());
        let mut tracks = Vec::<Track>::with_capacity(self.points);
        for (point, is_required) in self.required_knots(nodes).iter().enumerate() {
            let needs = Vec::from_iter((0..nodes.0.len()).map(|node| &self.at(node)[point]));
            let lent = |node: usize| match needs[node].tie {
                Tie::Nothing => None,
                Tie::Base => is_required[node].then_some(Vec2::ZERO),
                Tie::Point(earlier) => tracks[earlier][node],
            };
            let lent = Track::from_iter((0..needs.len()).map(lent));
            let used = knots(nodes, &needs, is_required, &lent);
            let kept = Axis(used.iter().map(|&node| nodes.0[node]).collect());
            let mut track = vec![None; needs.len()];
            for at in kept.widest_first() {
                let (node, is_jump) = (used[at], kept.0[at].side == Side::Outer);
                let has =
                    kept.parent(at).and_then(|parent| track[used[parent]]).unwrap_or_default();
                let delta = match needs[node].tie {
                    Tie::Nothing => needs[node].lacking(has, is_jump),
                    _ => lent[node].unwrap_or_default() - has,
                };
                track[node] = Some(has + delta);
                if delta != Vec2::ZERO {
                    let region = Region { spans: kept.span(axis, at).into_iter().collect() };
                    tuples.entry(region).or_insert_with(|| vec![Vec2::ZERO; self.points])[point] =
                        delta;
                }
            }
            tracks.push(track);
        }
        tuples
    }

    /// For each point and node, whether a knot has to be there, for its own ties or those to it.
    fn required_knots(&self, nodes: &Axis) -> Vec<Vec<bool>> {
        let last = nodes.0.len() - 1;
        let mut all = vec![vec![false; last + 1]; self.points];
        for point in (0..self.points).rev() {
            let tie = |node: usize| self.at(node)[point].tie;
            let ends_a_tie = |node: usize| {
                tie(node) != Tie::Nothing
                    && (tie(node - 1) != tie(node) || tie(node + 1) != tie(node))
            };
            for at_knot in nodes.by_knot() {
                let is_required = at_knot.clone().any(|node| {
                    all[point][node]
                        || node == 0
                        || node == last
                        || nodes.0[node].knot == 0
                        || ends_a_tie(node)
                });
                for node in at_knot.filter(|_| is_required) {
                    all[point][node] = true;
                    if let Tie::Point(earlier) = tie(node) {
                        all[earlier][node] = true;
                    }
                }
            }
        }
        all
    }
}

/// The nodes that one point cannot do without. `lent` has its offsets where a tie gives it a knot.
fn knots(nodes: &Axis, needs: &[&Need], is_required: &[bool], lent: &Track) -> Vec<usize> {
    let offset = |node: usize| lent[node].unwrap_or_else(|| needs[node].lacking(Vec2::ZERO, false));
    let is_linear = |from: usize, to: usize| {
        (from + 1..to).filter(|&node| needs[node].tie == Tie::Nothing).all(|node| {
            needs[node].is_met_by(offset(from).lerp(offset(to), nodes.share([from, node, to])))
        })
    };
    let mut used = Vec::new();
    for at_knot in nodes.by_knot() {
        if at_knot.clone().any(|node| is_required[node] || lent[node].is_some())
            || !is_linear(used[used.len() - 1], at_knot.end)
        {
            used.extend(at_knot);
        }
    }
    used
}
