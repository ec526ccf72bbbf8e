//! Entry points for the targets in `fuzz/`. Each takes any bytes, and panics only on a bug.

pub use crate::binary::fuzzing::{cff, sfnt};

/// Decoded text encodes to the bytes that it came from.
pub fn text(data: &[u8]) {
    if let Ok(text) = crate::storage::Text::decode(data.to_vec()) {
        assert_eq!(text.encode(text.as_str().into()), data);
    }
}
