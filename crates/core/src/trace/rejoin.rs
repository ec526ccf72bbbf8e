//! Stage 7, continued: turn a loop of edges back into segments.
//!
//! Edges that follow each other in the input become one *run*, and each segment of a run is cut
//! afresh from the input, never fitted. Points appear only where one run gives way to the next.

use kurbo::Point;

use super::step::Step;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::arrange::arrangement::Arrangement;
use crate::geometry::curve::{mix, taxicab};
use crate::geometry::fill::FIRST;
use crate::geometry::shape::{Contour, Degree, Joint, Segment, Shape};

/// An edge, walked one way.
#[derive(Clone, Copy)]
struct Walk {
    edge: u32,
    backward: bool,
}

/// A segment of the shape, and a parameter on it.
type Place = (usize, f64);

/// The one point that all loops through a vertex must share.
#[derive(Clone, Copy)]
struct Junction {
    point: Point,
    joint: Joint,
}

#[derive(Default)]
pub struct Rejoiner {
    walks: Vec<Walk>,
    junctions: Vec<Option<Junction>>,
}

/// The outline whose loops are rejoined.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub shape: &'a Shape,
    pub arrangement: &'a Arrangement,
}

impl Rejoiner {
    /// Fixes one point for each vertex at which loops touch after tiny crossings were merged away. Rejoined as
    /// they were, the loops would still cross there.
    pub fn prepare(&mut self, source: Source<'_>, departures: &[u32]) {
        let Arrangement { contacts, graph, pieces, tolerance, .. } = source.arrangement;
        self.junctions.clear();
        if departures.iter().all(|&count| count <= 1) {
            return;
        }
        let mut blurred = vec![(false, false); graph.vertex_count];
        self.junctions.resize(graph.vertex_count, None);
        for (contact, &vertex) in contacts.all.iter().zip(&graph.vertex_of) {
            let (hit, (crossed, spread)) = (contact.hit, &mut blurred[vertex as usize]);
            *crossed |= !hit.is_end();
            *spread |=
                taxicab(hit.point - contacts.all[vertex as usize].hit.point) > tolerance.contact;
            let places = [0, 1].map(|side| source.place(contact.pieces[side], hit.t[side]));
            let [first, second] = places.map(|place| source.shape.segments[place.0].source);
            let mut junction = Junction { point: hit.point, joint: Joint::Crossing(first, second) };
            for (place, piece) in places.into_iter().zip(contact.pieces) {
                let contour = &source.shape.contours[pieces.ring_of(piece).contour as usize];
                junction = source.existing(contour, place).unwrap_or(junction);
            }
            let known = &mut self.junctions[vertex as usize];
            if known.is_none_or(|known| junction.joint < known.joint) {
                *known = Some(junction);
            }
        }
        for ((junction, blurred), &count) in self.junctions.iter_mut().zip(blurred).zip(departures)
        {
            *junction = junction.filter(|_| count > 1 && blurred == (true, true));
        }
    }

    fn junction(&self, vertex: u32) -> Option<Junction> {
        self.junctions.get(vertex as usize).copied().flatten()
    }

    /// Adds the contour that a loop draws.
    pub fn add_contour(&mut self, source: Source<'_>, steps: &[Step], out: &mut Shape) {
        self.choose_members(source, steps);
        let (count, first_segment) = (steps.len(), out.segments.len());
        let wrap = |index: usize| if index >= count { index - count } else { index };
        let breaks_before = |index: usize| {
            self.junction(steps[index].from).is_some()
                || !source.continues(self.walks[wrap(index + count - 1)], self.walks[index])
        };
        let mut move_to = u32::MAX;
        match (0..count).find(|&index| breaks_before(index)) {
            None => {
                let contour = source.contour(self.walks[0]);
                let (first, last) =
                    ((contour.segments.start, 0.0), (contour.segments.end - 1, 1.0));
                let backward = self.walks[0].backward;
                let ends = if backward { [last, first] } else { [first, last] };
                source.add_run(contour, ends, contour.segments.len() - 1, backward, out);
                move_to = contour.move_to;
            }
            Some(first_break) => {
                let mut done = 0;
                // The points of the input, if any, at the very start and at the end of the last run.
                let (mut opening, mut arrived) = (None, None);
                while done < count {
                    let start = wrap(first_break + done);
                    let length = 1
                        + (1..count - done).take_while(|i| !breaks_before(wrap(start + i))).count();
                    let (first, last) = (self.walks[start], self.walks[wrap(start + length - 1)]);
                    let (contour, before) = (source.contour(first), out.segments.len());
                    let ends = [source.end_of(first, 0), source.end_of(last, 1)];
                    let joints = joints_between(contour, ends, first.backward);
                    source.add_run(contour, ends, joints, first.backward, out);
                    move_to = move_to.min(contour.move_to);
                    let left = source.existing(contour, ends[0]);
                    if done > 0 {
                        self.splice(steps[start].from, [arrived, left], [before - 1, before], out);
                    } else {
                        opening = left;
                    }
                    arrived = source.existing(contour, ends[1]);
                    done += length;
                }
                let segments = [out.segments.len() - 1, first_segment];
                self.splice(steps[first_break].from, [arrived, opening], segments, out);
            }
        }
        let segments = first_segment..out.segments.len();
        out.contours.push(Contour { segments, move_to, weight: FIRST, closed: true });
    }

