//! The file around the tables: a plain sfnt, a collection, WOFF or WOFF2.
//!
//! Bytes come in and faces go out, and back. A table is only a tag and its bytes here, and one that
//! faces shared stays shared.

mod extras;
mod face;
mod sfnt;
mod woff;
mod woff2;

pub use face::Face;

use super::bytes::u32_at;
use super::fault::Fault;

enum Wrapper {
    None,
    Woff(extras::Extras),
    Woff2(woff2::Woff2),
}

/// An unpacked file, and what it takes to pack it the same way again.
pub struct Container {
    sfnt: Vec<u8>,
    wrapper: Wrapper,
}

impl Container {
    pub fn unpack(file: Vec<u8>) -> Result<Self, Fault> {
        let (sfnt, wrapper) = match u32_at(&file, 0) {
            Some(woff::SIGNATURE) => {
                woff::unpack(&file).map(|(sfnt, extras)| (sfnt, Wrapper::Woff(extras)))?
            }
            Some(woff2::SIGNATURE) => {
                woff2::unpack(&file).map(|(sfnt, input)| (sfnt, Wrapper::Woff2(input)))?
            }
            Some(start) if start == sfnt::COLLECTION || sfnt::FLAVORS.contains(&start) => {
                (file, Wrapper::None)
            }
            _ => return Err(Fault::new("not a TTF, OTF, WOFF, WOFF2 or collection")),
        };
        Ok(Self { sfnt, wrapper })
    }

    #[cfg(any(test, feature = "fuzzing"))]
    pub fn wrap_in_woff2(&mut self) {
        self.wrapper =
            Wrapper::Woff2(woff2::Woff2 { extras: Default::default(), transforms_glyf: true });
    }

    pub fn sfnt(&self) -> &[u8] {
        &self.sfnt
    }

    pub fn faces(&self) -> Result<Vec<Face<'_>>, Fault> {
        sfnt::read(&self.sfnt)
    }

    /// Whether a collection has a signature for all its faces. [`pack`](Self::pack) leaves it out.
    pub fn is_signed(&self) -> bool {
        sfnt::is_signed_collection(&self.sfnt)
    }

    /// A file of the input's kind that holds these faces.
    pub fn pack(&self, faces: &[Face], transform: woff2::GlyfTransform) -> Result<Vec<u8>, Fault> {
        let collection_version = sfnt::collection_version(&self.sfnt);
        let layout = sfnt::Layout::new(faces, collection_version)?;
        match &self.wrapper {
            Wrapper::None => Ok(layout.write()),
            Wrapper::Woff(extras) => Ok(woff::pack(&faces[0], &layout, extras)),
            Wrapper::Woff2(input) => {
                woff2::pack(faces, &layout, collection_version, input, transform)
            }
        }
    }
}
