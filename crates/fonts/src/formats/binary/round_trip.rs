//! Turns any bytes into variable outlines, stores them in a small font, and reads them back.
//!
//! This drives the writers of deltas without the engine, for the fuzzer and for a test.

use kurbo::{BezPath, PathSeg, Point, Vec2};
use overlap_core::{Region, VariablePath};

use super::container::{Container, Face};
use super::fault::NOT_READ_BACK;
use super::job::group::Group;
use super::outlines::{Outlines, Revisions, Rewrite};
use super::tables::glyf::woff2_transform;
use super::tables::notes::Notes;
use super::tags::GLYF;
use crate::process::Change;

/// Both have two axes. The glyphs that are replaced are no components.
const TRUETYPE: &[u8] = include_bytes!("../../../../../testdata/binary/variable.ttf");
const CFF2: &[u8] = include_bytes!("../../../../../testdata/binary/blends.otf");
const REPLACED: [usize; 3] = [2, 4, 5];

/// For the writers of `glyf` with `gvar`.
pub fn gvar(data: &[u8]) {
    store(TRUETYPE, data);
}

/// For the writers of blends and of the variation store.
pub fn cff2(data: &[u8]) {
    store(CFF2, data);
}

/// Gives zeros once the bytes run out.
struct Choices<'a>(std::slice::Iter<'a, u8>);

impl Choices<'_> {
    fn byte(&mut self) -> u8 {
        self.0.next().copied().unwrap_or(0)
    }

    /// Often 0, and of every size that is stored in another way.
    fn length(&mut self, whole: bool) -> f64 {
        match self.byte() {
            0..128 => 0.0,
            128..224 => f64::from(self.byte() as i8),
            224..248 => f64::from(self.byte() as i8) * 9.0,
            248..255 if !whole => f64::from(self.byte() as i8) / 64.0,
            248..255 => 1.0,
            255 => f64::from(self.byte() as i8) * 255.0,
        }
    }

    fn step(&mut self, whole: bool) -> Vec2 {
        Vec2::new(self.length(whole), self.length(whole))
    }

    /// `number` tells it from the others, even without any bytes left.
    fn region(&mut self, number: usize) -> Region {
        let mut span = |least: usize| {
            let peak = (least + 64 * usize::from(self.byte())).min(16384) as f64 / 16384.0;
            let form = self.byte();
            let [start, end] = [[0.0, 1.0], [peak, 1.0], [0.0, peak], [peak; 2]][form as usize % 4];
            if form < 128 { [start, peak, end] } else { [-end, -peak, -start] }
        };
        Region::new([span(number + 1), span(0)])
    }

    fn path(&mut self, is_truetype: bool) -> VariablePath {
        let regions = match self.byte() {
            few @ 0..250 => usize::from(few % 12),
            _ => 400 + usize::from(self.byte()),
        };
        // Each point as the earlier one that it repeats in every region, if it does.
        let (mut path, mut repeats) = (BezPath::new(), Vec::new());
        for _ in 0..self.byte() % 4 {
            let (first, start) = (repeats.len(), self.step(is_truetype).to_point());
            path.move_to(start);
            repeats.push(None);
            for _ in 0..=self.byte() % if regions < 400 { 32 } else { 4 } {
                let [a, b, c] = [(); 3].map(|()| start + self.step(is_truetype));
                match self.byte() % 2 {
                    0 => path.line_to(a),
                    _ if is_truetype => {
                        path.quad_to(a, b);
                        repeats.push(None);
                    }
                    _ => {
                        path.curve_to(a, b, c);
                        repeats.extend([None; 2]);
                    }
                }
                repeats.push(None);
            }
            path.line_to(start);
            path.close_path();
            repeats.push(Some(first));
        }
        let variation = |number: usize| {
            let (region, mut deltas) = (self.region(number), Vec::<Vec2>::new());
            for repeated in &repeats {
                let before = deltas.last().copied().unwrap_or(Vec2::new(1.0, 0.0));
                deltas
                    .push(repeated.map_or_else(|| before + self.step(is_truetype), |i| deltas[i]));
            }
            (region, deltas)
        };
        VariablePath::new(path, Vec::from_iter((0..regions).map(variation))).expect("it is whole")
    }
}

fn path_of(outlines: &dyn Outlines, index: usize) -> VariablePath {
    let glyph = outlines.varying(index, &Revisions::new()).expect("the glyph is readable");
    glyph.expect("the font varies").path(index).expect("the glyph has a path")
}

