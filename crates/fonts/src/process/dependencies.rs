//! The glyphs that have components or serve as one: their original outlines, and what keeps any
//! of them from being drawn. Sizes are counted here, before anything is expanded.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::remover::contain_panic;
use crate::model::contour::check_number;
use crate::model::glyph_set::{GlyphSet, Role};
use crate::model::limits::{COMPONENT_DEPTH, GLYPH_SEGMENTS};
use crate::model::outline::Glyph;

/// Why a glyph cannot be judged.
#[derive(Clone, Debug)]
pub(super) struct Obstacle {
    /// The glyph that has the fault: this one, or one that it uses.
    pub glyph: usize,
    pub cause: String,
    /// The glyph is valid, but beyond what can be drawn faithfully.
    pub unsupported: bool,
}

pub(super) struct Node<'a> {
    /// Empty if it cannot be read.
    pub glyph: Cow<'a, Glyph>,
    pub obstacle: Option<Obstacle>,
    /// How deep its components nest; 0 without any.
    pub depth: usize,
    /// Segments as drawn. A component counts as one more, so that empty ones add up too.
    segments: usize,
    /// Expanding it ends, within the limits.
    pub bounded: bool,
    pub is_base: bool,
}

impl<'a> Node<'a> {
    /// Reads and checks one glyph, without its components.
    pub fn read<S: GlyphSet>(set: &'a S, index: usize) -> Self {
        let read = contain_panic(|| set.read(index)).and_then(|glyph| {
            let glyph = glyph.map_err(|error| error.0)?;
            Ok((own_segments(&glyph)?, glyph))
        });
        let obstacle = match (set.role(index), &read) {
            (Role::Unsupported(cause), _) => Some((cause, true)),
            (_, Err(cause)) => Some((cause.clone(), false)),
            _ => None,
        };
        let obstacle =
            obstacle.map(|(cause, unsupported)| Obstacle { glyph: index, cause, unsupported });
        let (segments, glyph) = read.unwrap_or_default();
        Self { glyph, obstacle, depth: 0, segments, bounded: true, is_base: false }
    }

    pub fn bases(&self) -> impl Iterator<Item = usize> {
        self.glyph.components.iter().filter_map(|component| component.base.as_ref().ok().copied())
    }
}

fn own_segments(glyph: &Glyph) -> Result<usize, String> {
    let coefficients = glyph.components.iter().flat_map(|c| c.transform.as_coeffs());
    for value in coefficients {
        check_number(value).map_err(|cause| format!("in a component's transform, {cause}"))?;
    }
    let mut segments = glyph.components.len();
    for contour in &glyph.contours {
        segments += contour.count_segments()?;
    }
    if segments > GLYPH_SEGMENTS { Err(too_many_segments()) } else { Ok(segments) }
}

fn too_many_segments() -> String {
    format!("it draws more than the limit of {GLYPH_SEGMENTS} segments")
}

pub(super) struct Dependencies<'a> {
    nodes: BTreeMap<usize, Node<'a>>,
}

impl<'a> Dependencies<'a> {
    /// Every composite of the set, and its bases.
    pub fn of_set<S: GlyphSet>(set: &'a S) -> Self {
        let read = |index| (index, Node::read(set, index));
        let mut nodes: BTreeMap<_, _> = (0..set.glyph_count())
            .into_par_iter()
            .filter(|&index| set.may_have_components(index))
            .map(read)
            .filter(|(_, node)| !node.glyph.components.is_empty())
            .collect();
        let mut unread = unread_bases(&nodes, nodes.keys().copied());
        while !unread.is_empty() {
            nodes.par_extend(unread.par_iter().copied().map(read));
            unread = unread_bases(&nodes, unread.into_iter());
        }
        Self::measured(set, nodes)
    }

    /// One glyph, and all that it uses.
    pub fn of_glyph<S: GlyphSet>(set: &'a S, index: usize) -> Self {
        let mut nodes = BTreeMap::new();
        let mut unread = BTreeSet::from([index]);
        while !unread.is_empty() {
            nodes.extend(unread.iter().map(|&index| (index, Node::read(set, index))));
            unread = unread_bases(&nodes, unread.into_iter());
        }
        Self::measured(set, nodes)
    }