    /// Of fused edges, stays on the same input for as long as it can, which gives fewest points.
    fn choose_members(&mut self, source: Source<'_>, steps: &[Step]) {
        self.walks.clear();
        self.walks.extend(steps.iter().filter_map(|&step| source.choices(step).next()));
        let is_fused = |step: &Step| source.choices(*step).nth(1).is_some();
        if !steps.iter().any(is_fused) {
            return;
        }
        let count = steps.len();
        let follow = |walk: Walk, index: usize| {
            source.choices(steps[index % count]).find(|&next| source.continues(walk, next))
        };
        // In a long row of fused edges, looking further ahead would cost more than it could save.
        const LOOK_AHEAD: usize = 64;
        let reach = |mut walk: Walk, index: usize| {
            let mut next =
                |ahead: &usize| follow(walk, index + ahead).map(|next| walk = next).is_some();
            (1..count.min(LOOK_AHEAD)).take_while(&mut next).count()
        };
        let start = steps.iter().position(|step| !is_fused(step)).unwrap_or(0);
        let mut previous = None;
        for index in start..start + count {
            let walk = previous.and_then(|walk| follow(walk, index)).or_else(|| {
                let rank = |walk: &Walk| {
                    let segments = source.contour(*walk).segments.len();
                    let straight = source.segment_at(*walk, 0).degree == Degree::Line;
                    (usize::MAX - reach(*walk, index), !straight, walk.backward, segments)
                };
                source.choices(steps[index % count]).min_by_key(rank)
            });
            self.walks[index % count] = walk.unwrap_or(self.walks[index % count]);
            previous = walk;
        }
    }

    /// Gives one point to the segment that arrives at a vertex and the one that leaves.
    #[inline]
    fn splice(
        &self,
        vertex: u32,
        existing: [Option<Junction>; 2],
        [arriving, leaving]: [usize; 2],
        out: &mut Shape,
    ) {
        let junction = self.junction(vertex).unwrap_or_else(|| match existing {
            [Some(a), Some(b)] if b.joint < a.joint => b,
            [Some(junction), _] | [_, Some(junction)] => junction,
            [None, None] => meeting(&out.segments[arriving], &out.segments[leaving]),
        });
        out.segments[leaving].points[0] = junction.point;
        let arriving = &mut out.segments[arriving];
        (arriving.points[3], arriving.end, arriving.spliced) =
            (junction.point, junction.joint, true);
    }
}

/// The new point between two cut segments. Upright and level lines stay exactly so.
fn meeting(arriving: &Segment, leaving: &Segment) -> Junction {
    let straight = |segment: &Segment| segment.degree == Degree::Line;
    let mut point = if straight(leaving) { leaving.points[0] } else { arriving.points[3] };
    if straight(arriving) {
        let [start, .., end] = arriving.points;
        point.x = if start.x == end.x { end.x } else { point.x };
        point.y = if start.y == end.y { end.y } else { point.y };
    }
    Junction { point, joint: Joint::Crossing(arriving.source, leaving.source) }
}

/// How many joints a run passes on its way along a contour from one place to another.
fn joints_between(contour: &Contour, [start, end]: [Place; 2], backward: bool) -> usize {
    let (from, to) = if backward { (end, start) } else { (start, end) };
    if from < to { to.0 - from.0 } else { to.0 + contour.segments.len() - from.0 }
}

impl<'a> Source<'a> {
    pub fn of(ArrangedShape { shape, arrangement, .. }: &'a ArrangedShape) -> Self {
        Self { shape, arrangement }
    }

