//! The boundary that the result is to have at each node: the true one, or a borrowed one.

use kurbo::BezPath;

use super::Attempt;
use crate::variation::boundary::borrow::borrow;
use crate::variation::boundary::{Ring, Topology, topology};
use crate::variation::drawing::without_collapsed_segments;
use crate::variation::error::VariableError;
use crate::variation::space::region::{Place, Steps};
use crate::variation::template::Template;
use crate::variation::tolerance::Limits;

/// A borrowed boundary leaves room for rounding: it is held to this share of the tolerance.
const BORROWED_TOLERANCE: f64 = 0.95;

pub struct Node {
    pub rings: Vec<Ring>,
    /// The place whose contours it has, if not its own.
    pub lender: Option<Place>,
    pub cannot_borrow: Vec<Topology>,
}

impl Attempt<'_, '_> {
    pub(super) fn trace(&mut self, place: &[Steps]) -> Result<Vec<Ring>, VariableError> {
        self.inspector.work += self.input.path.elements().len();
        let rings = self.tracer.simplified(&self.input.points_at(place), &self.limits);
        rings.map_err(|error| VariableError::at_place(place, error))
    }

    /// Of the true boundary, even at a node that borrows.
    pub(super) fn true_topology(&mut self, place: &Place) -> Result<Topology, VariableError> {
        if let Some(known) = self.topologies.get(place) {
            return Ok(*known);
        }
        self.inspector.work += self.input.path.elements().len();
        let topology = self.tracer.topology(&self.input.points_at(place), &self.limits);
        let topology = topology.map_err(|error| VariableError::at_place(place, error))?;
        self.topologies.insert(place.clone(), topology);
        Ok(topology)
    }

    pub(super) fn node(&mut self, place: &Place) -> Result<&mut Node, VariableError> {
        if !self.nodes.contains_key(place) {
            let node = Node { rings: self.trace(place)?, lender: None, cannot_borrow: Vec::new() };
            self.topologies.insert(place.clone(), topology(&node.rings));
            self.nodes.insert(place.clone(), node);
        }
        Ok(self.nodes.get_mut(place).expect("it was just entered"))
    }

    pub(super) fn topology_at(&mut self, place: &Place) -> Result<Topology, VariableError> {
        Ok(topology(&self.node(place)?.rings))
    }

    /// The boundary at a place with the `lent` contours, if it is clean and true enough.
    pub(super) fn borrowed(
        &mut self,
        place: &Place,
        lent: &[Ring],
    ) -> Result<Option<Vec<Ring>>, VariableError> {
        let own = self.trace(place)?;
        if topology(lent) == topology(&own) {
            return Ok(Some(own));
        }
        let rings = borrow(lent, &own, &self.input.points_at(place), self.tracer, &self.limits);
        let mut path = BezPath::new();
        for ring in &rings {
            path.move_to(ring.edges[0].start());
            path.extend(ring.edges.iter().map(|edge| edge.segment.element()));
            path.close_path();
        }
        let limits =
            Limits { tolerance: BORROWED_TOLERANCE * self.limits.tolerance, ..self.limits };
        let holds = self.inspector.accepts_loan(&without_collapsed_segments(path), place, &limits);
        Ok(holds.map_err(|error| VariableError::at_place(place, error))?.then_some(rings))
    }

    pub(super) fn lend(&mut self, place: &Place, lender: Place, rings: Vec<Ring>) {
        let node = self.nodes.get_mut(place).expect("only a node borrows");
        (node.rings, node.lender) = (rings, Some(lender));
        self.template.forget(place);
        self.repairs.moved.retain(|(at, _), _| at != place);
    }

    /// The first samples lie far apart, so two flush edges can get a slot each, in an order in which
    /// neither can hand over to the other. Aligned from node to node of a finer grid, they share one.
    pub(super) fn align_anew(&mut self) {
        self.template = Template::default();
        self.repairs.moved.clear();
    }

    /// Makes the template hold the boundary at a place.
    pub(super) fn sample(&mut self, place: &Place) -> Result<(), VariableError> {
        if self.template.sample_at(place).is_none() {
            self.node(place)?;
            self.template.add(place, &self.nodes[place].rings, self.tracer, &self.limits);
        }
        Ok(())
    }

    /// Outwards from the default, so that each is aligned with a neighbour.
    pub(super) fn sample_nodes(&mut self) -> Result<(), VariableError> {
        let mut places = self.grid.places();
        places.sort_by_key(|place| place.iter().map(|at| at.abs()).sum::<Steps>());
        places.extend(self.input.regions().map(|region| region.peak(self.ranges)));
        places.iter().try_for_each(|place| self.sample(place))
    }
}
