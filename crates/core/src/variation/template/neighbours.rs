//! For each sample, the samples that are most like it: the nearest, of the same topology before others.

use crate::variation::boundary::Topology;
use crate::variation::space::region::{Place, Steps, distance};

/// How many samples a slot is looked for in, the sample itself included.
const NEIGHBOURS: usize = 32;

/// Whether the topology differs, the distance, and the number of the sample.
type Rank = (bool, u32, u32);

#[derive(Default)]
pub struct Neighbours {
    /// Each sample, with the rank that another must beat to be its neighbour.
    samples: Vec<(Place, Topology, Rank)>,
    ranks: Vec<Vec<Rank>>,
}

impl Neighbours {
    /// Adds a sample, and tells `on_change` of each earlier one that gains it as a neighbour.
    pub fn add(&mut self, place: &[Steps], topology: Topology, mut on_change: impl FnMut(usize)) {
        const ANY: Rank = (true, u32::MAX, u32::MAX);
        let number = self.samples.len() as u32;
        let (mut own, mut bar) = (vec![(false, 0, number)], ANY);
        // Later samples lie closer, mostly, so the bar falls soon.
        for (index, (other, others, their_bar)) in self.samples.iter_mut().enumerate().rev() {
            let (differs, distance) = (*others != topology, distance(place, other));
            if (differs, distance, index as u32) < bar {
                enter((differs, distance, index as u32), &mut own, &mut bar);
            }
            if (differs, distance, number) < *their_bar {
                enter((differs, distance, number), &mut self.ranks[index], their_bar);
                on_change(index);
            }
        }
        self.samples.push((place.into(), topology, bar));
        self.ranks.push(own);
    }

    /// The most alike first, without the sample itself.
    pub fn of(&self, sample: usize) -> impl Iterator<Item = usize> {
        let all = self.ranks[sample].iter().map(|&(.., other)| other as usize);
        all.filter(move |&other| other != sample)
    }
}

fn enter(rank: Rank, ranks: &mut Vec<Rank>, bar: &mut Rank) {
    ranks.truncate(NEIGHBOURS - 1);
    ranks.insert(ranks.partition_point(|other| *other < rank), rank);
    *bar = ranks.get(NEIGHBOURS - 1).copied().unwrap_or(*bar);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_later_sample_displaces_the_farthest_and_another_topology_comes_last() {
        let mut neighbours = Neighbours::default();
        (0..40).for_each(|at| neighbours.add(&[10 * at], [1, usize::from(at == 1)], |_| {}));
        let mut changed = Vec::new();
        neighbours.add(&[5], [1, 0], |sample| changed.push(sample));
        let expected = Vec::from_iter([40].into_iter().chain(2..32));
        assert_eq!(Vec::from_iter(neighbours.of(0)), expected);
        assert!(changed.contains(&0) && !changed.contains(&39));
    }
}
