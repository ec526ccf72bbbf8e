//! Each way to lay out tuples must meet every need, and keep tied points together between the nodes.

use kurbo::Vec2;

use super::knots::{Grid, Kind};
use super::needs::{Need, Needs, Precision, Tie};
use super::play::Play;
use super::surplus::{Tents, Tuples};
use crate::variation::space::region::{END, Steps};

const EIGHTH: Steps = END / 8;

/// A knot at each eighth of each axis, and a jump in the middle of the first if `jumps`.
fn eighths(axes: usize, jumps: bool) -> Grid {
    let mut grid = Grid::new(&vec![[0, END]; axes]);
    for axis in 0..axes {
        (1..8).for_each(|knot| _ = grid.add(axis, knot * EIGHTH, Kind::Bend));
    }
    if jumps {
        grid.add(0, 4 * EIGHTH, Kind::Jump);
    }
    grid
}

/// Points that move sideways. `at` takes a place in eighths. A point that meets the one before it is tied to it.
struct Motion<F> {
    grid: Grid,
    at: F,
}

impl<const POINTS: usize, F: Fn(&[f64]) -> [f64; POINTS]> Motion<F> {
    fn offsets(&self, place: &[Steps]) -> [f64; POINTS] {
        (self.at)(&Vec::from_iter(place.iter().map(|&at| f64::from(at) / f64::from(EIGHTH))))
    }

    fn needs(&self) -> Needs {
        let precision = Precision { slack: 0.5, is_fine: false };
        let at_node = |offsets: [f64; POINTS]| {
            (0..POINTS).map(move |point| {
                let is_tied = point > 0 && offsets[point - 1] == offsets[point];
                let tie = if is_tied { Tie::Point(point - 1) } else { Tie::Nothing };
                Need::new(Vec2::new(offsets[point], 0.0), precision, Play::default(), tie)
            })
        };
        let all = self.grid.places().iter().flat_map(|at| at_node(self.offsets(at))).collect();
        Needs::new(all, POINTS, self.grid.axes())
    }

    #[track_caller]
    fn assert_drawn_by(&self, tuples: &Tuples) {
        assert!(tuples.values().flatten().all(|delta| delta.round() == *delta), "{tuples:?}");
        for place in self.grid.places() {
            for (point, offset) in self.offsets(&place).into_iter().enumerate() {
                let drawn = drawn(tuples, &place, point);
                assert!((drawn - offset).abs() <= 0.75, "{point} at {place:?}: {drawn}, {offset}");
            }
        }
    }
}

fn drawn(tuples: &Tuples, place: &[Steps], point: usize) -> f64 {
    tuples.iter().map(|(region, deltas)| region.weight_at(place) * deltas[point].x).sum()
}

fn deltas_of(tuples: &Tuples, point: usize) -> usize {
    tuples.values().filter(|deltas| deltas[point] != Vec2::ZERO).count()
}

#[track_caller]
fn assert_together(tuples: &Tuples, [a, b]: [usize; 2], until: Steps) {
    for at in (0..=until).step_by(EIGHTH as usize / 8) {
        assert!((drawn(tuples, &[at], a) - drawn(tuples, &[at], b)).abs() < 1e-9, "at {at}");
    }
}

#[test]
fn on_one_axis_a_point_does_not_pay_for_the_bends_and_jumps_of_another() {
    let at = |at: &[f64]| {
        [at[0] * 10.0 + 1.0, -at[0] * at[0] * 9.0 - (at[0] / 4.0).min(1.0).floor() * 50.0]
    };
    let motion = Motion { grid: eighths(1, true), at };
    let tuples = motion.needs().tuples_along(0);
    motion.assert_drawn_by(&tuples);
    assert_eq!([0, 1].map(|point| deltas_of(&tuples, point)), [2, 9]);
}

#[test]
fn on_one_axis_points_with_knots_of_their_own_coincide_until_they_part() {
    let at = |at: &[f64]| {
        let shared = at[0].min(3.0).powi(2) * 7.0;
        [shared, shared + (at[0] - 5.0).max(0.0).powi(2) * 11.0]
    };
    let motion = Motion { grid: eighths(1, false), at };
    let tuples = motion.needs().tuples_along(0);
    motion.assert_drawn_by(&tuples);
    assert_together(&tuples, [0, 1], 5 * EIGHTH);
    assert!(deltas_of(&tuples, 0) < deltas_of(&tuples, 1));
}

#[test]
fn what_tied_points_have_in_common_nests_though_they_part_between_round_knots() {
    let at = |at: &[f64]| [at[0] * 40.0, at[0] * 40.0 + (at[0] - 7.0).max(0.0) * 13.0];
    let motion = Motion { grid: eighths(1, false), at };
    let needs = motion.needs();
    let [adjacent, clipped] =
        [Tents::Adjacent, Tents::Clipped].map(|tents| needs.tuples(&needs.all_knots(), tents));
    for tuples in [&adjacent, &clipped] {
        motion.assert_drawn_by(tuples);
        assert_together(tuples, [0, 1], 7 * EIGHTH);
    }
    assert_eq!([adjacent.len(), clipped.len()], [8, 2]);
}

#[test]
fn rows_that_are_alike_share_their_regions() {
    let at = |at: &[f64]| [if at[0] >= 4.0 { at[1].min(2.0) * 30.0 } else { 0.0 }];
    let motion = Motion { grid: eighths(2, true), at };
    let needs = motion.needs();
    let tuples = needs.tuples_by_rows(1, &needs.all_knots()[1]);
    motion.assert_drawn_by(&tuples);
    // Two regions make the step. The second row has them, and the first and last of the seven alike.
    assert_eq!(tuples.len(), 2 * 3);
}
