//! Tuples for a staircase: each node of one axis is a *row*, with its own knots on the other axes.
//!
//! The row of the default applies everywhere, and the inner row of a jump past that jump. So the other rows
//! also take away the regions of that *parent*.

use std::collections::BTreeSet;

use kurbo::Vec2;

use super::knots::{Axis, Side};
use super::needs::Needs;
use super::surplus::{Tents, Tuples};
use crate::variation::space::region::Span;

impl Needs {
    pub fn tuples_by_rows(&self, axis: usize, used: &[usize]) -> Tuples {
        let nodes = Axis(used.iter().map(|&index| self.axes[axis].0[index]).collect());
        let rows = used.iter().map(|&index| self.row(axis, index));
        let rows = Vec::from_iter(rows.map(|row| row.tuples(&row.knots_in_use(), Tents::Adjacent)));
        let (mut tuples, none) = (Tuples::new(), vec![Vec2::ZERO; self.points]);
        for across in BTreeSet::from_iter(rows.iter().flat_map(Tuples::keys)) {
            let column =
                Vec::from_iter(rows.iter().map(|row| &row.get(across).unwrap_or(&none)[..]));
            for (span, deltas) in
                tents(axis, &nodes, &column).into_iter().filter(|tent| tent.1 != none)
            {
                let mut region = across.clone();
                region.spans.extend(span);
                region.spans.sort_unstable();
                tuples.insert(region, deltas);
            }
        }
        tuples
    }
}

/// Spans and deltas that add up to the `column`'s deltas at each node. A level stretch takes only two.
fn tents(axis: usize, nodes: &Axis, column: &[&[Vec2]]) -> Vec<(Option<Span>, Vec<Vec2>)> {
    let beyond_parent = |index: usize| match nodes.parent(index) {
        Some(parent) => column[index].iter().zip(column[parent]).map(|(a, b)| *a - *b).collect(),
        None => column[index].to_vec(),
    };
    let (jumps, line): (Vec<usize>, Vec<usize>) =
        (0..column.len()).partition(|&index| nodes.0[index].side == Side::Outer);
    let is_level = |at: usize| {
        let is_alike =
            |other: usize| line.get(other).is_some_and(|&row| column[row] == column[line[at]]);
        nodes.0[line[at]].knot != 0 && is_alike(at.wrapping_sub(1)) && is_alike(at + 1)
    };
    let rows = Vec::from_iter((0..line.len()).filter(|&at| !is_level(at)).map(|at| line[at]));
    let corners = Axis(rows.iter().map(|&row| nodes.0[row]).collect());
    let of_corners = (0..).zip(rows).map(|(at, row)| (corners.span(axis, at), beyond_parent(row)));
    let of_jumps = jumps.into_iter().map(|row| (nodes.span(axis, row), beyond_parent(row)));
    of_corners.chain(of_jumps).collect()
}
