//! Prints two wavy strokes, their intersections and the regions between them, as SVG.

mod picture;

use overlap_core::kurbo::BezPath;
use overlap_core::{Intersection, path_intersections, regions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let first = BezPath::from_svg("M10 40 C110 190 170 10 270 60 S430 170 500 80 S620 20 670 130")?;
    let second = BezPath::from_svg("M10 120 Q110 -30 200 80 T380 70 T540 80 T670 50")?;

    let mut picture = picture::Picture::default();
    let both: BezPath = first.iter().chain(&second).collect();
    for (index, region) in regions(&both)?.iter().enumerate() {
        picture.path(region, Some(index));
    }
    picture.path(&both, None);
    picture.dots(path_intersections(&first, &second)?.into_iter().filter_map(
        |found| match found {
            Intersection::Crossing { point, .. } => Some(point),
            _ => None,
        },
    ));
    picture.print(680, 160);
    Ok(())
}
