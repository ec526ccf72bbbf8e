//! Finds the exact places at which the boundary changes all at once, and lets the points jump there.

use super::Attempt;
use crate::geometry::curve::length;
use crate::variation::boundary::{Ring, topology};
use crate::variation::error::{Obstacle, VariableError};
use crate::variation::space::region::{Place, Steps, location};

const MAX_SWITCHES: usize = 24;

impl Attempt<'_, '_> {
    /// Puts a jump between any two neighbouring nodes whose contours differ.
    pub(super) fn add_switches(&mut self) -> Result<(), VariableError> {
        while let Some((inner, axis, outer)) = self.unswitched_change() {
            let known = self.sample(&inner)?;
            let before = self.template.samples[known].topology;
            let place =
                self.first_change(&inner, axis, outer, |rings| topology(rings) != before)?;
            if !self.options.switching {
                return Err(VariableError::at_place(&place, Obstacle::NeedsSwitching));
            }
            self.add_jump(&place, axis)?;
        }
        Ok(())
    }

    /// For an edge that comes or goes at once while the contours stay, as a slit does that closes.
    pub(super) fn add_jump_at_greatest_change(
        &mut self,
        place: &Place,
        axis: usize,
        [below, above]: [Steps; 2],
    ) -> Result<(), VariableError> {
        let [inner, outer] = if below < 0 { [above, below] } else { [below, above] };
        let mut place = place.clone();
        place[axis] = outer;
        let far = perimeter(&self.rings(&place)?);
        place[axis] = inner;
        let near = perimeter(&self.rings(&place)?);
        let is_past =
            |rings: &[Ring]| (perimeter(rings) - far).abs() <= (perimeter(rings) - near).abs();
        let place = self.first_change(&place, axis, outer, is_past)?;
        self.add_jump(&place, axis)
    }

    fn add_jump(&mut self, place: &Place, axis: usize) -> Result<(), VariableError> {
        let is_new = self.grid.add(axis, place[axis], true);
        if !is_new || self.grid.jump_count() > MAX_SWITCHES || self.grid.size() > super::MAX_NODES {
            return Err(VariableError::at_place(place, Obstacle::TooManySwitches));
        }
        self.sample_nodes()
    }

    /// A node, an axis and the coordinate of the next node outwards, which has other contours.
    fn unswitched_change(&self) -> Option<(Place, usize, Steps)> {
        let topology =
            |place: &Place| Some(self.template.samples[self.template.sample_at(place)?].topology);
        let (stops, places) = (self.grid.stops(), self.grid.places());
        let mut changes = Vec::new();
        for place in &places {
            for (axis, stops) in stops.iter().enumerate() {
                let Some(&above) = stops.iter().find(|&&stop| stop > place[axis]) else { continue };
                let mut next = place.clone();
                next[axis] = above;
                if topology(place) != topology(&next)
                    && !self.grid.jumps_between(axis, [place[axis], above])
                {
                    let (inner, outer) =
                        if above > 0 { (place.clone(), above) } else { (next, place[axis]) };
                    changes.push((inner, axis, outer));
                }
            }
        }
        changes.into_iter().next()
    }

    /// The first place on the way from `inner` out to `outer` whose boundary `has_changed`.
    fn first_change(
        &mut self,
        inner: &Place,
        axis: usize,
        mut outer: Steps,
        has_changed: impl Fn(&[Ring]) -> bool,
    ) -> Result<Place, VariableError> {
        let (mut place, mut inner) = (inner.clone(), inner[axis]);
        while inner.abs_diff(outer) > 1 {
            place[axis] = inner.midpoint(outer);
            *if has_changed(&self.rings(&place)?) { &mut outer } else { &mut inner } = place[axis];
        }
        place[axis] = outer;
        Ok(place)
    }

    fn rings(&mut self, place: &[Steps]) -> Result<Vec<Ring>, VariableError> {
        let rings = self.tracer.simplified(&self.input.points.at(&location(place)), &self.limits);
        rings.map_err(|error| VariableError::at_place(place, error))
    }
}

fn perimeter(rings: &[Ring]) -> f64 {
    rings.iter().flat_map(|ring| &ring.edges).map(|edge| length(edge.end() - edge.start())).sum()
}
