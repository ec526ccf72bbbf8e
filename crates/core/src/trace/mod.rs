//! Stage 7: the boundary of the ink.
//!
//! An arrangement comes in, and out goes a shape with ink on one side of each contour. Each of its
//! segments is a part of one input segment, so curves keep their degree and are never fitted.
//!
//! `loops` -> `rejoin` -> `tidy` -> `output`

pub mod loops;
pub mod output;
pub mod rejoin;
pub mod spokes;
pub mod step;
pub mod tidy;
