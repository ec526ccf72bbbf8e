//! Spoils an encoder on purpose, to show that the read-back catches it. Only tests have this.

use std::cell::Cell;
use std::path::Path;

use super::Binary;
use crate::formats::opened::OpenedFont;
use crate::model::changes::Changes;
use crate::{Error, FontReport, Mode, Options, Status};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoder {
    SimpleGlyph,
    Composite,
    OverlapFlag,
    Loca,
    Deltas,
    Gvar,
    Woff2,
    Charstring,
    Width,
    Subroutine,
    FreedSubroutines,
    Blend,
    VariationStore,
    ZeroRun,
}

thread_local! {
    static SPOILED: Cell<Option<Encoder>> = const { Cell::new(None) };
}

pub fn is(encoder: Encoder) -> bool {
    SPOILED.get() == Some(encoder)
}

/// Changes the byte that is `from_end` before the end, if this is the spoiled encoder.
pub fn flipped(encoder: Encoder, mut data: Vec<u8>, from_end: usize) -> Vec<u8> {
    if let Some(at) = data.len().checked_sub(from_end).filter(|_| is(encoder)) {
        data[at] ^= 1;
    }
    data
}

const TTF: &[u8] = include_bytes!("../../../../../testdata/binary/shapes.ttf");
const WOFF2: &[u8] = include_bytes!("../../../../../testdata/binary/shapes.woff2");
const OTF: &[u8] = include_bytes!("../../../../../testdata/binary/shapes.otf");
const CID: &[u8] = include_bytes!("../../../../../testdata/binary/cid.otf");
const CFF2: &[u8] = include_bytes!("../../../../../testdata/binary/cff2.otf");
const VARIABLE: &[u8] = include_bytes!("../../../../../testdata/binary/variable/headway.ttf");
const BLENDS: &[u8] = include_bytes!("../../../../../testdata/binary/blends.otf");

fn run(file: &[u8], mode: Mode, encoder: Encoder) -> Result<(FontReport, Changes), Error> {
    let font = Binary::new(Path::new("font"), file.to_vec()).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().start_handler(move |_| SPOILED.set(Some(encoder)));
    pool.build().unwrap().install(|| font.process(&Options { mode, ..Options::default() }, &()))
}

#[test]
fn a_glyph_that_is_encoded_wrongly_is_left() {
    use Encoder::*;
    for (file, encoder) in [
        (TTF, SimpleGlyph),
        (OTF, Charstring),
        (CID, Charstring),
        (CFF2, Charstring),
        (OTF, Width),
        (BLENDS, Blend),
    ] {
        let (report, changes) = run(file, Mode::Remove, encoder).unwrap();
        assert!(matches!(changes, Changes::None), "{encoder:?}");
        assert!(report.glyphs.len() >= 4);
        for glyph in report.glyphs {
            let caught = matches!(&glyph.status, Status::Left(why) if why.contains("read back"));
            assert!(caught, "{encoder:?}: {glyph:?}");
        }
    }
}

#[test]
fn a_variable_glyph_that_is_encoded_wrongly_is_left() {
    for encoder in [Encoder::SimpleGlyph, Encoder::Deltas] {
        let (report, _) = run(VARIABLE, Mode::Remove, encoder).unwrap();
        assert_eq!(report.glyphs.len(), 6);
        for glyph in report.glyphs {
            let caught = matches!(&glyph.status, Status::Left(why) if why.contains("read back"));
            assert!(caught, "{encoder:?}: {glyph:?}");
        }
    }
}

#[test]
fn a_table_that_is_put_together_wrongly_is_not_written() {
    use Encoder::*;
    for (file, mode, encoder) in [
        (TTF, Mode::Remove, Composite),
        (TTF, Mode::SetFlags, Composite),
        (TTF, Mode::SetFlags, OverlapFlag),
        (TTF, Mode::Remove, Loca),
        (VARIABLE, Mode::Remove, Gvar),
        (WOFF2, Mode::Remove, Woff2),
        (OTF, Mode::Remove, Subroutine),
        (OTF, Mode::Remove, FreedSubroutines),
        (CID, Mode::Remove, FreedSubroutines),
        (CFF2, Mode::Remove, FreedSubroutines),
        (BLENDS, Mode::Remove, VariationStore),
        (BLENDS, Mode::Remove, ZeroRun),
    ] {
        let Err(error) = run(file, mode, encoder) else { panic!("{encoder:?} passes") };
        assert!(error.to_string().contains("does not read back"), "{encoder:?}: {error}");
    }
}
