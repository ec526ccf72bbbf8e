//! Which contours are counters, judged by how they nest.
//!
//! Contours are judged from the largest down. One that lies in the ink of those before it is a
//! counter. Any other is ink, and so is each of its loops, whichever way it runs. The exception
//! is an 8 drawn as the two edges of one stroke, where each contour's small loop is the other's counter.

use std::collections::{BTreeMap, BTreeSet};

use super::arrangement::Arrangement;
use super::cells::{Cell, Cells};
use crate::geometry::fill::{Fill, Winding};
use crate::geometry::shape::Shape;
use crate::geometry::tolerance::{COUNTER_INSIDE, SMALLEST_COUNTER, WHOLE_AREA};
use crate::{Correction, Error, FillRule};

/// The loop at a corner is two edges drawn too far, and a line between their ends.
const SEGMENTS_PER_CORNER_LOOP: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Undecided,
    Ink,
    /// Ink, but what it winds against its main direction is a counter.
    InkAndCounter,
    Counter,
}

#[derive(Clone)]
struct Ring {
    /// The cells that it winds, each with its winding.
    cells: Vec<(usize, Winding)>,
    size: f64,
    /// The way most of its area is wound.
    sign: Winding,
    part: Part,
}

pub struct Nesting {
    pub cells: Cells,
    rings: Vec<Ring>,
}

/// In the order of the contours. Empty if the corrections would leave the fill as it is.
pub fn corrections(arrangement: &Arrangement, shape: &Shape) -> Result<Vec<Correction>, Error> {
    let nesting = Nesting::of(arrangement)?;
    let cells = &nesting.cells.all;
    if cells.iter().all(|cell| (cell.winding() == 0) == (nesting.corrected(cell) == 0)) {
        return Ok(Vec::new());
    }
    let outer = if arrangement.signed_ink(Fill::Rule(FillRule::NonZero)) < 0.0 { -1 } else { 1 };
    let correction = |(ring, contour): (&Ring, u32)| {
        let cancels = |&(cell, winding): &(usize, Winding)| {
            winding * ring.sign < 0 && cells[cell].cover.len() > 1
        };
        Correction {
            contour: shape.contours[contour as usize].move_to as usize,
            reverse: !ring.cells.is_empty() && (ring.sign == outer) == (ring.part == Part::Counter),
            untwist: ring.part == Part::Ink && ring.cells.iter().any(cancels),
        }
    };
    let contours = arrangement.pieces.rings.iter().map(|ring| ring.contour);
    let mut corrections: Vec<_> = nesting.rings.iter().zip(contours).map(correction).collect();
    corrections.retain(|correction| correction.reverse || correction.untwist);
    corrections.sort_by_key(|correction| correction.contour);
    Ok(corrections)
}

#[derive(Default)]
struct Loops {
    edges: BTreeSet<u32>,
    /// Each with whether it is straight.
    segments: BTreeMap<u32, bool>,
}

impl Loops {
    fn are_at_corners(&self) -> bool {
        let is_last = |&edge: &&u32| !self.edges.contains(&(edge + 1));
        let count = self.edges.iter().filter(is_last).count();
        let lines = self.segments.values().filter(|&&straight| straight).count();
        lines >= count && self.segments.len() <= SEGMENTS_PER_CORNER_LOOP * count
    }
}

impl Nesting {
    pub fn of(arrangement: &Arrangement) -> Result<Self, Error> {
        let cells = Cells::of(arrangement)?;
        let blank = Ring { cells: Vec::new(), size: 0.0, sign: 1, part: Part::Undecided };
        let mut rings = vec![blank; arrangement.pieces.rings.len()];
        for (index, cell) in cells.all.iter().enumerate() {
            for &(ring, winding) in &cell.cover {
                let ring = &mut rings[ring as usize];
                ring.cells.push((index, winding));
                ring.size += cell.area;
            }
        }
        for ring in &mut rings {
            let signed = |&(cell, winding): &(usize, Winding)| {
                cells.all[cell].area * winding.signum() as f64
            };
            ring.sign = if ring.cells.iter().map(signed).sum::<f64>() < 0.0 { -1 } else { 1 };
        }
        let ring_of = |piece| arrangement.pieces.get(piece).ring as usize;
        let pairs = arrangement.contacts.all.iter().map(|contact| contact.pieces.map(ring_of));
        let meeting: BTreeSet<_> = pairs.filter(|[a, b]| a != b).flatten().collect();
        let mut order: Vec<usize> = (0..rings.len()).collect();
        order.sort_by(|&a, &b| rings[b].size.total_cmp(&rings[a].size));
        let mut nesting = Self { cells, rings };
        for index in order {
            let is_counter = nesting.is_counter(index, &meeting);
            nesting.rings[index].part = if is_counter { Part::Counter } else { Part::Ink };
        }
        for (index, loops) in nesting.loops(arrangement) {
            if nesting.rings[index].part == Part::Ink && nesting.loops_are_counters(index, &loops) {
                nesting.rings[index].part = Part::InkAndCounter;
            }
        }
        Ok(nesting)
    }

