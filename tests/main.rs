//! Tests that drive the real binary: a module for each topic.

mod common;

mod binary;
mod designspace;
mod designspace_sparse;
mod glyphs;
mod output;
mod saving;
#[cfg(unix)]
mod storage;
mod ufo;
mod ufo_colour;
mod ufo_files;
mod ufo_fixture;
mod ufo_flaws;
mod ufo_in_memory;
mod ufo_lib;
mod usage;
mod verdicts;
#[cfg(windows)]
mod windows;
