//! Puts jumps into the grid, until the nodes between any two have the same contours.
//!
//! The jumps cut the space into *blocks*. Where contours join along a line that follows no axis, blocks
//! must reach across it, and their nodes on the wrong side borrow the contours of the other. That holds
//! within the tolerance only near the line, so the blocks form a staircase, with steps as long as it holds.
//!
//! ```text
//!   |  \ |         joined
//!   |   \|___
//!   |    \   |___
//!   | apart `-.__|___
//! ```

use std::collections::BTreeMap;

use foldhash::HashSet;
use smallvec::smallvec;

use super::Attempt;
use crate::geometry::curve::length;
use crate::variation::boundary::{Ring, Topology, topology};
use crate::variation::error::{Obstacle, VariableError};
use crate::variation::fit::knots::{Block, Kind};
use crate::variation::space::region::{Place, Steps, distance, moved};
use crate::variation::space::sampling::grid;

/// A step stops this share short of where borrowing would fail, as a divisor.
const STEP_MARGIN: Steps = 16;

/// That place is found to within this share of the step, as a divisor.
const STEP_PRECISION: u32 = 32;

impl Attempt<'_, '_> {
    pub(super) fn add_switches(&mut self) -> Result<(), VariableError> {
        // A jump cuts few of the blocks that are done. The others stay so.
        let mut unified = HashSet::default();
        'split: loop {
            for block in self.grid.blocks() {
                if !unified.contains(&block) {
                    if !self.unify(&block)? {
                        self.split(&block)?;
                        continue 'split;
                    }
                    unified.insert(block);
                }
            }
            return Ok(());
        }
    }

    /// For an edge that comes or goes at once while the contours stay, as a slit does that closes, or one
    /// that takes over from a flush one.
    pub(super) fn add_jump_at_greatest_change(
        &mut self,
        place: &Place,
        axis: usize,
        ends: [Steps; 2],
    ) -> Result<(), VariableError> {
        let [from, to] = ends.map(|at| moved(place, axis, at));
        let (first, last) = (self.trace(&from)?, self.trace(&to)?);
        let (near, far) = (perimeter(&first), perimeter(&last));
        let is_handover =
            (near - far).abs() < 2.0 * self.limits.tolerance && sources(&first).ne(sources(&last));
        let is_past = |attempt: &mut Self, place: &Place| {
            let here = attempt.trace(place)?;
            Ok(match is_handover {
                true => sources(&here).ne(sources(&first)),
                false => (perimeter(&here) - far).abs() <= (perimeter(&here) - near).abs(),
            })
        };
        let sides = self.bisect([from, to], is_past)?;
        self.add_jump(&sides, axis)
    }

    /// Gives all nodes of a block the same contours, if the tolerance allows.
    fn unify(&mut self, block: &Block) -> Result<bool, VariableError> {
        let mut groups = BTreeMap::<Topology, Vec<Place>>::new();
        for place in grid(block) {
            groups.entry(self.topology_at(&place)?).or_default().push(place);
        }
        let mut groups = Vec::from_iter(groups);
        groups.sort_by_key(|(_, places)| std::cmp::Reverse(places.len()));
        'candidates: for (wanted, lenders) in &groups {
            let others =
                groups.iter().filter(|(other, _)| other != wanted).flat_map(|group| &group.1);
            if others.clone().any(|place| self.nodes[place].cannot_borrow.contains(wanted)) {
                continue;
            }
            // The farthest is the likeliest to fail.
            let nearest =
                |place| lenders.iter().map(|lender| (distance(place, lender), lender)).min();
            let mut others =
                Vec::from_iter(others.filter_map(|place| Some((nearest(place)?, place))));
            others.sort_by(|a, b| b.cmp(a));
            let mut borrowed = Vec::new();
            for ((_, lender), place) in others {
                let origin = self.nodes[lender].lender.clone().unwrap_or_else(|| lender.clone());
                let [_, lender] = self.border([place.clone(), origin], *wanted)?;
                let lent = self.trace(&lender)?;
                let Some(rings) = self.borrowed(place, &lent)? else {
                    self.node(place)?.cannot_borrow.push(*wanted);
                    continue 'candidates;
                };
                borrowed.push((place, lender, rings));
            }
            borrowed.into_iter().for_each(|(place, lender, rings)| self.lend(place, lender, rings));
            return Ok(true);
        }
        Ok(false)
    }

    /// Adds a jump on a line along which the contours change, as far on as suits the lines beside it.
    fn split(&mut self, block: &Block) -> Result<(), VariableError> {
        let (axis, ends) = self.change_in(block);
        let topologies = [self.topology_at(&ends[0])?, self.topology_at(&ends[1])?];
        let [before, after] = self.border([ends[1].clone(), ends[0].clone()], topologies[0])?;
        let mut sides = [after, before];
        if !self.options.switching {
            return Err(VariableError::at_place(&sides[1], Obstacle::NeedsSwitching));
        }
        // How many lines still have each topology on the other side of that place.
        let (mut lines, mut reaching) = (block.clone(), [0; 2]);
        for side in 0..2 {
            lines[axis] = smallvec![sides[1 - side][axis]];
            for place in grid(&lines) {
                reaching[side] += usize::from(self.true_topology(&place)? == topologies[side]);
            }
        }
        if reaching != [0; 2] {
            let side = usize::from(reaching[1] >= reaching[0]);
            let end = if side == 0 { block[axis][block[axis].len() - 1] } else { block[axis][0] };
            if let Some(farther) = self.extend(&sides[side], axis, end)? {
                sides = farther;
            }
        }
        self.add_jump(&sides, axis)
    }

    /// Lends the contours of a place as far towards `end` as they hold. Returns the last place that has
    /// them and the next, unless they hold all the way.
    fn extend(
        &mut self,
        lender: &Place,
        axis: usize,
        end: Steps,
    ) -> Result<Option<[Place; 2]>, VariableError> {
        let lent = self.trace(lender)?;
        let fails =
            |attempt: &mut Self, place: &Place| Ok(attempt.borrowed(place, &lent)?.is_none());
        let far = moved(lender, axis, end);
        if !fails(self, &far)? {
            return Ok(None);
        }
        let is_fine = |[last, next]: &[Place; 2]| {
            distance(last, next) * STEP_PRECISION < distance(lender, last)
        };
        let [mut last, _] = self.bisect_until([lender.clone(), far], fails, is_fine)?;
        last[axis] -= (last[axis] - lender[axis]) / STEP_MARGIN;
        let Some(rings) = self.borrowed(&last, &lent)?.filter(|_| last != *lender) else {
            return Ok(None);
        };
        self.node(&last)?;
        self.lend(&last, lender.clone(), rings);
        let next = moved(&last, axis, last[axis] + (end - lender[axis]).signum());
        Ok(Some([last, next]))
    }

    /// Two neighbouring nodes with other contours, the lower first, on the axis that has the greatest
    /// share of lines with such a pair.
    fn change_in(&self, block: &Block) -> (usize, [Place; 2]) {
        let mut best = (0.0, None);
        for (axis, stops) in block.iter().enumerate() {
            let mut lines = block.clone();
            lines[axis] = smallvec![0];
            let change = |line: Place| {
                let mut pairs =
                    stops.windows(2).map(|pair| [0, 1].map(|end| moved(&line, axis, pair[end])));
                pairs
                    .find(|[a, b]| topology(&self.nodes[a].rings) != topology(&self.nodes[b].rings))
            };
            let changes = Vec::from_iter(grid(&lines).map(change));
            let share = changes.iter().flatten().count() as f64 / changes.len() as f64;
            if share > best.0 {
                best = (share, changes.into_iter().flatten().next().map(|pair| (axis, pair)));
            }
        }
        best.1.expect("the nodes of the block differ")
    }

    /// `sides` are one step apart.
    fn add_jump(&mut self, sides: &[Place; 2], axis: usize) -> Result<(), VariableError> {
        let outer = &sides[usize::from(sides[1][axis].abs() > sides[0][axis].abs())];
        let is_new = self.grid.add(axis, outer[axis], Kind::Jump);
        if !is_new || self.grid.jump_count() > self.budget.jumps || self.is_spent() {
            return Err(VariableError::at_place(outer, Obstacle::TooManySwitches));
        }
        Ok(())
    }

    /// The two places on a straight way between which the true contours come to be the `wanted` ones.
    fn border(&mut self, way: [Place; 2], wanted: Topology) -> Result<[Place; 2], VariableError> {
        self.bisect(way, |attempt, place| Ok(attempt.true_topology(place)? == wanted))
    }

    /// Narrows a way down to one step, over which `is_past` comes to hold.
    fn bisect(
        &mut self,
        way: [Place; 2],
        is_past: impl Fn(&mut Self, &Place) -> Result<bool, VariableError>,
    ) -> Result<[Place; 2], VariableError> {
        self.bisect_until(way, is_past, |_| false)
    }

    fn bisect_until(
        &mut self,
        mut way: [Place; 2],
        is_past: impl Fn(&mut Self, &Place) -> Result<bool, VariableError>,
        is_fine: impl Fn(&[Place; 2]) -> bool,
    ) -> Result<[Place; 2], VariableError> {
        while !is_fine(&way) && way[0].iter().zip(&way[1]).any(|(a, b)| a.abs_diff(*b) > 1) {
            let middle = Place::from_iter(way[0].iter().zip(&way[1]).map(|(a, b)| a.midpoint(*b)));
            let side = usize::from(is_past(self, &middle)?);
            way[side] = middle;
        }
        Ok(way)
    }
}

fn perimeter(rings: &[Ring]) -> f64 {
    rings.iter().flat_map(|ring| &ring.edges).map(|edge| length(edge.end() - edge.start())).sum()
}

/// The input's elements on which each edge starts and ends.
fn sources(rings: &[Ring]) -> impl Iterator<Item = [u32; 2]> {
    rings.iter().flat_map(|ring| &ring.edges).map(|edge| edge.marks.map(|mark| mark.element))
}
