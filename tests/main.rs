//! Tests that drive the real binary: a module for each topic.

mod common;

mod usage;
