//! Prints the union, intersection, difference and xor of a ring and a bar, as SVG.

mod picture;

use overlap_core::kurbo::{Affine, BezPath, Circle, Shape};
use overlap_core::{Operation, Options, boolean};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut ring = Circle::new((70.0, 80.0), 60.0).to_path(0.1);
    ring.extend(Circle::new((70.0, 80.0), 30.0).to_path(0.1).reverse_subpaths());
    let bar = BezPath::from_svg("M60 60 L160 70 V105 L60 95 Z")?;

    let mut picture = picture::Picture::default();
    let operations =
        [Operation::Union, Operation::Intersection, Operation::Difference, Operation::Xor];
    for (column, operation) in operations.into_iter().enumerate() {
        let place = Affine::translate((170.0 * column as f64, 0.0));
        let options = Options::default().with_grid(0.01);
        let result = boolean(&(place * &ring), &(place * &bar), operation, &options)?.path;
        picture.path(&result, Some(column));
        picture.dots(result.iter().filter_map(|element| element.end_point()));
    }
    picture.print(680, 160);
    Ok(())
}
