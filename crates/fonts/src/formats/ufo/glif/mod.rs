//! A glyph file: <https://unifiedfontobject.org/versions/ufo3/glyphs/glif/>.
//!
//! norad reads the outline, and reads it again after every change. Our own XML layer knows where each
//! tag is, for the change and for the line of an error.

mod shapes;
mod splice;
pub mod stale_keys;
mod tags;
#[cfg(test)]
mod tests;
mod tidy;
mod traits;

use std::sync::OnceLock;

use kurbo::Affine;

pub use self::shapes::{Shapes, point_type};
use self::splice::Writer;
pub use self::tags::Glif;
pub use self::traits::Traits;
use crate::formats::xml::{Document, Layout, Splices};
use crate::model::glyph_set::Encoded;
use crate::model::outline::{Contour, Edit};
use crate::storage::Text;

pub struct File {
    pub text: Text,
    pub traits: Traits,
    layout: OnceLock<Result<Layout, String>>,
}

impl File {
    pub fn new(text: Text) -> Self {
        let mut file = Self { text, traits: Traits::default(), layout: OnceLock::new() };
        if Traits::may_be_in(file.text.as_str()) {
            let traits = file.with_glif(|glif| Ok(glif.lib().map(Traits::of)));
            file.traits = traits.ok().flatten().unwrap_or_default();
        }
        file
    }

    /// Gives the parts of the file to `look`.
    pub fn with_glif<T>(&self, look: impl FnOnce(&Glif) -> Result<T, String>) -> Result<T, String> {
        let text = self.text.as_str();
        let layout = self.layout.get_or_init(|| Document::parse(text).map(Document::into_layout));
        look(&Glif::new(&Document::laid_out(text, layout.as_ref()?))?)
    }

    /// Our parse comes first, since it holds the limits.
    pub fn shapes(&self) -> Result<Shapes, String> {
        self.with_glif(|glif| match Shapes::of_flawless(self.text.as_str()) {
            Ok(shapes) => glif.check_unvetted().map(|()| shapes),
            Err(_) => Shapes::of_flawed(glif),
        })
    }

    pub fn may_have_components(&self) -> bool {
        self.text.as_str().contains("<component")
    }

    /// The bases of its components. One that cannot be read has none.
    pub fn base_names(&self) -> Vec<String> {
        let names = |glif: &Glif| {
            Ok(glif
                .components
                .iter()
                .filter_map(|tag| Some(tag.attribute("base")?.into()))
                .collect())
        };
        self.may_have_components().then(|| self.with_glif(names).ok()).flatten().unwrap_or_default()
    }

    /// The file with `edit` made to the shapes that it holds, and with its lib brought up to date.
    pub fn edited(
        &self,
        contours: &[Contour],
        components: &[(String, Affine)],
        edit: &Edit,
        keep_components: bool,
    ) -> Result<Encoded<Vec<u8>>, String> {
        self.with_glif(|glif| {
            let (mut splices, mut dropped) = (Splices::default(), Vec::new());
            let writer = Writer::new(self.text.as_str(), glif, contours);
            writer.ok_or("it has no outline to replace")?.outline(edit, &mut splices);
            if let Some(lib) = glif.lib() {
                dropped = stale_keys::drop_hints(lib, &mut splices);
                dropped.extend(stale_keys::follow(glif, contours, edit, &mut splices));
                if !keep_components || glif.components.is_empty() {
                    stale_keys::clear_overlap_flag(lib, &mut splices);
                }
            }
            Ok(Encoded { data: self.spliced(splices, &after_edit(components, edit))?, dropped })
        })
    }

    /// The new bytes, if they read back as `expected`.
    pub fn spliced(&self, splices: Splices, expected: &Shapes) -> Result<Vec<u8>, String> {
        let old = self.text.as_str();
        let bytes = self.text.encode(splices.apply(old, 0..old.len()));
        let read_back = Text::decode(bytes.clone()).and_then(|new| {
            Shapes::of_flawless(new.as_str()).or_else(|refusal| match Shapes::of_flawless(old) {
                // A flaw that the file did not have before is ours.
                Ok(_) => Err(refusal),
                Err(_) => Shapes::of_flawed(&Glif::new(&Document::parse(new.as_str())?)?),
            })
        });
        match read_back {
            Ok(shapes) if shapes == *expected => Ok(bytes),
            Ok(_) => Err("its new file does not read back as the verified outline".into()),
            Err(cause) => Err(format!("its new file does not read back: {cause}")),
        }
    }
}

fn after_edit(components: &[(String, Affine)], edit: &Edit) -> Shapes {
    let contours = edit.contours.iter().map(|contour| Contour {
        points: contour.points.iter().map(|edited| edited.point).collect(),
    });
    let components = components.iter().enumerate();
    let kept = components.filter(|(index, _)| edit.decomposed.binary_search(index).is_err());
    Shapes {
        contours: contours.collect(),
        components: kept.map(|(_, kept)| kept.clone()).collect(),
    }
}