    fn choices(self, step: Step) -> impl Iterator<Item = Walk> + 'a {
        let bundle = &self.arrangement.bundles.all[step.bundle as usize];
        self.arrangement.members(bundle).iter().map(move |&edge| {
            let opposed = self.arrangement.edge(edge).vertices != bundle.vertices;
            Walk { edge, backward: step.backward != opposed }
        })
    }

    fn contour(self, walk: Walk) -> &'a Contour {
        let ring = self.arrangement.pieces.ring_of(self.arrangement.edge(walk.edge).pieces[0]);
        &self.shape.contours[ring.contour as usize]
    }

    fn segment_at(self, walk: Walk, end: usize) -> &'a Segment {
        &self.shape.segments[self.end_of(walk, end).0]
    }

    fn place(self, piece: u32, t: f64) -> Place {
        let piece = self.arrangement.pieces.get(piece);
        (piece.segment as usize, mix(piece.range, t))
    }

    /// Where a walk starts (0) or ends (1). An end of the segment within the snap distance is
    /// taken instead, so that its point survives.
    fn end_of(self, walk: Walk, end: usize) -> Place {
        let (edge, end) = (self.arrangement.edge(walk.edge), end ^ usize::from(walk.backward));
        let piece = self.arrangement.pieces.get(edge.pieces[end]);
        let (segment, t) = self.place(edge.pieces[end], edge.t[end]);
        let (limit, snap) = (end as f64, self.arrangement.tolerance.snap);
        let beside_limit = piece.range[end] == limit
            && (piece.curve.at(edge.t[end]) - piece.curve.0[3 * end]).hypot2() <= snap * snap;
        (segment, if beside_limit { limit } else { t })
    }

    /// The point of the shape at a place, if it is an end of its segment.
    fn existing(self, contour: &Contour, (index, t): Place) -> Option<Junction> {
        let segment = &self.shape.segments[index];
        if t == 1.0 {
            return Some(Junction { point: segment.points[3], joint: segment.end });
        }
        (t == 0.0).then(|| Junction {
            point: segment.points[0],
            joint: self.shape.start_joint(contour, index),
        })
    }

    /// Whether `next` takes up the input where `walk` leaves it, skipping no segment.
    fn continues(self, walk: Walk, next: Walk) -> bool {
        let Arrangement { graph, pieces, .. } = self.arrangement;
        if walk.backward != next.backward {
            return false;
        }
        let (early, late) =
            if walk.backward { (next.edge, walk.edge) } else { (walk.edge, next.edge) };
        let ring_of =
            |edge: u32| graph.edges.get(edge as usize).map(|edge| pieces.get(edge.pieces[0]).ring);
        let ring = ring_of(early);
        let wraps = || {
            pieces.ring_of(self.arrangement.edge(early).pieces[0]).closed
                && ring_of(early + 1) != ring
                && ring_of(late.wrapping_sub(1)) != ring
        };
        if ring != ring_of(late) || !(early + 1 == late || wraps()) {
            return false;
        }
        let from = pieces.get(self.arrangement.edge(early).pieces[1]).segment as usize;
        let to = pieces.get(self.arrangement.edge(late).pieces[0]).segment as usize;
        let segments = &self.contour(walk).segments;
        to == from || to == from + 1 || (from + 1 == segments.end && to == segments.start)
    }

    fn add_run(
        self,
        contour: &Contour,
        [start, end]: [Place; 2],
        joints: usize,
        backward: bool,
        out: &mut Shape,
    ) {
        let all = &contour.segments;
        let whole = if backward { [1.0, 0.0] } else { [0.0, 1.0] };
        let mut index = start.0;
        let mut passed = 0;
        while passed <= joints {
            if !backward && passed > 0 && passed < joints {
                // Most of a glyph: whole segments in their own order.
                let kept = &self.shape.segments[index..all.end.min(index + joints - passed)];
                out.segments
                    .extend(kept.iter().map(|segment| Segment { spliced: false, ..*segment }));
                passed += kept.len();
                index = if index + kept.len() == all.end { all.start } else { index + kept.len() };
                continue;
            }
            let from = if passed == 0 { start.1 } else { whole[0] };
            let to = if passed == joints { end.1 } else { whole[1] };
            let segment = &self.shape.segments[index];
            let mut part = segment.part([from, to]);
            // The ends that stay are exact.
            if from == whole[0] {
                part.points[0] = segment.points[if backward { 3 } else { 0 }];
            }
            if to == whole[1] {
                part.points[3] = segment.points[if backward { 0 } else { 3 }];
            }
            part.spliced = false;
            if backward {
                part.end = self.shape.start_joint(contour, index);
                index = if index == all.start { all.end } else { index } - 1;
            } else {
                index = if index + 1 == all.end { all.start } else { index + 1 };
            }
            out.segments.push(part);
            passed += 1;
        }
    }
}
