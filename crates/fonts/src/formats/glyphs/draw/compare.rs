//! Whether two readings of an outline are the same.

use std::collections::VecDeque;

use crate::model::outline::{Contour, Point};

/// The same contours in any order, each from any start, with points no further apart than
/// `tolerance`.
pub fn same_contours(one: &[Contour], other: &[Contour], tolerance: f64) -> bool {
    let mut unmatched: VecDeque<_> = other.iter().collect();
    one.len() == other.len()
        && one.iter().all(|contour| {
            let found = unmatched.iter().position(|other| same_contour(contour, other, tolerance));
            found.and_then(|index| unmatched.remove(index)).is_some()
        })
}

fn same_contour(one: &Contour, other: &Contour, tolerance: f64) -> bool {
    let same = |(a, b): (&Point, &Point)| {
        a.kind == b.kind && a.position().distance(b.position()) <= tolerance
    };
    let matches_from = |start| {
        let (tail, head) = other.points.split_at(start);
        one.points.iter().zip(head.iter().chain(tail)).all(same)
    };
    one.points.len() == other.points.len() && (0..other.points.len().max(1)).any(matches_from)
}
