//! The two segments that meet at a corner's node, each seen from that node.

use kurbo::{CubicBez, Line, ParamCurve, PathSeg, Vec2};

use crate::model::outline::{Point, PointKind};

// Glyphs measures curves roughly, and its corners sit where these measures put them.
const CHORDS: u32 = 10;
const REFINEMENTS: u32 = 4;

#[derive(Clone, Copy)]
pub struct Leg {
    pub curve: PathSeg,
}

impl Leg {
    /// From the node and the three points beyond it. `None` unless they begin a line or a cubic.
    pub fn new(points: [Point; 4]) -> Option<Self> {
        let [a, b, c, d] = points.map(Point::position);
        let curve = match points.map(|point| point.kind == PointKind::OffCurve) {
            [_, false, ..] => Line::new(a, b).into(),
            [_, true, true, false]
                if [0, 3].iter().any(|&i| points[i].kind == PointKind::Curve) =>
            {
                CubicBez::new(a, b, c, d).into()
            }
            _ => return None,
        };
        Some(Self { curve })
    }

    /// The unit vector from the node to the point that lies `distance` along the leg.
    pub fn aim(self, distance: f64) -> Vec2 {
        let targets = match self.curve {
            PathSeg::Cubic(cubic) => {
                let t = self.parameter_at(distance);
                [cubic.eval(t), cubic.p1, cubic.p2, cubic.p3]
            }
            line => [line.end(); 4],
        };
        let mut offsets = targets.into_iter().map(|target| target - self.curve.start());
        offsets.find(|&offset| offset != Vec2::ZERO).map_or(Vec2::new(0.0, 1.0), Vec2::normalize)
    }

    pub fn length(self) -> f64 {
        self.length_up_to(1.0)
    }

    pub fn parameter_at(self, distance: f64) -> f64 {
        let guess = distance / self.length();
        if !(guess > 0.0 && guess < 1.0) {
            return if guess <= 0.0 { 0.0 } else { 1.0 };
        }
        (0..REFINEMENTS).fold(guess, |t, _| t * (1.0 + distance / self.length_up_to(t)) / 2.0)
    }

    fn length_up_to(self, t: f64) -> f64 {
        let at = |step: u32| self.curve.eval(t * f64::from(step) / f64::from(CHORDS));
        (0..CHORDS).map(|step| at(step).distance(at(step + 1))).sum()
    }
}
