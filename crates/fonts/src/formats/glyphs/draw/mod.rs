//! A layer of the index comes in, and out go the contours that a compiler exports for it, or the fault
//! that keeps it from being drawn faithfully.

pub mod compare;
pub mod corner;
pub mod drawing;
pub mod instance;
pub mod resolve;
pub mod second_reader;
pub mod smart;
