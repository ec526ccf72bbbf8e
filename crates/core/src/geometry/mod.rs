//! Curves, outlines, fill rules and tolerances: the words that the stages speak.
//!
//! A path comes in and becomes a [`shape::Shape`], whose coordinates are finite and whose segments
//! remember the elements that drew them. Nothing here compares one curve with another.

pub mod curve;
pub mod fill;
pub mod shape;
pub mod tolerance;
