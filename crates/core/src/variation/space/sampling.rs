//! The places in the design space at which an outline is looked at.
//!
//! The starts, peaks and ends of its regions are the *stops* of each axis. They cut the space into
//! cells in which every point moves linearly along each axis, so shapes are at their most extreme at
//! the cells' corners. An overlap can still come and go inside a cell, so that is sampled too. No
//! sampling proves that there is none.

use std::collections::BTreeSet;
use std::iter::successors;
use std::ops::Deref;

use foldhash::HashSet;

use super::region::{ByAxis, END, Place, Region, Steps, default_place};

/// Ten times the regions of a glyph in a font of 13 axes.
const MAX_PEAKS: usize = 1024;
/// The largest grid that the check looks at whole.
pub const CHECK_GRID: usize = 400;
/// A cell is halved along each axis this often, if the grid allows.
const LEAST_HALVINGS: usize = 2;
/// After those, only cells wider than this are halved.
const FINEST_CELL: Steps = END / 16;
/// On the edges of cells, places are no farther apart than this.
const WIDEST_GAP: Steps = END / 8;
/// Away from a narrow cell, each is this many times as far out as the last.
const GRADING: Steps = 3;
/// Samples of each scattered kind, for a space whose cells have too many corners.
const SCATTERED_CORNERS: usize = 256;
const SCATTERED_STOPS: usize = 128;
const SCATTERED_INSIDE: usize = 128;

/// The cells that some regions cut a space into.
pub struct Cells {
    /// Ascending, for each axis. Both sides of a jump are stops.
    pub stops: Vec<Vec<Steps>>,
    pub peaks: Vec<Place>,
}

impl Cells {
    /// `ranges` has the least and the greatest coordinate of each axis.
    pub fn new<'a>(regions: impl IntoIterator<Item = &'a Region>, ranges: &[[Steps; 2]]) -> Self {
        let mut stops = vec![BTreeSet::from([0]); ranges.len()];
        let mut peaks = BTreeSet::new();
        for region in regions {
            for span in region.spans.iter().filter(|span| span.axis < ranges.len()) {
                let [low, high] = ranges[span.axis];
                let jumps = span.jumps().flat_map(|jump| [jump, jump - jump.signum()]);
                let all = [span.start, span.peak, span.end].into_iter().chain(jumps);
                stops[span.axis].extend(all.map(|stop| stop.clamp(low, high)));
            }
            peaks.insert(region.peak(ranges));
        }
        let mut peaks = Vec::from_iter(peaks.into_iter().rev());
        peaks.sort_by_key(|place| place.iter().filter(|at| **at != 0).count());
        peaks.truncate(MAX_PEAKS);
        Self { stops: stops.into_iter().map(Vec::from_iter).collect(), peaks }
    }

    /// The places to look at, each once, in rounds from coarse to fine. The first is the default.
    pub fn rounds(&self, largest_grid: usize) -> Vec<Vec<Place>> {
        let mut rounds = vec![vec![default_place(self.stops.len())], self.peaks.clone()];
        if grid_size(&self.stops) > largest_grid {
            let halfway = |peak: &Place| peak.iter().map(|at| at / 2).collect();
            rounds.push(self.peaks.iter().map(halfway).collect());
            let mut random = Random(0);
            rounds.push(self.corners(SCATTERED_CORNERS, &mut random));
            rounds.push(self.scatter(SCATTERED_STOPS, |stops| stops[random.below(stops.len())]));
            rounds.push(self.anywhere(SCATTERED_INSIDE, &mut random));
        } else {
            let mut stops = self.stops.clone();
            for halvings in 0.. {
                rounds.push(grid(&stops).collect());
                let finest = if halvings < LEAST_HALVINGS { 1 } else { FINEST_CELL };
                let finer: Vec<_> = stops.iter().map(|stops| halved(stops, finest)).collect();
                if finer == stops || grid_size(&finer) > largest_grid {
                    break;
                }
                stops = finer;
            }
        }
        let mut seen = HashSet::default();
        seen.reserve(rounds.last().map_or(0, Vec::len));
        rounds.iter_mut().for_each(|round| round.retain(|place| seen.insert(place.clone())));
        rounds
    }

    /// Places on the edges of the cells that halving all alike would miss, unless they are too many.
    pub fn uneven_places(&self, most: usize) -> Vec<Place> {
        let mut places = Vec::new();
        for axis in 0..self.stops.len() {
            let mut lines = self.stops.clone();
            lines[axis] = uneven_steps(&self.stops[axis]);
            if grid_size(&lines) <= most - places.len() {
                places.extend(grid(&lines));
            }
        }
        places
    }

    /// Corners of the whole space, where the effects of all axes add up.
    pub fn corners(&self, count: usize, random: &mut Random) -> Vec<Place> {
        self.scatter(count, |stops| stops[random.below(2) * (stops.len() - 1)])
    }

    /// Places that spread evenly over each axis.
    pub fn anywhere(&self, count: usize, random: &mut Random) -> Vec<Place> {
        let mut places = vec![Place::new(); count];
        for stops in &self.stops {
            let (low, length) = (stops[0], (stops[stops.len() - 1] - stops[0] + 1) as usize);
            let mut shares = Vec::from_iter(0..count);
            for place in &mut places {
                let share = shares.swap_remove(random.below(shares.len()));
                place.push(low + ((share * length + random.below(length)) / count) as Steps);
            }
        }
        places
    }

    /// How many axes move anything.
    pub fn dimensions(&self) -> usize {
        self.stops.iter().filter(|stops| stops.len() > 1).count()
    }

    fn scatter(&self, count: usize, mut pick: impl FnMut(&[Steps]) -> Steps) -> Vec<Place> {
        (0..count).map(|_| self.stops.iter().map(|stops| pick(stops)).collect()).collect()
    }
}

