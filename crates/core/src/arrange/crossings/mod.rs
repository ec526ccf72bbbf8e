//! Stages 3 and 4: where two monotone pieces meet.
//!
//! Three things are found: ends of one piece near the other, clean crossings, and *zones* in which
//! the pieces are too close to tell apart. Nothing is sought inside a zone. A short one is a single
//! meeting point; a long one is a shared stretch, with a meeting point at each end. So tangent and
//! coincident curves need no cases of their own, and the work has a bound.

mod clipping;
mod coincidence;
mod lines;
mod transversal;
mod zones;

use std::hint::select_unpredictable;

use kurbo::Point;
use wide::f64x2;

use super::candidates::bits;
use super::pieces::Piece;
use crate::geometry::curve::{Curve, lanes, max, min, same, span, taxicab};
use crate::geometry::tolerance::{TRANSVERSAL_SINE, Tolerance};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HitKind {
    /// An end of one piece is on or near the other.
    End,
    /// They cross at a clear angle. The second heads to the left of the first, or to its right.
    Crossing { leftward: bool },
    /// They cross or touch at no clear angle.
    Grazing,
    /// They part after a shared stretch.
    Parting,
}

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    /// The parameter on each piece.
    pub t: [f64; 2],
    pub point: Point,
    /// How far apart the pieces are there.
    pub gap: f64,
    pub kind: HitKind,
}

impl Hit {
    /// `turn` is the cross product of the directions of the two pieces.
    #[inline]
    fn crossing(t: [f64; 2], point: Point, turn: f64) -> Self {
        Self { t, point, gap: 0.0, kind: HitKind::Crossing { leftward: turn > 0.0 } }
    }

    pub fn is_end(&self) -> bool {
        self.kind == HitKind::End
    }

    /// The same hit with the pieces in the other order.
    fn swap(&mut self) {
        self.t.reverse();
        if let HitKind::Crossing { leftward } = &mut self.kind {
            *leftward = !*leftward;
        }
    }
}

/// Finds the meetings of one pair after another.
#[derive(Default)]
pub struct Finder {
    pub hits: Vec<Hit>,
    /// This pair is too close to tell apart somewhere.
    pub saw_zone: bool,
    /// Some end was at a borderline distance from a piece.
    pub saw_near_miss: bool,
    /// Steps of clipping so far.
    pub work: usize,
    /// Parameter ranges on the first piece.
    zones: Vec<[f64; 2]>,
}

impl Finder {
    pub fn reset(&mut self) {
        (self.saw_near_miss, self.work) = (false, 0);
    }

    /// Replaces `hits` with those of this pair.
    pub fn meet(&mut self, a: &Piece, b: &Piece, tolerance: &Tolerance) {
        self.hits.clear();
        self.saw_zone = false;

        self.add_ends(a, b, tolerance);
        match (a.straight, b.straight) {
            (true, true) if !lines::may_run_together(a, b, tolerance) => {
                lines::cross(a, b, tolerance, &mut self.hits)
            }
            (true, true) if lines::share_a_stretch(&self.hits, tolerance) => {}
            // A line comes second. Otherwise the order is by place, so that a borderline contact
            // does not depend on how the contours are numbered.
            _ if (a.straight, place(a)) > (b.straight, place(b)) => {
                self.hits.iter_mut().for_each(Hit::swap);
                self.meet_curve(b, a, tolerance);
                self.hits.iter_mut().for_each(Hit::swap);
            }
            _ => self.meet_curve(a, b, tolerance),
        }
    }

    fn meet_curve(&mut self, a: &Piece, b: &Piece, tolerance: &Tolerance) {
        if transversal::meet_once_at_most(&a.curve, &b.curve, tolerance) {
            if self.hits.iter().any(|hit| hit.gap <= tolerance.noise) {
                return;
            }
            if b.straight {
                return self.hits.extend(transversal::cross_line(&a.curve, &b.curve));
            }
        }
        self.zones.clear();
        if b.straight {
            lines::zones(&a.curve, [0.0, 1.0], &b.curve, tolerance.contact, &mut self.zones);
        } else {
            self.clip(&a.curve, &b.curve, [[0.0, 1.0]; 2], tolerance, 0);
        }
        if !self.zones.is_empty() {
            self.saw_zone = true;
            self.resolve_zones(a, b, tolerance);
        }
    }

