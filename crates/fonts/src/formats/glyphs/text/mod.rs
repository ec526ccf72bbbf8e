//! The files of a source as text: values that know their place, and edits that keep every other byte.

pub mod files;
mod lines;
pub mod plist;
mod scanner;
pub mod splice;