/// The segments that have any length, at the default and in each region. A closing line is one,
/// whether or not it is implied.
fn drawing(path: &VariablePath) -> Vec<impl PartialEq + std::fmt::Debug> {
    let segments = |path: BezPath| {
        let has_length =
            |segment: &PathSeg| !matches!(segment, PathSeg::Line(line) if line.p0 == line.p1);
        let rounded = |point: Point| (point.to_vec2() * 1024.0).round();
        let corners = |segment: PathSeg| match segment {
            PathSeg::Line(l) => vec![l.p0, l.p1],
            PathSeg::Quad(q) => vec![q.p0, q.p1, q.p2],
            PathSeg::Cubic(c) => vec![c.p0, c.p1, c.p2, c.p3],
        };
        let all = path.segments().filter(has_length);
        Vec::from_iter(all.map(|s| Vec::from_iter(corners(s).into_iter().map(rounded))))
    };
    let alone = |(region, deltas): (&Region, &[Vec2])| {
        let always = [(Region::new([]), deltas.to_vec())];
        let moved = VariablePath::new(path.default_path().clone(), always).expect("it is whole");
        (Some(region.clone()), segments(moved.at(&[])))
    };
    let default = (None, segments(path.default_path().clone()));
    path.variations().map(alone).chain([default]).collect()
}

/// Returns how many glyphs were written.
fn store(font: &[u8], data: &[u8]) -> usize {
    let container = Container::unpack(font.to_vec()).expect("the font unpacks");
    let input = container.faces().expect("the font has a directory");
    let groups = Group::all(&input).expect("the font opens");
    let (outlines, mut choices) = (&*groups[0].outlines, Choices(data.iter()));

    let mut rewrite = Rewrite { drop_hinting: choices.byte() % 2 == 1, ..Rewrite::default() };
    let mut wanted = Vec::from_iter((0..outlines.glyph_count()).map(|i| path_of(outlines, i)));
    let (mut revisions, mut paths) = (Revisions::new(), vec![None; wanted.len()]);
    for index in REPLACED {
        let path = choices.path(outlines.tag() == GLYF);
        match outlines.encode_varying(index, &path) {
            Ok(encoded) => _ = revisions.insert(index, encoded.data),
            Err(error) => assert_ne!(error.0, NOT_READ_BACK, "{path:?}"),
        }
        paths[index] = Some(path);
    }
    outlines.without_room(&revisions).iter().for_each(|(index, _)| _ = revisions.remove(index));
    let written = revisions.len();
    for (index, redrawn) in revisions {
        wanted[index] = paths[index].take().expect("it was drawn");
        rewrite.changes.push(Change { index, depth: 0, stored: redrawn.outline });
        rewrite.deltas.push(redrawn.deltas);
    }
    let mut output = input.clone();
    let mut faces: Vec<&mut Face> = output.iter_mut().collect();
    outlines.store(rewrite, &mut faces, &mut Notes::default()).expect("the glyphs are stored");

    let file = container.pack(&output, woff2_transform::transform).expect("the result packs");
    let container = Container::unpack(file).expect("the result unpacks");
    let faces = container.faces().expect("the result has a directory");
    let groups = Group::all(&faces).expect("the result opens");
    for (index, wanted) in wanted.iter().enumerate() {
        assert_eq!(drawing(&path_of(&*groups[0].outlines, index)), drawing(wanted), "{index}");
    }
    written
}

#[test]
fn any_variable_outline_is_refused_or_reads_back_from_the_font() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut bytes = || Vec::from_iter((0..random.usize(..3000)).map(|_| random.u8(..255)));
    for font in [TRUETYPE, CFF2] {
        let written: usize = (0..40).map(|_| store(font, &bytes())).sum();
        assert!(written > 100, "{written}");
    }
    // A curve with as many regions as the stack allows, and with one more.
    let curve =
        |regions: u8| [0, 255, regions, 1, 0, 0, 0, 200, 9, 200, 8, 200, 7, 0, 0, 200, 6, 1];
    assert_eq!([store(CFF2, &curve(105)), store(CFF2, &curve(106))], [3, 2]);
    gvar(&[]);
    cff2(&[]);
}

#[test]
fn large_blends_are_refused_only_where_they_add_up() {
    const THREE_REGIONS_AND_A_LINE: [u8; 14] = [0, 3, 1, 0, 0, 0, 200, 9, 0, 0, 0, 0, 0, 0];
    let written = |form: u8| {
        // Each moves it by 30,600 units.
        let regions = [253, 254, 255].map(|peak| [peak, form, 0, 0, 255, 120, 0, 0, 0]);
        store(CFF2, &[&THREE_REGIONS_AND_A_LINE, regions.as_flattened()].concat())
    };
    let (wide, narrow) = (0, 3);
    assert_eq!([wide, narrow].map(written), [2, 3]);
}
