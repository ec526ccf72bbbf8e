//! What a WOFF or WOFF2 file holds besides the font: a version, metadata and a private block.

use crate::formats::binary::bytes::{Append, set_u32, size32_at, slice_at, u32_at};
use crate::formats::binary::fault::Fault;

/// The version and the five fields that locate the blocks. They end the header in both formats.
const FIELDS_SIZE: usize = 24;
/// Where both formats give the length of the file.
pub const FILE_LENGTH: usize = 8;

#[derive(Default)]
pub struct Extras {
    version: u32,
    /// Still compressed: it is never looked at.
    metadata: Vec<u8>,
    unpacked_metadata_length: u32,
    private: Vec<u8>,
}

impl Extras {
    pub fn read(file: &[u8], header_size: usize) -> Result<Self, Fault> {
        let fields = header_size - FIELDS_SIZE;
        let block = |at| match size32_at(file, fields + at + 4)? {
            0 => Some(Vec::new()),
            length => slice_at(file, size32_at(file, fields + at)?, length).map(<[u8]>::to_vec),
        };
        let truncated = |part| Fault(format!("the WOFF {part} is truncated"));
        let field = |at| u32_at(file, fields + at).ok_or_else(|| truncated("header"));
        Ok(Self {
            version: field(0)?,
            unpacked_metadata_length: field(12)?,
            metadata: block(4).ok_or_else(|| truncated("metadata block"))?,
            private: block(16).ok_or_else(|| truncated("private block"))?,
        })
    }

    /// Appends the blocks to a file that is otherwise whole, and completes its header.
    pub fn finish(&self, file: &mut Vec<u8>, header_size: usize) {
        let fields = header_size - FIELDS_SIZE;
        set_u32(file, fields, self.version);
        set_u32(file, fields + 12, self.unpacked_metadata_length);
        file.pad_to(4);
        for (at, block) in [(4, &self.metadata), (16, &self.private)] {
            if !block.is_empty() {
                file.pad_to(4);
                let offset = file.len() as u32;
                set_u32(file, fields + at, offset);
                set_u32(file, fields + at + 4, block.len() as u32);
                file.extend_from_slice(block);
            }
        }
        let length = file.len() as u32;
        set_u32(file, FILE_LENGTH, length);
    }
}
