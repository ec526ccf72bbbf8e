//! The files of a source as text: values that know their place, and edits that keep every other byte.

pub mod files;
pub mod plist;
pub mod splice;
