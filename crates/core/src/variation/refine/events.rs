//! Looks closely at the places where the true boundary changes its course.
//!
//! Between two such *events* the boundary moves smoothly, and a result that is right on either side of a
//! short step is right within it. At an event a crack can close all at once. A point of the result that
//! follows its tip then has to run, and is wrong for a part of the step, however right at its ends.

use kurbo::Point;

use super::{Attempt, Failures};
use crate::geometry::curve::max;
use crate::variation::error::VariableError;
use crate::variation::space::path::VariablePath;
use crate::variation::space::region::{Place, moved};
use crate::variation::truth::Course;

/// A place that has been inspected, and the course of the boundary there.
pub type Visit = (Place, Course);

impl Attempt<'_, '_> {
    /// Halves each step between two visits that holds an event, for as long as a point runs in it.
    pub(super) fn failures_at_events(
        &mut self,
        result: &VariablePath,
        visits: &mut [Visit],
    ) -> Result<Failures, VariableError> {
        let mut failures = Failures::new();
        for axis in (0..self.ranges.len()).filter(|&axis| self.ranges[axis] != [0; 2]) {
            let mut steps = eventful_steps(visits, axis);
            while let Some([from, to]) = steps.pop() {
                if to.0[axis] - from.0[axis] < 2 || !self.outruns_input(result, [&from.0, &to.0]) {
                    continue;
                }
                let place = moved(&from.0, axis, from.0[axis].midpoint(to.0[axis]));
                let flaw = self.inspector.flaw(result, &place, &self.limits)?;
                if flaw.fails() {
                    failures.push((place, flaw));
                    continue;
                }
                let middle = (place, flaw.course);
                let halves = [[from, middle.clone()], [middle, to]];
                steps.extend(halves.into_iter().filter(|[from, to]| from.1 != to.1));
            }
        }
        Ok(failures)
    }

    /// Whether a point of the result goes farther than any of the input, by more than its tip has to spare.
    fn outruns_input(&self, result: &VariablePath, ends: [&Place; 2]) -> bool {
        let longest_way = |path: &VariablePath| {
            let [from, to] = ends.map(|place| path.points_at(place));
            let ways = from.iter().zip(&to).map(|(from, to): (&Point, _)| (*to - *from).hypot2());
            ways.fold(0.0, max).sqrt()
        };
        longest_way(result) > longest_way(self.input) + self.limits.tip_margin()
    }
}

/// The pairs of visits that are neighbours along an axis, and differ in their course.
fn eventful_steps(visits: &mut [Visit], axis: usize) -> Vec<[Visit; 2]> {
    fn line(place: &Place, axis: usize) -> [&[i32]; 2] {
        [&place[..axis], &place[axis + 1..]]
    }
    visits
        .sort_unstable_by(|(a, _), (b, _)| (line(a, axis), a[axis]).cmp(&(line(b, axis), b[axis])));
    let is_eventful = |[a, b]: &[&Visit; 2]| a.1 != b.1 && line(&a.0, axis) == line(&b.0, axis);
    let steps = visits.windows(2).map(|pair| [&pair[0], &pair[1]]).filter(is_eventful);
    steps.map(|step| step.map(Visit::clone)).collect()
}