    #[inline]
    fn add_ends(&mut self, a: &Piece, b: &Piece, tolerance: &Tolerance) {
        let ends = [a.curve.start(), a.curve.end(), b.curve.start(), b.curve.end()];
        let others = [b, b, a, a];
        let is_near =
            |end: usize| u64::from(others[end].box_is_near(ends[end], tolerance.reach)) << end;
        for end in bits(is_near(0) | is_near(1) | is_near(2) | is_near(3)) {
            let Some((other, gap)) = self.foot(ends[end], others[end], tolerance) else { continue };
            let own = [0.0, 1.0][end % 2];
            let t = if end < 2 { [own, other] } else { [other, own] };
            if !self.hits.iter().any(|hit| hit.t == t) {
                self.hits.push(Hit { t, point: ends[end], gap, kind: HitKind::End });
            }
        }
    }

    /// The parameter on `piece` that `point` snaps to, and the distance.
    #[inline]
    fn foot(&mut self, point: Point, piece: &Piece, tolerance: &Tolerance) -> Option<(f64, f64)> {
        if same(point, piece.curve.start()) {
            return Some((0.0, 0.0));
        }
        if same(point, piece.curve.end()) {
            return Some((1.0, 0.0));
        }
        let (low, high) = strip(&piece.curve, tolerance.reach);
        if !(low..=high).contains(&piece.curve.chord().cross(point - piece.curve.start())) {
            return None;
        }
        let (t, gap) = piece.nearest(point);
        self.saw_near_miss |= tolerance.is_borderline(gap);
        (gap <= tolerance.snap).then_some((t, gap))
    }

    fn add_unless_known(&mut self, hit: Hit, tolerance: &Tolerance) {
        let is_known = |known: &Hit| taxicab(known.point - hit.point) <= 4.0 * tolerance.contact;
        if !self.hits.iter().any(is_known) {
            self.hits.push(hit);
        }
    }
}

#[inline]
fn place(piece: &Piece) -> f64 {
    piece.curve.0.iter().map(|point| point.x + std::f64::consts::E * point.y).sum()
}

/// The fat line: the range of `chord × (p - start)` over the curve, widened by `margin`.
#[inline]
fn strip(curve: &Curve, margin: f64) -> (f64, f64) {
    let (start, chord) = (curve.start(), curve.chord());
    let (first, second) = (chord.cross(curve.0[1] - start), chord.cross(curve.0[2] - start));
    let margin = margin * taxicab(chord);
    // A cubic reaches at most three quarters of the way to its handles.
    let (low, high) = (min(min(first, second), 0.0), max(max(first, second), 0.0));
    (0.75 * low - margin, 0.75 * high + margin)
}

/// A quick test that spares most pairs [`Finder::meet`].
#[inline]
pub fn are_apart(a: &Piece, b: &Piece, tolerance: &Tolerance) -> bool {
    clear_of(a, b, tolerance.reach) | clear_of(b, a, tolerance.reach)
}

/// Whether `b` lies wholly to one side of the fat line of `a`.
#[inline]
fn clear_of(a: &Piece, b: &Piece, margin: f64) -> bool {
    let (low, high) = strip(&a.curve, margin);
    let (start, chord) = (a.curve.start(), a.curve.chord());
    let (least, most) = span(b.curve.measured(|point| chord.cross(point - start)).0);
    (least > high) | (most < low)
}

/// Whether a piece and the one after it meet only at their joint, judging by their boxes
/// and tangents alone.
#[inline]
pub fn only_joined(a: &Piece, next: &Piece, tolerance: &Tolerance) -> bool {
    let [before, after] =
        [a, next].map(|piece| lanes(piece.curve.end()) - lanes(piece.curve.start()));
    // A bit for each axis.
    let goes_on = (before * after).simd_ge(f64x2::splat(0.0)).to_bitmask();
    let open = (before + after).abs().simd_gt(f64x2::splat(tolerance.open_corner())).to_bitmask();
    // On either side of an axis they cannot cross, but from a cusp they may run along it together.
    let (arriving, leaving) = (a.curve.legs()[2], next.curve.legs()[0]);
    let no_cusp = arriving.cross(leaving).abs() > -TRANSVERSAL_SINE * arriving.dot(leaving);
    select_unpredictable(no_cusp, goes_on & open, 0) | u32::from(goes_on == 0b11) != 0
}
