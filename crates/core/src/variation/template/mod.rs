//! One list of segments that can draw the boundary at every location seen so far.
//!
//! Boundaries come in, one for each place. Each edge of one takes a *slot* of the template, in order,
//! and the template gains a slot for an edge that finds none (`alignment`). Out go the template's
//! points at each place (`placement`): they draw that boundary exactly, with the spare slots collapsed
//! or lying along an edge.

mod alignment;
pub mod placement;

use std::collections::BTreeMap;

use kurbo::Point;

use super::boundary::{Edge, Ring, Topology, Tracer, topology};
use super::space::region::{Place, Steps, location};
use super::tolerance::Limits;
use crate::geometry::shape::Degree;

/// How many samples a slot is looked for in.
const NEIGHBOURS: usize = 32;

/// A cycle of slots.
pub struct Contour {
    pub slots: Vec<usize>,
    is_counter: bool,
    pub move_to: u32,
}

/// The boundary at one place, and the slots that its edges have.
pub struct Sample {
    pub place: Place,
    /// The points of the input.
    pub input: Vec<Point>,
    pub topology: Topology,
    /// By slot. Slots that were added later are missing.
    edges: Vec<Option<Edge>>,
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
    by_place: BTreeMap<Place, usize>,
}

impl Template {
    pub fn sample_at(&self, place: &[Steps]) -> Option<usize> {
        self.by_place.get(place).copied()
    }

    /// Makes the template hold this boundary for a place.
    pub fn add(&mut self, place: &[Steps], rings: &[Ring], tracer: &Tracer, limits: &Limits) {
        let (input, topology) = (tracer.input.points.at(&location(place)), topology(rings));
        let mut sample = Sample { place: place.into(), input, topology, edges: Vec::new() };
        self.align(&mut sample, rings, tracer, limits);
        self.by_place.insert(place.into(), self.samples.len());
        self.samples.push(sample);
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

    /// The samples most like `sample`, in that order: the nearest, of the same topology before others.
    fn neighbours(&self, sample: &Sample) -> Vec<&Sample> {
        let rank = |(number, other): (usize, &Sample)| {
            let steps = other.place.iter().zip(&sample.place).map(|(a, b)| a.abs_diff(*b));
            (other.topology != sample.topology, steps.map(u64::from).sum::<u64>(), number)
        };
        let mut ranks = Vec::from_iter(self.samples.iter().enumerate().map(rank));
        if ranks.len() > NEIGHBOURS {
            ranks.select_nth_unstable(NEIGHBOURS);
            ranks.truncate(NEIGHBOURS);
        }
        ranks.sort_unstable();
        ranks.into_iter().map(|(.., number)| &self.samples[number]).collect()
    }

    /// The edge that a slot has in the first of `neighbours` that uses it, or else the one that made
    /// it, and whether that is the very first neighbour.
    fn last_seen<'a>(&'a self, neighbours: &[&'a Sample], slot: usize) -> (&'a Edge, bool) {
        let mut seen = neighbours.iter().enumerate();
        let edge = seen.find_map(|(rank, sample)| Some((sample.edge(slot)?, rank == 0)));
        edge.unwrap_or((&self.makers[slot], false))
    }
}
