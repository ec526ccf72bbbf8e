//! Bounds on the input, each far above any real font. Past one, the file or glyph is refused.

/// Bytes in any one file that is read.
pub const FILE_BYTES: u64 = 1 << 30;
/// Bytes that a zip or WOFF file may unpack to.
pub const UNPACKED_BYTES: u64 = 1 << 30;
/// Components within components.
pub const COMPONENT_DEPTH: usize = 64;
/// Brackets or elements within each other in a text format.
pub const TEXT_DEPTH: usize = 256;
/// Segments of one glyph as drawn, components included.
pub const GLYPH_SEGMENTS: usize = 500_000;
/// Elements in one XML file: room for a glyph of [`GLYPH_SEGMENTS`] cubics, twice over.
pub const XML_ELEMENTS: usize = 4_000_000;
