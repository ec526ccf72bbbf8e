//! One list of segments that can draw the boundary at every location seen so far.
//!
//! Boundaries come in, one for each place. Each edge of one takes a *slot* of the template, in order,
//! and the template gains a slot for an edge that finds none (`alignment`, `matching`). Out go the
//! template's points at each place (`shares`, `placement`): they draw that boundary exactly, with the
//! spare slots collapsed or lying along an edge.

mod alignment;
mod matching;
mod neighbours;
pub mod placement;
mod shares;

use foldhash::HashMap;
use kurbo::Point;

use self::neighbours::Neighbours;
use self::shares::Share;
use super::boundary::{Edge, Ring, Tracer, topology};
use super::space::region::{Place, Steps};
use super::tolerance::Limits;
use crate::geometry::shape::Degree;

/// A cycle of slots.
pub struct Contour {
    pub slots: Vec<usize>,
    is_counter: bool,
    pub move_to: u32,
}

/// The boundary at one place, and the slots that its edges have.
pub struct Sample {
    /// The points of the input.
    pub input: Vec<Point>,
    /// By slot. Slots that were added later are missing.
    edges: Vec<Option<Edge>>,
    /// What each slot draws: nothing in a contour that is spare.
    shares: Vec<Option<Share>>,
    /// By slot, whether its share is up to date. Slots that were added later are missing.
    is_settled: Vec<bool>,
}

impl Sample {
    fn edge(&self, slot: usize) -> Option<&Edge> {
        self.edges.get(slot)?.as_ref()
    }
}

#[derive(Default)]
pub struct Template {
    /// In the order of the input contours that they continue.
    pub contours: Vec<Contour>,
    /// By slot.
    pub degrees: Vec<Degree>,
    /// For each slot, the edge that it was made for.
    makers: Vec<Edge>,
    pub samples: Vec<Sample>,
    neighbours: Neighbours,
    by_place: HashMap<Place, usize>,
}

impl Template {
    pub fn sample_at(&self, place: &[Steps]) -> Option<usize> {
        self.by_place.get(place).copied()
    }

    /// Makes the template hold this boundary for a place.
    pub fn add(&mut self, place: &[Steps], rings: &[Ring], tracer: &Tracer, limits: &Limits) {
        let mut displaced = Vec::new();
        self.neighbours.add(place, topology(rings), |other| displaced.push(other));
        let input = tracer.input.points_at(place);
        let edges = self.align(&input, rings, tracer, limits);
        self.by_place.insert(place.into(), self.samples.len());
        self.samples.push(Sample { input, edges, shares: Vec::new(), is_settled: Vec::new() });
        displaced.into_iter().for_each(|other| self.unsettle_by_latest(other));
    }

    /// A spare slot of a sample is placed anew once the latest sample is the one that foretells it.
    fn unsettle_by_latest(&mut self, number: usize) {
        let latest = self.samples.len() - 1;
        for slot in 0..self.samples[number].is_settled.len() {
            let uses = |sample: usize| self.samples[sample].edge(slot).is_some();
            if !uses(number)
                && uses(latest)
                && self.neighbours.of(number).find(|&other| uses(other)) == Some(latest)
            {
                self.samples[number].is_settled[slot] = false;
            }
        }
    }

    /// Lets a place get another boundary. The template goes on holding the one that it had.
    pub fn forget(&mut self, place: &[Steps]) {
        self.by_place.remove(place);
    }

    fn new_slot(&mut self, edge: &Edge) -> usize {
        self.degrees.push(edge.segment.degree);
        self.makers.push(*edge);
        self.degrees.len() - 1
    }

    fn new_contour(&mut self, ring: &Ring) -> Contour {
        let slots = ring.edges.iter().map(|edge| self.new_slot(edge)).collect();
        Contour { slots, is_counter: ring.is_counter, move_to: ring.move_to }
    }

    /// The edge that a slot has in the first neighbour of a sample that uses it, or else the one that
    /// made it, and whether that is the very first neighbour.
    fn last_seen(&self, sample: usize, slot: usize) -> (&Edge, bool) {
        let mut seen = self.neighbours.of(sample).enumerate();
        let edge =
            seen.find_map(|(rank, other)| Some((self.samples[other].edge(slot)?, rank == 0)));
        edge.unwrap_or((&self.makers[slot], false))
    }
}
