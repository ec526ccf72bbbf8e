//! The faces of the graph of a path.

use kurbo::{BezPath, Point, Shape as _};

use crate::Error;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::arrange::arrangement::Arrangement;
use crate::geometry::curve::mix;
use crate::geometry::shape::{OpenContours, Shape};
use crate::geometry::tolerance::{Tolerance, Units};
use crate::remove::engine::with_engine;
use crate::trace::loops::Loops;
use crate::trace::rejoin::{Rejoiner, Source};
use crate::trace::step::Step;
use crate::trace::{output, tidy};

/// The regions that the contours of `path`, open or closed, enclose between them. Each is one
/// counter-clockwise contour, followed by a clockwise one for each of its holes. Loose ends
/// enclose nothing, and directions and fill rules play no part.
///
/// ```
/// use overlap_core::kurbo::{BezPath, Shape};
///
/// let square_and_line = BezPath::from_svg("M0 0 H100 V100 H0 Z M-20 30 H120")?;
/// let parts = overlap_core::regions(&square_and_line)?;
/// let mut areas: Vec<_> = parts.iter().map(|part| part.area().round() as i32).collect();
/// areas.sort();
/// assert_eq!(areas, [3000, 7000]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn regions(path: &BezPath) -> Result<Vec<BezPath>, Error> {
    with_engine(|engine| {
        let arranged = &mut engine.input;
        arranged.read(&[path.elements()], OpenContours::Include, Units::Drawing)?;
        arranged.shape.set_aside.clear();
        arranged.connect(Tolerance::repair(arranged.scale, arranged.scale.repair_snap()))?;
        let mut loops = Loops::default();
        loops.trace_faces(&arranged.arrangement);
        // A loose end or a bridge is walked there and back.
        let encloses =
            |steps: &&[Step]| !matches!(steps, [there, back] if there.bundle == back.bundle);
        let borders = loops.iter().filter(encloses).map(|steps| Border::new(arranged, steps));
        let (outers, holes): (Vec<_>, Vec<_>) = borders.partition(|border| border.area > 0.0);
        let mut regions: Vec<_> = outers.iter().map(|outer| outer.path.clone()).collect();
        for hole in holes {
            let around = (0..outers.len()).filter(|&index| outers[index].surrounds(&hole));
            if let Some(index) = around.min_by(|&a, &b| outers[a].area.total_cmp(&outers[b].area)) {
                regions[index].extend(hole.path);
            }
        }
        Ok(regions)
    })
}

/// A loop with a face on its left.
struct Border<'a> {
    steps: &'a [Step],
    path: BezPath,
    bounds: kurbo::Rect,
    area: f64,
    /// A point of its first step.
    point: Point,
}

impl<'a> Border<'a> {
    fn new(arranged: &ArrangedShape, steps: &'a [Step]) -> Self {
        let mut shape = Shape::default();
        Rejoiner::default().add_contour(Source::of(arranged), steps, &mut shape);
        tidy::remove_idle_points(&mut shape, arranged.arrangement.tolerance.snap);
        output::put_in_order(&mut shape);
        let path = output::changed(&shape, &arranged.shape, &[], Vec::new()).path;
        let point = middle(&arranged.arrangement, steps[0]);
        Self { steps, bounds: path.control_box(), area: path.area(), path, point }
    }

    /// A border that shares an edge with the hole lies inside it.
    #[allow(
        clippy::disallowed_methods,
        reason = "the point is clear of the path, and no font needs this"
    )]
    fn surrounds(&self, hole: &Self) -> bool {
        self.bounds.contains(hole.point)
            && self.steps.iter().all(|step| step.bundle != hole.steps[0].bundle)
            && self.path.contains(hole.point)
    }
}

fn middle(arrangement: &Arrangement, step: Step) -> Point {
    let edge =
        arrangement.edge(arrangement.members(&arrangement.bundles.all[step.bundle as usize])[0]);
    let (piece, range) = edge.stretch(&arrangement.pieces, 0);
    // Off centre, so that the point is not level with the joints of a symmetric shape.
    arrangement.pieces.get(piece).curve.at(mix(range, 0.47))
}
