//! Stage 7: keep the edges with ink on exactly one side, and trace them into loops.

use kurbo::Point;

use super::spokes::{Spoke, stars};
use super::step::Step;
use crate::arrange::arrangement::Arrangement;
use crate::arrange::bundles::Bundle;
use crate::geometry::fill::{Fill, Winding};

const NONE: u32 = u32::MAX;

/// The boundary of the ink as closed walks that pass no vertex twice.
#[derive(Default)]
pub struct Loops {
    /// The steps of all loops, one loop after the other.
    steps: Vec<Step>,
    /// Where each loop ends in `steps`.
    ends: Vec<usize>,
    /// For each vertex, how many kept steps leave it.
    pub departures: Vec<u32>,
    kept: Vec<Step>,
    /// For each kept step, the one that follows it.
    next: Vec<u32>,
    arrivals: Vec<u32>,
    /// For each vertex, a step that leaves it; later, its place in `walk`.
    marks: Vec<u32>,
    walk: Vec<Step>,
}

impl Loops {
    /// Ink ends up on the left if `sign` is 1, and on the right if it is -1. Fails at a vertex with
    /// more steps in than out.
    pub fn trace(
        &mut self,
        arrangement: &Arrangement,
        fill: Fill,
        sign: Winding,
    ) -> Result<(), Point> {
        self.keep_boundary(arrangement, fill, sign)?;
        self.link(arrangement, sign);
        self.walk_all(arrangement);
        Ok(())
    }

    /// Walks every bundle both ways, each time with one face of the graph on the left.
    pub fn trace_faces(&mut self, arrangement: &Arrangement) {
        self.kept.clear();
        for (bundle, &Bundle { vertices: [from, to], .. }) in (0..).zip(&arrangement.bundles.all) {
            let step = Step { bundle, from, to, backward: false };
            self.kept.extend([step, step.reversed()]);
        }
        self.next.resize(self.kept.len(), NONE);
        let spoke = |(index, &step)| Spoke::leaving(arrangement, step, index);
        let mut spokes: Vec<_> = (0..).zip(&self.kept).map(spoke).collect();
        for star in stars(&mut spokes) {
            for (index, spoke) in star.iter().enumerate() {
                let arrival = star[(index + 1) % star.len()].label ^ 1;
                self.next[arrival as usize] = spoke.label;
            }
        }
        self.walk_all(arrangement);
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Step]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.steps[start..end])
    }

    fn walk_all(&mut self, arrangement: &Arrangement) {
        self.steps.clear();
        self.ends.clear();
        self.marks.clear();
        self.marks.resize(arrangement.graph.vertex_count, NONE);
        for first in 0..self.kept.len() as u32 {
            self.walk_from(first);
        }
    }

    fn keep_boundary(
        &mut self,
        arrangement: &Arrangement,
        fill: Fill,
        sign: Winding,
    ) -> Result<(), Point> {
        let pieces = &arrangement.pieces;
        self.kept.clear();
        for counts in [&mut self.departures, &mut self.arrivals, &mut self.marks] {
            counts.clear();
            counts.resize(arrangement.graph.vertex_count, 0);
        }
        let place = |bundle: u32| {
            let members = arrangement.members(&arrangement.bundles.all[bundle as usize]);
            arrangement.edge(members[0]).point(pieces, 0)
        };
        for (index, bundle) in (0..).zip(&arrangement.bundles.all) {
            let mut flow = 0;
            for edge in arrangement.members(bundle).iter().map(|&edge| arrangement.edge(edge)) {
                let ink = |winding| Winding::from(fill.is_ink(winding));
                let own = ink(edge.left(pieces)) - ink(edge.right);
                flow += if edge.vertices == bundle.vertices { own } else { -own };
            }
            let [from, to] = match (flow * sign, bundle.vertices) {
                (0, _) => continue,
                (1, ends) => ends,
                (-1, [from, to]) => [to, from],
                _ => return Err(place(index)),
            };
            self.departures[from as usize] += 1;
            self.arrivals[to as usize] += 1;
            self.marks[from as usize] = self.kept.len() as u32;
            self.kept.push(Step { bundle: index, from, to, backward: flow * sign < 0 });
        }
        let unbalanced =
            |vertex: u32| self.arrivals[vertex as usize] != self.departures[vertex as usize];
        match self.kept.iter().find(|step| unbalanced(step.from) || unbalanced(step.to)) {
            Some(step) => Err(place(step.bundle)),
            None => Ok(()),
        }
    }

    /// Where ink touches itself, each arrival leaves along the other side of its own wedge of ink.
    fn link(&mut self, arrangement: &Arrangement, sign: Winding) {
        self.next.clear();
        self.next.extend(self.kept.iter().map(|step| self.marks[step.to as usize]));
        let mut spokes = Vec::new();
        for (index, step) in (0..).zip(&self.kept) {
            if self.departures[step.from as usize] > 1 {
                spokes.push(Spoke::leaving(arrangement, *step, index));
            }
            if self.departures[step.to as usize] > 1 {
                spokes.push(Spoke::leaving(arrangement, step.reversed(), !index));
            }
        }
        let arrives = |spoke: &Spoke| spoke.label >= self.kept.len() as u32;
        for star in stars(&mut spokes) {
            if sign > 0 {
                star.reverse();
            }
            // Matching like brackets pairs everything up even if the order is a little off.
            let (mut waiting, mut spare) = (Vec::new(), Vec::new());
            for spoke in star.iter() {
                if arrives(spoke) {
                    waiting.push(!spoke.label);
                } else if let Some(arrival) = waiting.pop() {
                    self.next[arrival as usize] = spoke.label;
                } else {
                    spare.push(spoke.label);
                }
            }
            for (arrival, departure) in waiting.into_iter().rev().zip(spare) {
                self.next[arrival as usize] = departure;
            }
        }
    }

    /// A loop is cut off whenever the walk comes back to a vertex, so a counter that touches its
    /// outer contour stays a contour of its own.
    fn walk_from(&mut self, mut current: u32) {
        while self.next[current as usize] != NONE {
            let step = self.kept[current as usize];
            current = std::mem::replace(&mut self.next[current as usize], NONE);
            self.marks[step.from as usize] = self.walk.len() as u32;
            self.walk.push(step);
            let since = self.marks[step.to as usize];
            if since != NONE {
                for step in self.walk.drain(since as usize..) {
                    self.marks[step.from as usize] = NONE;
                    self.steps.push(step);
                }
                self.ends.push(self.steps.len());
            }
        }
        debug_assert!(self.walk.is_empty(), "a balanced walk ends where it began");
    }
}
