//! A fit as a path.

use kurbo::{Affine, BezPath, Point};

use super::Fit;
use crate::geometry::shape::Degree;
use crate::variation::space::path::{VariablePath, VariablePoints};
use crate::variation::template::Template;

impl Fit {
    /// Each contour starts on its last point, and draws its way back to it.
    pub fn path(&self, template: &Template) -> VariablePath {
        let (mut elements, any) = (BezPath::new(), Point::ZERO);
        for contour in &template.contours {
            elements.move_to(any);
            for &slot in &contour.slots {
                match template.degrees[slot] {
                    Degree::Line => elements.line_to(any),
                    Degree::Quadratic => elements.quad_to(any, any),
                    Degree::Cubic => elements.curve_to(any, any, any),
                }
            }
            elements.close_path();
        }
        let mut points = VariablePoints::default();
        points.extend(&self.points, &Vec::from_iter(self.in_drawing_order()), Affine::IDENTITY);
        VariablePath::from_parts(elements, points)
    }

    /// The points of [`Self::path`], if the stored ones were these.
    pub fn as_drawn(&self, mut points: Vec<Point>) -> Vec<Point> {
        for (point, [before, after]) in self.layout.neighbours().into_iter().enumerate() {
            if self.is_implied[point] {
                points[point] = points[before].midpoint(points[after]);
            }
        }
        self.in_drawing_order().map(|point| points[point]).collect()
    }

    fn in_drawing_order(&self) -> impl Iterator<Item = usize> {
        self.layout
            .contours
            .iter()
            .flat_map(|contour| [contour.end - 1].into_iter().chain(contour.clone()))
    }
}