    /// For each ring that has any, the edges around what it winds against its main direction.
    fn loops(&self, arrangement: &Arrangement) -> BTreeMap<usize, Loops> {
        let pieces = &arrangement.pieces;
        let mut all = BTreeMap::<usize, Loops>::new();
        for (bundle, sides) in arrangement.bundles.all.iter().zip(&self.cells.sides) {
            for &number in arrangement.members(bundle) {
                let edge = arrangement.edge(number);
                let ring = pieces.get(edge.pieces[0]).ring;
                let sign = self.rings[ring as usize].sign;
                if sides.iter().any(|&cell| self.cells.all[cell].winding_of(ring) * sign < 0) {
                    let loops = all.entry(ring as usize).or_default();
                    loops.edges.insert(number);
                    loops.segments.extend((0..=edge.joints).map(|index| {
                        let piece = pieces.get(edge.stretch(pieces, index).0);
                        (piece.segment, piece.straight)
                    }));
                }
            }
        }
        all
    }

    fn loops_are_counters(&self, index: usize, loops: &Loops) -> bool {
        let ring = &self.rings[index];
        let is_other_ink = |&(other, winding): &(u32, Winding)| {
            let outer = &self.rings[other as usize];
            other as usize != index && outer.part != Part::Counter && winding * outer.sign > 0
        };
        let (mut whole, mut inside) = (0.0, 0.0);
        for &(cell, _) in ring.cells.iter().filter(|(_, winding)| winding * ring.sign < 0) {
            let cell = &self.cells.all[cell];
            whole += cell.area;
            inside += if cell.cover.iter().any(is_other_ink) { cell.area } else { 0.0 };
        }
        inside >= COUNTER_INSIDE * whole
            && whole >= SMALLEST_COUNTER * ring.size
            && !loops.are_at_corners()
    }

    fn is_counter(&self, index: usize, meeting: &BTreeSet<usize>) -> bool {
        let ring = &self.rings[index];
        // Its area, and how much of that lies in larger outer contours, in any, and in their ink.
        let (mut whole, mut held, mut inside, mut inked) = (0.0, 0.0, 0.0, 0.0);
        let mut holders = BTreeMap::<(usize, Winding), f64>::new();
        for &(cell, _) in ring.cells.iter().filter(|(_, winding)| winding * ring.sign > 0) {
            let cell = &self.cells.all[cell];
            let (mut is_held, mut helpers) = (false, 0);
            for &(number, winding) in &cell.cover {
                let other = &self.rings[number as usize];
                if other.part == Part::Ink {
                    *holders.entry((number as usize, winding.signum())).or_default() += cell.area;
                    is_held = true;
                }
                // A thin stem may close a counter that is larger than itself.
                helpers += Winding::from(other.part == Part::Undecided && other.sign != ring.sign);
            }
            let area_if = |condition: bool| if condition { cell.area } else { 0.0 };
            whole += cell.area;
            held += area_if(is_held);
            inside += area_if(is_held || helpers > 0);
            inked += area_if(self.corrected(cell) + helpers > 0);
        }
        let closest = holders.into_iter().max_by(|&((a, _), of_a), &((b, _), of_b)| {
            of_a.total_cmp(&of_b).then(self.rings[b].size.total_cmp(&self.rings[a].size))
        });
        let Some(((holder, sign), share)) = closest else { return false };
        if sign == ring.sign {
            // A duplicate, the bar across a counter and a buried speck are all meant as ink.
            share.min(inked) >= WHOLE_AREA * whole
                && !meeting.contains(&index)
                && whole >= SMALLEST_COUNTER * self.rings[holder].size
        } else {
            inside >= COUNTER_INSIDE * whole && held.min(inked) > whole / 2.0
        }
    }

    /// The winding of a cell once the contours that are decided run as they should.
    pub fn corrected(&self, cell: &Cell) -> Winding {
        let share = |&(ring, winding): &(u32, Winding)| {
            let ring = &self.rings[ring as usize];
            match ring.part {
                Part::Undecided => 0,
                Part::Ink => winding.abs(),
                Part::InkAndCounter => winding * ring.sign,
                Part::Counter => -winding * ring.sign,
            }
        };
        cell.cover.iter().map(share).sum()
    }
}
