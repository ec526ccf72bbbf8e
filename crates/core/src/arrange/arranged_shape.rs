//! An outline together with the latest pass over it.

use kurbo::PathEl;

use super::arrangement::Arrangement;
use crate::Error;
use crate::geometry::fill::{FIRST, SECOND};
use crate::geometry::shape::{OpenContours, Shape};
use crate::geometry::tolerance::{Scale, Tolerance, Units};

#[derive(Default)]
pub struct ArrangedShape {
    pub shape: Shape,
    pub scale: Scale,
    pub arrangement: Arrangement,
}

impl ArrangedShape {
    /// Later paths are the second operand.
    pub fn read(
        &mut self,
        paths: &[&[PathEl]],
        open: OpenContours,
        units: Units,
    ) -> Result<(), Error> {
        self.shape.clear();
        let mut offset = 0;
        for (index, path) in paths.iter().enumerate() {
            self.shape.read(path, offset, if index == 0 { FIRST } else { SECOND }, open)?;
            offset += path.len();
        }
        self.scale = self.shape.scale(units);
        Ok(())
    }

    pub fn arrange_for_check(&mut self) -> Result<(), Error> {
        self.arrangement.build(&self.shape, self.scale, Tolerance::check(self.scale))
    }

    pub fn arrange_for_removal(&mut self) -> Result<(), Error> {
        self.arrange_with_snap(self.scale.repair_snap())
    }

    pub fn arrange_with_snap(&mut self, snap: f64) -> Result<(), Error> {
        self.arrangement.build(&self.shape, self.scale, Tolerance::repair(self.scale, snap))
    }

    /// The graph without windings, which open contours do not have.
    pub fn connect(&mut self, tolerance: Tolerance) -> Result<(), Error> {
        self.arrangement.index(&self.shape, self.scale, tolerance);
        self.arrangement.connect()
    }
}
