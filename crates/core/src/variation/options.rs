//! The design space of a variable outline, and what its result may cost.

use std::ops::RangeInclusive;

use super::error::{Obstacle, VariableError};
use super::space::region::{END, Region, Steps, steps};
use super::tolerance::{DEFAULT_TOLERANCE, LEAST_TOLERANCE};
use crate::{Direction, FillRule, MAX_COORDINATE};

/// Settings for [`remove_variable_overlaps`](crate::remove_variable_overlaps).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VariableOptions {
    /// The normalized coordinates that users can reach on each axis.
    pub ranges: Vec<RangeInclusive<f64>>,
    /// The widest strip of fill that may change: 2 units by default, and at least
    /// [`LEAST_TOLERANCE`](Self::LEAST_TOLERANCE).
    pub tolerance: f64,
    /// Whether points may jump to another arrangement, at one location, where contours join or part.
    /// The shape does not jump. On by default.
    pub switching: bool,
    /// As in [`Options`](crate::Options). An implied point is the midpoint at every location.
    pub implied_points: bool,
    /// Whether new regions are to come from a small family that all glyphs share. Some deltas are then
    /// 16.16 fractions. That suits CFF2, where all glyphs keep their regions in one small store.
    pub few_regions: bool,
    /// How the input is read.
    pub fill_rule: FillRule,
    /// The way the result runs.
    pub direction: Direction,
}

impl VariableOptions {
    /// The finest tolerance that whole-numbered deltas can keep.
    pub const LEAST_TOLERANCE: f64 = LEAST_TOLERANCE;

    /// For a design space whose axes have these [`ranges`](Self::ranges).
    pub fn new(ranges: impl IntoIterator<Item = RangeInclusive<f64>>) -> Self {
        Self {
            ranges: ranges.into_iter().collect(),
            tolerance: DEFAULT_TOLERANCE,
            switching: true,
            implied_points: false,
            few_regions: false,
            fill_rule: FillRule::NonZero,
            direction: Direction::Keep,
        }
    }

    pub(super) fn validate(&self) -> Result<(), VariableError> {
        let usable = (LEAST_TOLERANCE..=MAX_COORDINATE).contains(&self.tolerance)
            && self.ranges.iter().all(|range| range.contains(&0.0));
        if usable { Ok(()) } else { Err(VariableError::at(&[], Obstacle::BadOptions)) }
    }

    /// The ranges, without the sides of an axis on which none of the regions lies.
    pub(super) fn ranges_of<'a>(
        &self,
        regions: impl Iterator<Item = &'a Region>,
    ) -> Vec<[Steps; 2]> {
        let mut used = vec![[0; 2]; self.ranges.len()];
        for span in regions.flat_map(|region| &region.spans) {
            if let Some(range) = self.ranges.get(span.axis) {
                let end = if span.peak > 0 { range.end() } else { range.start() };
                used[span.axis][usize::from(span.peak > 0)] = steps(*end).clamp(-END, END);
            }
        }
        used
    }
}
