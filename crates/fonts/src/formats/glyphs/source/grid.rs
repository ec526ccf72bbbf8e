//! The grid on which new nodes go.

use super::font::Font;
use super::layer::Layer;
use super::nodes;
use super::shape::{Shape, placement};
use crate::formats::glyphs::text::plist::Value;

/// A grid spacing of 0 turns rounding off. Glyphs then stores three decimals.
const FINEST_GRID: f64 = 0.001;
/// In ems. Moving a crossing to a coarser grid would show.
const COARSEST_GRID: f64 = 0.01;
/// A stored third of a unit is this close to the grid that it was rounded to.
const OFF_GRID: f64 = 1e-3;

/// The spacing that the font's settings give.
pub fn declared(root: Value) -> Result<f64, String> {
    let setting = |key| {
        let Some(value) = root.get("settings").and_then(|all| all.get(key)).or(root.get(key))
        else {
            return Ok(1.0);
        };
        let number = value.number().filter(|&number| number.is_finite() && number >= 0.0);
        number.ok_or_else(|| format!("line {}: {key} must be 0 or more", value.line()))
    };
    Ok((setting("gridLength")? / setting("gridSubDivision")?.max(1.0)).max(FINEST_GRID))
}

/// The declared grid, unless it is coarser than whole units and the font is not drawn on it: many
/// fonts only show it as an aid.
pub fn for_new_nodes(font: &Font) -> f64 {
    let step = font.grid;
    let keeps_to_it = |layer: &Layer| {
        let mut components = layer.shapes().into_iter().filter_map(Shape::component);
        holds_nodes(layer, step) && components.all(|component| holds_component(component, step))
    };
    let is_in_use = || {
        step <= COARSEST_GRID * font.units_per_em
            && font.layers.iter().filter(|layer| layer.is_exported()).all(keeps_to_it)
    };
    if step <= 1.0 || is_in_use() { step } else { 1.0 }
}

/// Whether the stored nodes of a layer all lie on a grid.
pub fn holds_nodes(layer: &Layer, step: f64) -> bool {
    let paths = layer.shapes().into_iter().filter_map(Shape::path);
    let mut nodes = paths.flat_map(|path| nodes::read(path).unwrap_or_default());
    nodes.all(|node| holds(node.point.x, step) && holds(node.point.y, step))
}

/// Whether a component takes the grid onto itself. A smart one may put its nodes anywhere.
fn holds_component(component: Value, step: f64) -> bool {
    let Ok(transform) = placement(component) else { return false };
    let [linear @ .., x, y] = transform.as_coeffs();
    linear.iter().all(|factor| factor.fract() == 0.0)
        && holds(x, step)
        && holds(y, step)
        && component.get("piece").is_none()
}

fn holds(value: f64, step: f64) -> bool {
    (value - (value / step).round() * step).abs() < OFF_GRID.min(step / 100.0)
}
