//! Stages 1 to 6: how the curves of an outline divide the plane.
//!
//! A shape comes in. Out goes an [`arrangement::Arrangement`]: a graph whose edges meet only at their
//! ends and know the winding on both sides, and from which `diagnosis` reads the overlaps. No curve is
//! moved on the way.
//!
//! `pieces` -> `candidates` -> `crossings`, `contacts` -> `graph`, `bundles` -> `ray`, `winding`
//!
//! `strokes`, and `cells` -> `nesting` -> `holes`, read off what else removal would take.

pub mod arranged_shape;
pub mod arrangement;
pub mod bundles;
pub mod candidates;
pub mod cells;
pub mod contacts;
pub mod crossings;
pub mod diagnosis;
pub mod graph;
pub mod holes;
pub mod nesting;
pub mod pieces;
pub mod ray;
pub mod strokes;
pub mod winding;
