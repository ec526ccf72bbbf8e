//! How a caller follows the work.

/// Told how much work there is and how much is done, from any thread.
pub trait Progress: Sync {
    /// `glyphs` more glyphs are to be processed.
    fn add_work(&self, _glyphs: usize) {}
    /// `glyphs` more glyphs are done.
    fn advance(&self, _glyphs: usize) {}
}

/// Shows nothing.
impl Progress for () {}
