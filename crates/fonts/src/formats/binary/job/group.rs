//! The faces that share one table of outlines. It is processed once for all of them.

use read_fonts::types::Tag;

use crate::formats::binary::container::Face;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::outlines::Outlines;
use crate::formats::binary::outlines::cff::Cff;
use crate::formats::binary::outlines::truetype::TrueType;
use crate::formats::binary::tables::axes::Axes;
use crate::formats::binary::tables::glyf::records::Records;
use crate::formats::binary::tables::metrics::{self, Metrics};
use crate::formats::binary::tags::{AVAR, CFF, CFF2, FVAR, GLYF, GVAR, LOCA};

/// A face with one of these may do without outlines.
const BITMAP_TABLES: [&[u8; 4]; 4] = [b"CBDT", b"EBDT", b"bdat", b"sbix"];

pub fn has_only_bitmaps(face: &Face) -> bool {
    BITMAP_TABLES.iter().any(|tag| face.get(Tag::new(tag)).is_some())
        && face.get(CFF).or(face.get(CFF2)).is_none()
        && face.get(GLYF).is_none_or(|glyf| glyf.iter().all(|byte| *byte == 0))
}

pub struct Group<'a> {
    /// The faces' places in the file, ascending.
    pub members: Vec<usize>,
    pub outlines: Box<dyn Outlines + 'a>,
    /// `None` unless the outlines vary along them.
    pub axes: Option<Axes<'a>>,
    is_variable: bool,
}

impl<'a> Group<'a> {
    /// Also checks the tables that a rewrite will need.
    pub fn all(faces: &'a [Face<'a>]) -> Result<Vec<Self>, Fault> {
        let mut groups: Vec<(_, Self)> = Vec::new();
        for (place, face) in faces.iter().enumerate() {
            let mut tags: Vec<Tag> =
                [GLYF, CFF, CFF2].into_iter().filter(|t| face.get(*t).is_some()).collect();
            if has_only_bitmaps(face) {
                // Some editors add a `glyf` and a `loca` that are mere stubs.
                tags.retain(|_| Records::read(face).is_ok());
            } else if tags.is_empty() {
                return Err(Fault::new(
                    "there are no outlines: table 'glyf', 'CFF' or 'CFF2' is missing",
                ));
            }
            for tag in tags {
                metrics::units_per_em(face)?;
                Metrics::horizontal(face)?;
                Metrics::vertical(face)?;
                let place_of =
                    |tag| face.table(tag).map(|table| (table.origin, table.data().len()));
                let places = [tag, LOCA, FVAR, AVAR, GVAR].map(place_of);
                let long_offsets =
                    (tag == GLYF).then(|| Records::has_long_offsets(face)).transpose()?;
                let key = (tag, places, long_offsets, metrics::glyph_count(face)?);
                match groups.iter_mut().find(|(other, _)| *other == key) {
                    Some((_, group)) => group.members.push(place),
                    None => groups.push((key, Self::new(place, face, tag)?)),
                }
            }
        }
        Ok(groups.into_iter().map(|(_, group)| group).collect())
    }

    fn new(place: usize, face: &'a Face<'a>, tag: Tag) -> Result<Self, Fault> {
        let axes = Axes::read(face)?;
        let outlines: Box<dyn Outlines> = match tag {
            GLYF => Box::new(TrueType::read(face)?),
            _ => Box::new(Cff::read(face, tag)?),
        };
        let is_variable = outlines.has_deltas();
        let axes = axes.filter(|_| is_variable);
        Ok(Self { members: vec![place], outlines, axes, is_variable })
    }

    pub fn is_variable(&self) -> bool {
        self.is_variable
    }

    /// How reports tell this group from the others of its file.
    pub fn label(&self, face_count: usize) -> String {
        let places: Vec<String> = self.members.iter().map(usize::to_string).collect();
        match places.len() {
            _ if face_count == 1 => self.outlines.tag().to_string().trim_end().to_owned(),
            1 => format!("face {}", places[0]),
            _ => format!("faces {}", places.join(", ")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::binary::container::Container;
    use crate::formats::binary::tables::glyf::woff2_transform::transform;

    #[test]
    fn the_same_bytes_under_another_tag_are_not_shared_outlines() {
        let mut file = include_bytes!("../../../../../../testdata/binary/shapes.ttc").to_vec();
        let last_entry = file.windows(4).rposition(|tag| tag == b"CFF ").unwrap();
        file[last_entry + 3] = b'2';
        let container = Container::unpack(file).unwrap();
        let Err(Fault(cause)) = Group::all(&container.faces().unwrap()) else { panic!("it opens") };
        assert!(cause.starts_with("table 'CFF2': "), "{cause}");
    }

    #[test]
    fn a_collection_in_woff2_keeps_its_faces_and_what_they_share() {
        let file = include_bytes!("../../../../../../testdata/binary/shapes.ttc");
        let mut plain = Container::unpack(file.to_vec()).unwrap();
        plain.wrap_in_woff2();
        let packed =
            Container::unpack(plain.pack(&plain.faces().unwrap(), transform).unwrap()).unwrap();
        let contents = |container: &Container| {
            let faces = container.faces().unwrap();
            let groups = Group::all(&faces).unwrap().into_iter().map(|group| {
                let glyphs = (0..group.outlines.glyph_count()).map(|i| group.outlines.read(i));
                (glyphs.collect::<Vec<_>>(), group.members)
            });
            groups.collect::<Vec<_>>()
        };
        assert_eq!(contents(&packed), contents(&plain));
    }
}
