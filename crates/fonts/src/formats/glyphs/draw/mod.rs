//! A layer of the index comes in, and out go the contours that a compiler exports for it, or the fault
//! that keeps it from being drawn faithfully.

pub mod corner;
pub mod drawing;
pub mod instance;
pub mod resolve;

use crate::formats::weights;
