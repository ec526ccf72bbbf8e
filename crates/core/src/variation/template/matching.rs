//! The heaviest common subsequence of two cycles: the edges of a ring, and the slots of a contour.
//!
//! An edge fits few slots, so only those pairs are looked at.

/// How many of the best pairs are tried as the place at which both cycles are cut open.
const OPENINGS: usize = 3;

/// An edge and a slot that fit, each by its index in its cycle.
#[derive(Clone, Copy)]
pub struct Pair {
    pub edge: usize,
    pub slot: usize,
    /// Above 0.
    pub score: f64,
}

/// For each edge of a ring, the index in a contour of the slot that it takes, if any.
pub type Matching = Vec<Option<usize>>;

/// The best matching and its score. The `pairs` ascend, and `sizes` counts the edges and the slots.
pub fn best_matching(pairs: &[Pair], sizes: [usize; 2]) -> Option<(f64, Matching)> {
    let best_of = |row: &[Pair]| row.iter().copied().max_by(|a, b| a.score.total_cmp(&b.score));
    let mut openings = Vec::from_iter(rows(pairs).filter_map(best_of));
    let most: f64 = openings.iter().map(|opening| opening.score).sum();
    openings.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut best: Option<(f64, Matching)> = None;
    for _ in 0..OPENINGS {
        // An opening that the best matching has already would only give that again.
        let is_new = |pair: &Pair| {
            best.as_ref().is_none_or(|(_, matching)| matching[pair.edge] != Some(pair.slot))
        };
        let Some(index) = openings.iter().position(is_new) else { break };
        let found = matching_from(openings.remove(index), pairs, sizes);
        best = best.filter(|best| best.0 >= found.0).or(Some(found));
        if best.as_ref().is_some_and(|best| best.0 >= most) {
            break;
        }
    }
    best
}

fn rows(pairs: &[Pair]) -> impl Iterator<Item = &[Pair]> {
    pairs.chunk_by(|a, b| a.edge == b.edge)
}

/// The best matching that ends with a pair.
struct Chain {
    last: Pair,
    /// The slots from the opening to the last.
    reach: usize,
    total: f64,
    /// The chain that it extends.
    shorter: Option<usize>,
}

/// The best matching that has the `opening`.
fn matching_from(opening: Pair, pairs: &[Pair], [edges, slots]: [usize; 2]) -> (f64, Matching) {
    let mut chains = Vec::with_capacity(pairs.len());
    chains.push(Chain { last: opening, reach: 0, total: opening.score, shorter: None });
    // The chains worth extending. Each reaches farther than the one before, and has more to show for it.
    let mut front = vec![0];
    let (earlier, later) = pairs.split_at(pairs.partition_point(|pair| pair.edge <= opening.edge));
    for row in rows(later).chain(rows(earlier)).filter(|row| row[0].edge != opening.edge) {
        let first_new = chains.len();
        for &last in row.iter().filter(|pair| pair.slot != opening.slot) {
            let reach = last.slot + if last.slot < opening.slot { slots } else { 0 } - opening.slot;
            let shorter = front[front.partition_point(|&at: &usize| chains[at].reach < reach) - 1];
            let total = chains[shorter].total + last.score;
            chains.push(Chain { last, reach, total, shorter: Some(shorter) });
        }
        (first_new..chains.len()).for_each(|new| enter(new, &chains, &mut front));
    }
    let (best, mut matching) = (&chains[front[front.len() - 1]], vec![None; edges]);
    for chain in std::iter::successors(Some(best), |chain| Some(&chains[chain.shorter?])) {
        matching[chain.last.edge] = Some(chain.last.slot);
    }
    (best.total, matching)
}

/// Of chains with one total, the one that reaches least far stays, and of those the earlier.
fn enter(new: usize, chains: &[Chain], front: &mut Vec<usize>) {
    let Chain { reach, total, .. } = chains[new];
    let within = front.partition_point(|&at| chains[at].reach <= reach);
    let rival = &chains[front[within - 1]];
    if rival.total < total {
        let beaten = front[within..].iter().take_while(|&&at| chains[at].total <= total).count();
        front.splice(within - usize::from(rival.reach == reach)..within + beaten, [new]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matched(pairs: &[(usize, usize, f64)], sizes: [usize; 2]) -> Option<(f64, Matching)> {
        let pairs = pairs.iter().map(|&(edge, slot, score)| Pair { edge, slot, score });
        best_matching(&Vec::from_iter(pairs), sizes)
    }

    #[test]
    fn the_cycles_may_start_anywhere() {
        let pairs = [(0, 2, 1.0), (1, 3, 1.0), (2, 0, 2.0), (3, 1, 1.0)];
        assert_eq!(matched(&pairs, [4, 4]), Some((5.0, [2, 3, 0, 1].map(Some).to_vec())));
        assert_eq!(matched(&[], [4, 4]), None);
    }

    #[test]
    fn two_light_pairs_outweigh_a_heavy_one_that_crosses_them() {
        let pairs = [(0, 0, 9.0), (1, 3, 3.0), (2, 1, 2.0), (3, 2, 2.0)];
        assert_eq!(matched(&pairs, [4, 4]), Some((13.0, vec![Some(0), None, Some(1), Some(2)])));
    }

    #[test]
    fn no_edge_or_slot_is_taken_twice_and_the_earlier_wins_a_tie() {
        let pairs = [(0, 0, 9.0), (1, 1, 1.0), (1, 2, 1.0), (2, 1, 1.0)];
        assert_eq!(matched(&pairs, [3, 3]), Some((10.0, vec![Some(0), Some(1), None])));
    }
}
