//! The grid on which a changed glyph is stored.

use crate::model::glyph_set::Conventions;
use crate::model::outline::{Contour, Point};

#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub step: f64,
    /// The glyph's own points are rounded too, not just the new ones.
    pub rounds_all: bool,
    /// The points that components bring are rounded, even if the glyph's own are not.
    pub rounds_components: bool,
    holds_integers: bool,
}

impl Grid {
    pub fn new(requested: Option<f64>, conventions: &Conventions) -> Self {
        let step = conventions.grid_for(requested);
        Self {
            step,
            holds_integers: step.recip().fract() == 0.0,
            rounds_all: requested.is_some() || conventions.integers_only,
            rounds_components: conventions.rounds_components,
        }
    }

    /// The grid for a glyph with these contours. If they lie on it already, rounding everything
    /// moves none of their points, and settles the points that components bring.
    pub fn for_contours(self, own: &[Contour]) -> Self {
        let on_grid = |contour: &Contour| contour.points.iter().all(|&point| self.holds(point));
        let rounds_all = self.rounds_all || own.iter().filter(|c| c.fills()).all(on_grid);
        Self { rounds_all, ..self }
    }

    pub fn holds(self, point: Point) -> bool {
        // On the oldest x86-64, `floor` is a call, and this runs for every point of a font.
        let is_whole = |value: f64| f64::from(value as i32) == value;
        (self.holds_integers && is_whole(point.x) & is_whole(point.y))
            || (self.round(point.x) == point.x && self.round(point.y) == point.y)
    }

    /// Returns whether any point moved.
    pub fn round_contour(self, contour: &mut Contour) -> bool {
        let moved = !contour.points.iter().all(|&point| self.holds(point));
        for point in &mut contour.points {
            (point.x, point.y) = (self.round(point.x), self.round(point.y));
        }
        moved
    }

    /// Halves go up, as in font compilers, so that a shape rounds alike wherever it is placed.
    fn round(self, value: f64) -> f64 {
        // Dividing by 1000 gives the nearest float to a decimal; multiplying by 0.001 does not.
        let per_unit = self.step.recip();
        if per_unit.fract() == 0.0 {
            (value * per_unit + 0.5).floor() / per_unit
        } else {
            (value / self.step + 0.5).floor() * self.step
        }
    }
}
