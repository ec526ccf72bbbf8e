//! The unit that loops are made of.

/// A bundle, walked one way.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub bundle: u32,
    pub from: u32,
    pub to: u32,
    /// It runs against the bundle.
    pub backward: bool,
}

impl Step {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, backward: !self.backward, ..self }
    }
}
