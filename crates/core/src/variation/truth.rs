//! The true boundary at each place, traced when it is first asked for.

use foldhash::HashMap;

use super::boundary::Tracer;
use super::rim::Rim;
use super::space::path::VariablePath;
use super::space::region::{Place, Steps};
use crate::Error;
use crate::geometry::fill::{Fill, Winding};
use crate::geometry::shape::Segment;

/// Boundaries are kept until they have this many curves in all, which take a few megabytes.
const MOST_KEPT: usize = 40_000;

/// A digest of the segments that a boundary runs along. Where it changes, a corner has met an edge, or
/// a gap has closed.
pub type Course = u64;

#[derive(Default)]
pub struct Truth {
    pub rim: Rim,
    pub course: Course,
}

pub struct Truths<'a> {
    tracer: Tracer<'a>,
    kept: HashMap<Place, Truth>,
    curves: usize,
}

impl<'a> Truths<'a> {
    pub fn new(input: &'a VariablePath, fill: Fill, sign: Winding) -> Self {
        let mut tracer = Tracer::new(input, fill);
        tracer.sign = sign;
        Self { tracer, kept: HashMap::default(), curves: 0 }
    }

    pub fn sign(&self) -> Winding {
        self.tracer.sign
    }

    pub fn at(&mut self, place: &[Steps]) -> Result<&Truth, Error> {
        if !self.kept.contains_key(place) {
            if self.curves > MOST_KEPT {
                self.kept.clear();
                self.curves = 0;
            }
            let segments = self.tracer.exact(&self.tracer.input.points_at(place))?;
            self.curves += segments.len();
            let rim = Rim::new(segments.iter().map(Segment::curve));
            self.kept.insert(place.into(), Truth { rim, course: course(segments) });
        }
        Ok(&self.kept[place])
    }
}

/// It does not depend on where the contours start.
fn course(segments: &[Segment]) -> Course {
    let scrambled = |segment: &Segment| {
        let name = u64::from(segment.source) * 2 + u64::from(segment.spliced) + 1;
        name.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29).wrapping_mul(name)
    };
    segments.iter().map(scrambled).fold(0, u64::wrapping_add)
}
