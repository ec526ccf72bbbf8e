//! Containers that know no geometry. They keep their memory from one outline to the next.

pub mod branchless_vec;
pub mod disjoint_sets;
pub mod sorting;
