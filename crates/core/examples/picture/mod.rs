//! Writes the pictures of the examples.

use overlap_core::kurbo::{BezPath, Point};

const FILLS: [&str; 5] = ["#a8c7e8", "#f2c48d", "#b5dbb0", "#e3b5d6", "#f0e68c"];

/// An SVG document with y up.
#[derive(Default)]
pub struct Picture(String);

impl Picture {
    /// Outlines a path, filled with the given colour of the palette, if any.
    pub fn path(&mut self, path: &BezPath, colour: Option<usize>) {
        let fill = colour.map_or("none", |colour| FILLS[colour % FILLS.len()]);
        self.0 += &format!("<path d='{}' fill='{fill}' stroke='#1d3557'/>\n", path.to_svg());
    }

    pub fn dots(&mut self, points: impl IntoIterator<Item = Point>) {
        for Point { x, y } in points {
            self.0 += &format!("<circle cx='{x:.2}' cy='{y:.2}' r='2.5' fill='#d1495b'/>\n");
        }
    }

    pub fn print(&self, width: u32, height: u32) {
        println!("<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}'>");
        println!("<rect width='100%' height='100%' fill='#fff'/>");
        println!("<g transform='matrix(1 0 0 -1 0 {height})'>\n{}</g>\n</svg>", self.0);
    }
}
