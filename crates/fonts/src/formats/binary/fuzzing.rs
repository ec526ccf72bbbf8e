//! Drives the readers and writers without the engine, which has a stress test of its own.

use write_fonts::FontBuilder;

use super::container::{Container, Face};
use super::fault::Fault;
use super::job::group::Group;
use super::job::variable;
use super::outlines::{Outlines, Rewrite, cff};
pub use super::round_trip::{cff2, gvar};
use super::tables::glyf::woff2_transform;
use super::tables::names::Names;
use super::tables::notes::Notes;
use super::tags::{CFF, CFF2, HEAD, HHEA, HMTX, MAXP};
use crate::model::outline::{Contour, Edit, EditedContour, EditedPoint};
use crate::process::Change;

/// A glyph, and the contours that it must read back with.
type Expected = (usize, Vec<Contour>);

/// Keeps each run short.
const GLYPHS_TRIED: usize = 32;

/// Whatever font can be read and rewritten reads back with the outlines that were written.
pub fn sfnt(data: &[u8]) {
    let _ = rewrite(data);
}

/// Like [`sfnt`], for a bare `CFF ` or `CFF2` table.
pub fn cff(table: &[u8]) {
    let tag = if table.first() == Some(&2) { CFF2 } else { CFF };
    let Some(count) = cff::glyph_count(tag, table) else { return };
    let (mut head, mut hhea) = (vec![0; 54], vec![0; 36]);
    (head[18], hhea[35]) = (4, 1);
    let mut font = FontBuilder::new();
    font.add_raw(tag, table).add_raw(HEAD, head).add_raw(HHEA, hhea);
    font.add_raw(MAXP, [[0, 0], [0x50, 0], count.to_be_bytes()].concat());
    sfnt(&font.add_raw(HMTX, vec![0; 2 + 2 * usize::from(count)]).build());
}

fn rewrite(data: &[u8]) -> Result<(), Fault> {
    let mut container = Container::unpack(data.to_vec())?;
    // Few mutations survive Brotli, so the WOFF2 writer is also given plain fonts.
    let choice = data.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte));
    let rewrapped = choice < 8;
    if rewrapped {
        container.wrap_in_woff2();
    }
    let input = container.faces()?;
    let groups = Group::all(&input)?;
    let Some(group) = groups.get(usize::from(choice) % groups.len().max(1)) else { return Ok(()) };
    let outlines = &*group.outlines;
    let tried = 0..outlines.glyph_count().min(GLYPHS_TRIED);
    Names::read(outlines.names(), &input[group.members[0]], outlines.glyph_count()).get(1);
    if let Some(axes) = &group.axes {
        tried.clone().for_each(|index| variable::draw_a_few(outlines, axes, index));
    }

    let mut output = input.clone();
    let mut faces: Vec<&mut Face> = vec![&mut output[group.members[0]]];
    let mut written = Vec::new();
    if choice % 4 == 0 {
        let flags: Vec<_> = tried.map(|index| (index, index % 3 > 0)).collect();
        outlines.store_flags(&flags, &mut faces, &mut Notes::default())?;
    } else {
        let chosen = tried.filter(|index| (index + usize::from(choice)) % 3 == 0);
        let (changes, contours) = chosen.filter_map(|index| change(outlines, index)).unzip();
        written = contours;
        let rewrite = Rewrite {
            changes,
            fixed_in_base: vec![8],
            drop_hinting: choice % 4 == 1,
            ..Rewrite::default()
        };
        outlines.store(rewrite, &mut faces, &mut Notes::default())?;
    }
    let file = container.pack(&output, woff2_transform::transform)?;

    let container = match Container::unpack(file) {
        // The decoder refuses some odd fonts that were no WOFF2 before.
        Err(fault) if rewrapped => return Err(fault),
        container => container.expect("the result unpacks"),
    };
    let faces = container.faces().expect("the result has a directory");
    let groups = Group::all(&faces).expect("the result opens");
    let is_same = |other: &&Group| {
        other.members.contains(&group.members[0]) && other.outlines.tag() == outlines.tag()
    };
    let after = &groups.iter().find(is_same).expect("the result has the outlines").outlines;
    for (index, contours) in written {
        assert_eq!(after.read(index).expect("a new glyph is readable").contours, contours);
    }
    Ok(())
}

/// The glyph without its components and its first contour.
fn change(outlines: &dyn Outlines, index: usize) -> Option<(Change<Vec<u8>>, Expected)> {
    let kept: Vec<Contour> = outlines.read(index).ok()?.contours.into_iter().skip(1).collect();
    let edited = |contour: &Contour| {
        let points =
            contour.points.iter().map(|&point| EditedPoint { point, source: Some((0, 0)) });
        EditedContour { points: points.collect(), source: None, untouched: false }
    };
    let edit = Edit { contours: kept.iter().map(edited).collect(), decomposed: vec![0, 1] };
    let stored = outlines.encode(index, &edit).ok()?.data;
    Some((Change { index, depth: 0, stored }, (index, kept)))
}
