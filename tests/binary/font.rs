//! Reading results, and altering inputs, without the product's code.

use kurbo::{BezPath, Point, Shape};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::raw::tables::compute_checksum;
use skrifa::raw::tables::glyf::Glyph;
use skrifa::raw::{FontData, FontRead, FontRef, TableProvider};
use skrifa::{GlyphId, MetadataProvider, Tag};
use write_fonts::FontBuilder;

/// One face of a file.
#[derive(Clone)]
pub struct Font {
    pub file: Vec<u8>,
    sfnt: Vec<u8>,
    face: u32,
}

impl Font {
    pub fn new(file: Vec<u8>) -> Self {
        let sfnt = match &file[..4] {
            b"wOFF" => wuff::decompress_woff1(&file).unwrap(),
            b"wOF2" => wuff::decompress_woff2(&file).unwrap(),
            _ => file.clone(),
        };
        Self { file, sfnt, face: 0 }
    }

    pub fn faces(&self) -> impl Iterator<Item = Self> {
        (0..FontRef::fonts(&self.sfnt).count() as u32).map(|face| Self { face, ..self.clone() })
    }

    pub fn tables(&self) -> FontRef<'_> {
        FontRef::from_index(&self.sfnt, self.face).unwrap()
    }

    pub fn table(&self, tag: &[u8; 4]) -> Option<&[u8]> {
        self.tables().table_data(Tag::new(tag)).map(|data| data.as_bytes())
    }

    pub fn id(&self, name: &str) -> GlyphId {
        self.tables().glyph_names().iter().find(|(_, other)| other.as_str() == name).expect(name).0
    }

    pub fn ids(&self) -> impl Iterator<Item = GlyphId> + use<> {
        (0..self.tables().maxp().unwrap().num_glyphs()).map(GlyphId::from)
    }

    pub fn glyph(&self, name: &str) -> Glyph<'_> {
        Glyph::read(FontData::new(self.record(self.id(name)))).unwrap()
    }

    /// A glyph's bytes in `glyf`.
    pub fn record(&self, id: GlyphId) -> &[u8] {
        let loca = self.tables().loca(None).unwrap();
        let offset = |next: u32| loca.get_raw((id.to_u32() + next) as usize).unwrap() as usize;
        &self.table(b"glyf").unwrap()[offset(0)..offset(1)]
    }

    /// As a rasterizer places it.
    pub fn outline(&self, id: GlyphId) -> BezPath {
        let settings =
            skrifa::outline::DrawSettings::unhinted(Size::unscaled(), LocationRef::default());
        let mut pen = Pen::default();
        let glyph = self.tables().outline_glyphs().get(id).unwrap();
        glyph.draw(settings, &mut pen).unwrap();
        pen.0
    }

    /// The same ink in the same place, wound once, with the same advance.
    #[track_caller]
    pub fn assert_draws_like(&self, before: &Self) {
        for id in before.ids() {
            let advance = |font: &Self| font.tables().hmtx().unwrap().advance(id);
            assert_eq!(advance(self), advance(before), "{id}");
            let (old, new) = (before.outline(id), self.outline(id));
            let area = old.bounding_box().inflate(20.0, 20.0);
            // Rows and columns, finely enough to see a shift of 3 units. Rounding moves an edge by
            // less than 1.
            let probes = (0..12).flat_map(|line| (0..1500).map(move |step| (line, step))).flat_map(
                |(line, step)| {
                    let (along, across) =
                        (f64::from(step) / 1500.0, (f64::from(line) + 0.37) / 12.0);
                    [(along, across), (across, along)]
                },
            );
            for (u, v) in probes {
                let at = Point::new(area.x0 + u * area.width(), area.y0 + v * area.height());
                let winding = new.winding(at);
                let near = [(0.0, 0.0), (1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)];
                let agrees = |by: &(f64, f64)| (old.winding(at + *by) != 0) == (winding != 0);
                assert!(winding.abs() <= 1 && near.iter().any(agrees), "{id} at {at:?}");
            }
        }
    }

    #[track_caller]
    pub fn assert_checksums(&self) {
        for face in self.faces() {
            for record in face.tables().table_directory().table_records() {
                let mut data = face.table(&record.tag().to_be_bytes()).unwrap().to_vec();
                if record.tag() == "head" {
                    data[8..12].fill(0);
                }
                assert_eq!(compute_checksum(&data), record.checksum(), "{}", record.tag());
            }
        }
        if !self.sfnt.starts_with(b"ttcf") {
            assert_eq!(compute_checksum(&self.sfnt), 0xB1B0_AFBA);
        }
    }

    /// A plain font with these tables replaced.
    pub fn with_tables(&self, tables: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
        let mut builder = FontBuilder::new();
        tables.iter().for_each(|(tag, data)| _ = builder.add_raw(Tag::new(tag), *data));
        builder.copy_missing_tables(self.tables()).build()
    }

    /// A plain font without these tables.
    pub fn without_tables(&self, tags: &[&[u8; 4]]) -> Vec<u8> {
        let (font, mut builder) = (self.tables(), FontBuilder::new());
        for tag in font.table_directory().table_records().iter().map(|record| record.tag()) {
            if !tags.contains(&&tag.to_be_bytes()) {
                builder.add_raw(tag, font.table_data(tag).unwrap().as_bytes());
            }
        }
        builder.build()
    }

    /// A plain font with these glyphs' records replaced.
    pub fn with_records(&self, records: &[(&str, Vec<u8>)]) -> Vec<u8> {
        let records: Vec<_> = records.iter().map(|(name, data)| (self.id(name), data)).collect();
        let (mut glyf, mut loca) = (Vec::new(), vec![0, 0]);
        for id in self.ids() {
            glyf.extend(records.iter().find(|r| r.0 == id).map_or(self.record(id), |r| r.1));
            glyf.resize(glyf.len().next_multiple_of(2), 0);
            loca.extend(u16::try_from(glyf.len() / 2).unwrap().to_be_bytes());
        }
        self.with_tables(&[(b"glyf", &glyf), (b"loca", &loca)])
    }
}

pub fn words(values: &[i16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

#[derive(Default)]
pub struct Pen(pub BezPath);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to((x1, y1), (x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to((x1, y1), (x2, y2), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
