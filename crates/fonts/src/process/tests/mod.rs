//! The loop on glyph sets held in memory.

mod components;
mod directions;
mod faults;
mod frozen;
mod ink;
mod memory;
mod points;
mod selection;

use std::borrow::Cow;

use kurbo::{Affine, Shape};

use super::drawing::Drawing;
use super::merge::apply;
use super::{Processed, process};
use crate::model::glyph_set::{Conventions, Encoded, GlyphError, GlyphSet, Role};
use crate::model::outline::{Component, Contour, Edit, Glyph, Point, PointKind};
use crate::{GlyphReport, Mode, Options, Status};

const SOURCE: Conventions = Conventions::ufo(1000.0);

const TRUETYPE: Conventions = Conventions {
    grid: 1.0,
    integers_only: true,
    rounds_components: true,
    reverses_mirrored: false,
    mixes_components: false,
    units_per_em: 1000.0,
};

/// A glyph of this name cannot be encoded.
const UNSTORABLE: &str = "unstorable";

/// A glyph of this name is drawn at 20 times its size.
const PAINTED: &str = "painted";

#[derive(Clone)]
struct Font {
    conventions: Conventions,
    glyphs: Vec<(String, Glyph, Role)>,
    says_stroked: bool,
}

impl GlyphSet for Font {
    type Stored = Edit;

    fn conventions(&self) -> Conventions {
        self.conventions
    }

    fn glyph_count(&self) -> usize {
        self.glyphs.len()
    }

    fn name(&self, index: usize) -> Cow<'_, str> {
        Cow::Borrowed(&self.glyphs[index].0)
    }

    fn role(&self, index: usize) -> Role {
        self.glyphs[index].2.clone()
    }

    fn says_stroked(&self) -> Option<String> {
        self.says_stroked.then(|| "its PaintType is 2".into())
    }

    fn magnification(&self, index: usize) -> f64 {
        if self.name(index) == PAINTED { 20.0 } else { 1.0 }
    }

    fn read(&self, index: usize) -> Result<Cow<'_, Glyph>, GlyphError> {
        Ok(Cow::Borrowed(&self.glyphs[index].1))
    }

    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Edit>, GlyphError> {
        if self.name(index) == UNSTORABLE {
            return Err(GlyphError("no room".into()));
        }
        Ok(Encoded { data: edit.clone(), dropped: Vec::new() })
    }
}

impl Font {
    fn new(conventions: Conventions) -> Self {
        Self { conventions, glyphs: Vec::new(), says_stroked: false }
    }

    /// The bases must have been added before, or count as missing.
    fn with(mut self, name: &str, contours: &[Contour], components: &[(&str, Affine)]) -> Self {
        let component = |&(base, transform): &(&str, Affine)| Component {
            base: self.index(base).ok_or_else(|| base.to_owned()),
            transform,
        };
        let components = components.iter().map(component).collect();
        let glyph = Glyph { contours: contours.to_vec(), components };
        self.glyphs.push((name.to_owned(), glyph, Role::Editable));
        self
    }

    /// Sets the role of the glyph added last.
    fn in_role(mut self, role: Role) -> Self {
        self.glyphs.last_mut().unwrap().2 = role;
        self
    }

    fn index(&self, name: &str) -> Option<usize> {
        self.glyphs.iter().position(|glyph| glyph.0 == name)
    }

    fn remove(&self) -> Run {
        self.run(&Options::default())
    }

    /// Also asserts what holds for every removal: a second one has nothing to do.
    fn run(&self, options: &Options) -> Run {
        let processed = process(self, options, &()).unwrap();
        let mut after = self.clone();
        for change in &processed.changes {
            after.glyphs[change.index].1 = apply(&self.glyphs[change.index].1, &change.stored);
        }
        let again = process(&after, options, &()).unwrap();
        assert_eq!(again.changes.len(), 0, "a second run changed glyphs");
        Run { processed, after }
    }
}

struct Run {
    processed: Processed<Edit>,
    after: Font,
}

impl Run {
    fn report(&self, name: &str) -> Option<&GlyphReport> {
        self.processed.reports.iter().map(|(_, report)| report).find(|report| report.name == name)
    }

    fn status(&self, name: &str) -> Status {
        self.report(name).map_or(Status::Clean, |report| report.status.clone())
    }

    fn edit(&self, name: &str) -> Option<&Edit> {
        let index = self.after.index(name);
        self.processed.changes.iter().find(|c| Some(c.index) == index).map(|c| &c.stored)
    }

    fn glyph(&self, name: &str) -> &Glyph {
        &self.after.glyphs[self.after.index(name).unwrap()].1
    }

    /// The signed area of the glyph's own contours.
    fn area(&self, name: &str) -> f64 {
        Drawing::of(&self.glyph(name).contours).path.area()
    }

    fn points(&self, name: &str) -> Vec<Point> {
        self.glyph(name).contours.iter().flat_map(|contour| contour.points.clone()).collect()
    }
}

fn checking() -> Options {
    Options { mode: Mode::Check, ..Options::default() }
}

fn keeping() -> Options {
    Options { keep_components: true, ..Options::default() }
}

fn only(name: &str) -> Options {
    Options { glyphs: vec![name.to_owned()], ..Options::default() }
}

/// Points as `x,y` and a letter: `m`ove, `l`ine, `c`urve, `q`curve or `o`ff, a capital if smooth.
fn contour(text: &str) -> Contour {
    let point = |word: &str| {
        let (position, letter) = word.split_at(word.len() - 1);
        let (x, y) = position.split_once(',').unwrap();
        let kind = match letter.to_lowercase().as_str() {
            "m" => PointKind::Move,
            "l" => PointKind::Line,
            "c" => PointKind::Curve,
            "q" => PointKind::QCurve,
            _ => PointKind::OffCurve,
        };
        let smooth = letter != letter.to_lowercase();
        Point { x: x.parse().unwrap(), y: y.parse().unwrap(), kind, smooth }
    };
    Contour { points: text.split_whitespace().map(point).collect() }
}

/// Counter-clockwise.
fn rectangle(x0: i32, y0: i32, x1: i32, y1: i32) -> Contour {
    contour(&format!("{x0},{y0}l {x1},{y0}l {x1},{y1}l {x0},{y1}l"))
}

fn square() -> Contour {
    rectangle(0, 0, 100, 100)
}

/// Two squares that overlap, with 17,500 square units of ink.
fn pair() -> [Contour; 2] {
    [square(), rectangle(50, 50, 150, 150)]
}

fn reversed(contour: Contour) -> Contour {
    contour.placed(Affine::IDENTITY, true)
}

fn at(x: i32, y: i32) -> Affine {
    Affine::translate((f64::from(x), f64::from(y)))
}

#[track_caller]
fn assert_cause(status: Status, expected: fn(String) -> Status, words: &str) {
    let cause = status.reason().unwrap_or_else(|| panic!("{status:?} has no cause")).to_owned();
    assert!(cause.contains(words), "{cause:?} lacks {words:?}");
    assert_eq!(status, expected(cause));
}
