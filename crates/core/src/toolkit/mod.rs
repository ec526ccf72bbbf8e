//! The curve toolkit: the engine's stages, put to other uses.
//!
//! Paths and single curves come in, and out go their intersections, parts and faces. Nothing is rounded.

mod containment;
mod degree;
mod intersections;
mod regions;
mod slice;
mod tangent;

pub use containment::{Containment, contains_path, contains_point};
pub use degree::lower_degree;
pub use intersections::{
    Intersection, path_intersections, segment_intersections, self_intersection,
};
pub use regions::regions;
pub use slice::{Location, slice, slice_at_intersections};
pub use tangent::tangent;
