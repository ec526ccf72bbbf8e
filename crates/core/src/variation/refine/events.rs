//! Looks closely at the places where the true boundary changes its course.
//!
//! Between two such *events* the boundary moves smoothly, and a result that is right at both ends of a
//! short step is right within it. At an event a corner takes another way, or a crack closes all at once
//! while the point that follows its tip still has to run. That can be wrong inside a step only.

use super::{Attempt, Failures};
use crate::geometry::curve::max;
use crate::variation::error::{Obstacle, VariableError};
use crate::variation::space::path::VariablePath;
use crate::variation::space::region::{Place, Steps, moved};
use crate::variation::truth::Course;

/// A boundary that needs more never comes to rest, and is given up.
const MAX_LOOKS: usize = 20_000;

/// A place that has been inspected, and the course of the boundary there.
pub type Visit = (Place, Course);

impl Attempt<'_, '_> {
    /// Halves each step between two visits that holds an event, for as long as the step is long.
    pub(super) fn failures_at_events(
        &mut self,
        result: &VariablePath,
    ) -> Result<Failures, VariableError> {
        let (mut failures, mut looks) = (Failures::new(), 0);
        for axis in (0..self.ranges.len()).filter(|&axis| self.ranges[axis] != [0; 2]) {
            let mut steps = eventful_steps(&mut self.visits, axis);
            while let Some([from, to]) = steps.pop() {
                if to.0[axis] - from.0[axis] < 2 || !self.is_long_step(result, [&from.0, &to.0]) {
                    continue;
                }
                let place = moved(&from.0, axis, from.0[axis].midpoint(to.0[axis]));
                looks += 1;
                if looks > MAX_LOOKS {
                    return Err(VariableError::at_place(&place, Obstacle::TooManyRegions));
                }
                let flaw = self.visit(result, &place)?;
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

    /// Whether a point of the result goes far, or outruns the input by more than a tip has to spare.
    fn is_long_step(&self, result: &VariablePath, ends: [&Place; 2]) -> bool {
        let longest_way = |path: &VariablePath| {
            let [from, to] = ends.map(|place| path.points_at(place));
            from.iter().zip(&to).map(|(from, to)| (*to - *from).hypot2()).fold(0.0, max).sqrt()
        };
        let way = longest_way(result);
        way > self.limits.blind_way() || way > longest_way(self.input) + self.limits.tip_margin()
    }
}

/// The pairs of visits that are neighbours along an axis, and differ in their course.
fn eventful_steps(visits: &mut [Visit], axis: usize) -> Vec<[Visit; 2]> {
    fn line(place: &Place, axis: usize) -> [&[Steps]; 2] {
        [&place[..axis], &place[axis + 1..]]
    }
    visits
        .sort_unstable_by(|(a, _), (b, _)| (line(a, axis), a[axis]).cmp(&(line(b, axis), b[axis])));
    let is_eventful = |[a, b]: &[&Visit; 2]| a.1 != b.1 && line(&a.0, axis) == line(&b.0, axis);
    let steps = visits.windows(2).map(|pair| [&pair[0], &pair[1]]).filter(is_eventful);
    steps.map(|step| step.map(Visit::clone)).collect()
}
