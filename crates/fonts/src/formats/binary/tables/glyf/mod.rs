//! `glyf` and `loca`: records in, numbered points and components out, and back. A record that is not
//! replaced keeps its bytes.

pub mod composite;
pub mod encode;
pub mod read_back;
pub mod records;
pub mod shape;
pub mod simple;
pub mod woff2_transform;