    pub fn get(&self, index: usize) -> Option<&Node<'a>> {
        self.nodes.get(&index)
    }

    /// `index` must be a composite or a base.
    pub fn node(&self, index: usize) -> &Node<'a> {
        &self.nodes[&index]
    }

    /// The composites that are not [`Node::bounded`] count as depth 0: nothing waits for them.
    pub fn depth(&self, index: usize) -> usize {
        self.get(index).filter(|node| node.bounded).map_or(0, |node| node.depth)
    }

    /// The glyphs that `index` uses, directly or not.
    pub fn descendants(&self, index: usize) -> BTreeSet<usize> {
        let mut found = BTreeSet::new();
        let mut pending = vec![index];
        while let Some(user) = pending.pop() {
            pending.extend(self.node(user).bases().filter(|&base| found.insert(base)));
        }
        found
    }

    /// Measures bases before their users. The stack is explicit, since a chain may be any length.
    fn measured<S: GlyphSet>(set: &S, nodes: BTreeMap<usize, Node<'a>>) -> Self {
        enum Step {
            Enter(usize),
            Leave(usize),
        }
        let mut steps: Vec<_> = nodes.keys().rev().map(|&index| Step::Enter(index)).collect();
        let mut dependencies = Self { nodes };
        let (mut entered, mut unfinished) = (BTreeSet::new(), BTreeSet::new());
        while let Some(step) = steps.pop() {
            match step {
                Step::Enter(index) if entered.insert(index) => {
                    unfinished.insert(index);
                    steps.push(Step::Leave(index));
                    steps.extend(dependencies.node(index).bases().map(Step::Enter));
                }
                Step::Enter(_) => {}
                Step::Leave(index) => {
                    dependencies.measure(set, index, &unfinished);
                    unfinished.remove(&index);
                }
            }
        }
        let bases: BTreeSet<usize> = dependencies.nodes.values().flat_map(Node::bases).collect();
        for (index, node) in &mut dependencies.nodes {
            node.is_base = bases.contains(index);
        }
        dependencies
    }

    /// `unfinished` holds `index` and the users through which it was reached.
    fn measure<S: GlyphSet>(&mut self, set: &S, index: usize, unfinished: &BTreeSet<usize>) {
        let node = self.node(index);
        let (mut depth, mut segments, mut bounded) = (0, node.segments, true);
        let mut obstacle = node.obstacle.clone();
        let fault = |cause| Some(Obstacle { glyph: index, cause, unsupported: false });
        for component in &node.glyph.components {
            let found = match component.base {
                Err(ref name) => fault(format!("its component '{name}' is missing")),
                Ok(base) if unfinished.contains(&base) => {
                    bounded = false;
                    fault(format!("its component '{}' is circular", set.name(base)))
                }
                Ok(base) => {
                    let base = self.node(base);
                    depth = depth.max(base.depth + 1);
                    segments = segments.saturating_add(base.segments);
                    bounded &= base.bounded;
                    base.obstacle.clone()
                }
            };
            obstacle = graver(obstacle, found);
        }
        if bounded && (depth > COMPONENT_DEPTH || segments > GLYPH_SEGMENTS) {
            bounded = false;
            let too_deep =
                format!("its components nest deeper than the limit of {COMPONENT_DEPTH}");
            let cause = if depth > COMPONENT_DEPTH { too_deep } else { too_many_segments() };
            obstacle = graver(obstacle, fault(cause));
        }
        self.nodes.entry(index).and_modify(|node| {
            (node.depth, node.segments, node.bounded) = (depth, segments, bounded);
            node.obstacle = obstacle;
        });
    }
}

/// The first of the two, unless only the second is an error.
fn graver(first: Option<Obstacle>, second: Option<Obstacle>) -> Option<Obstacle> {
    first.into_iter().chain(second).min_by_key(|obstacle| obstacle.unsupported)
}

fn unread_bases(
    nodes: &BTreeMap<usize, Node>,
    users: impl Iterator<Item = usize>,
) -> BTreeSet<usize> {
    users.flat_map(|user| nodes[&user].bases()).filter(|base| !nodes.contains_key(base)).collect()
}