pub fn grid_size<T>(axes: &[impl Deref<Target = [T]>]) -> usize {
    axes.iter().fold(1, |size, axis| size.saturating_mul(axis.len()))
}

/// All combinations, with the first axis changing fastest.
pub fn grid<T: Copy>(axes: &[impl Deref<Target = [T]>]) -> impl Iterator<Item = ByAxis<T>> {
    let mut digits = ByAxis::from_elem(0, axes.len());
    (0..grid_size(axes)).map(move |_| {
        let items = axes.iter().zip(&digits).map(|(axis, &digit)| axis[digit]).collect();
        for (axis, digit) in axes.iter().zip(&mut digits) {
            *digit = if *digit + 1 == axis.len() { 0 } else { *digit + 1 };
            if *digit != 0 {
                break;
            }
        }
        items
    })
}

fn halved(stops: &[Steps], finest: Steps) -> Vec<Steps> {
    let mut finer = vec![stops[0]];
    for pair in stops.windows(2) {
        finer.extend((pair[1] - pair[0] > finest).then(|| pair[0].midpoint(pair[1])));
        finer.push(pair[1]);
    }
    finer
}

/// Coordinates inside wide cells, and beside narrow ones: what made those narrow may go on past them.
fn uneven_steps(stops: &[Steps]) -> Vec<Steps> {
    let mut even = stops.to_vec();
    while even.windows(2).any(|pair| pair[1] - pair[0] > WIDEST_GAP) {
        even = halved(&even, WIDEST_GAP);
    }
    even.retain(|at| !stops.contains(at));
    for three in stops.windows(3) {
        let [below, above] = [three[1] - three[0], three[2] - three[1]];
        let (narrow, wide, way) =
            if below < above { (below, above, 1) } else { (above, below, -1) };
        // The two sides of a jump are no cell.
        let distances = successors((narrow > 1).then_some(narrow), |last| Some(last * GRADING));
        even.extend(
            distances.take_while(|far| far * GRADING < wide).map(|far| three[1] + way * far),
        );
    }
    even
}

/// SplitMix64. It is spelled out because the samples must not change with a dependency's version.
pub struct Random(pub u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed >> 32) as usize % limit
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn places(regions: &[Region], ranges: &[[Steps; 2]]) -> Vec<Place> {
        Cells::new(regions, ranges).rounds(CHECK_GRID).concat()
    }

    /// A region for each side of each axis.
    fn places_for(axes: usize) -> Vec<Place> {
        let region = |axis: usize, span: [f64; 3]| {
            Region::new((0..axes).map(|other| if other == axis { span } else { [0.0; 3] }))
        };
        let sides = |axis| [region(axis, [0.0, 1.0, 1.0]), region(axis, [-1.0, -1.0, 0.0])];
        places(&Vec::from_iter((0..axes).flat_map(sides)), &vec![[-END, END]; axes])
    }

    #[test]
    fn few_axes_get_a_grid_with_the_peaks_first() {
        assert_eq!(places_for(0).len(), 1);
        assert_eq!(places_for(1)[..3].concat(), [0, END, -END]);
        assert_eq!(places_for(1).len(), 33);
        assert_eq!(places_for(2).len(), 17 * 17);
    }

    #[test]
    fn many_axes_meet_every_corner_of_any_four() {
        let places = places_for(13);
        assert!(places.len() <= 53 + SCATTERED_CORNERS + SCATTERED_STOPS + SCATTERED_INSIDE);
        for axes in (0u32..1 << 13).filter(|axes| axes.count_ones() == 4) {
            let corner = |place: &Place| -> Option<Vec<bool>> {
                let chosen = place.iter().enumerate().filter(|(axis, _)| axes >> axis & 1 == 1);
                chosen.map(|(_, at)| (at.abs() == END).then_some(*at > 0)).collect()
            };
            assert_eq!(places.iter().filter_map(corner).collect::<BTreeSet<_>>().len(), 16);
        }
    }

    #[test]
    fn a_side_that_users_cannot_reach_is_not_checked() {
        assert_eq!(places(&[Region::new([[-1.0, -1.0, 0.0]])], &[[0, END]]).concat(), [0]);
    }

    #[test]
    fn a_wide_cell_is_looked_into_evenly_and_closely_beside_a_narrow_one() {
        assert_eq!(uneven_steps(&[0, END / 2]), [END / 8, END / 4, END / 8 * 3]);
        assert_eq!(uneven_steps(&[0, 1000, 1020, 1021, 2000]), [980, 940, 820]);
    }

    #[test]
    fn both_sides_of_a_jump_are_checked() {
        let places = places(&[Region::new([[-1.0, -0.5, -0.5]])], &[[-END, END]]);
        assert!([-END / 2, 1 - END / 2].iter().all(|at| places.concat().contains(at)));
    }
}
