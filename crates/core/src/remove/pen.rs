//! Stages 7 and 8: the boundary of an arranged outline's ink, tidied and rounded.

use kurbo::Point;

use super::job::Job;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::geometry::shape::Shape;
use crate::geometry::tolerance::{HAIRLINE, Tolerance};
use crate::round::{sliding, wedges};
use crate::trace::loops::Loops;
use crate::trace::rejoin::{Rejoiner, Source};
use crate::trace::{output, tidy};

/// The repairs from which on the remedies for wedges are used, the gentler one first.
const SPREAD_FROM: u32 = 2;
const BLUNT_FROM: u32 = 3;

#[derive(Default)]
pub struct Pen {
    loops: Loops,
    rejoiner: Rejoiner,
}

impl Pen {
    /// Fails at a point where the boundary does not close.
    pub fn draw(
        &mut self,
        arranged: &ArrangedShape,
        job: &Job,
        repairs: u32,
        out: &mut Shape,
    ) -> Result<(), Point> {
        let Self { loops, rejoiner } = self;
        loops.trace(&arranged.arrangement, job.fill, job.sign)?;
        rejoiner.prepare(Source::of(arranged), &loops.departures);
        out.clear();
        loops.iter().for_each(|steps| rejoiner.add_contour(Source::of(arranged), steps, out));
        // Collapsing a stub can bring back the very crossing that a repair took out.
        if repairs == 0 {
            tidy::collapse_stubs(out, job.stub);
        }
        tidy::remove_idle_points(out, job.usual_snap);
        if let Some(grid) = job.grid.filter(|_| repairs >= SPREAD_FROM) {
            wedges::spread_handles(out, grid.step() / if job.slides { 6.0 } else { 2.0 });
        }
        if let Some(grid) = job.grid.filter(|_| job.slides) {
            sliding::slide_to_grid(out, &grid);
        }
        let noise = arranged.arrangement.tolerance.noise;
        job.round(out, noise);
        tidy::remove_specks(out, job.speck, HAIRLINE * job.speck);
        if repairs >= BLUNT_FROM {
            let width = job.grid.map_or(0.0, |grid| grid.step()).max(2.0 * job.usual_snap);
            wedges::blunt_tips(
                out,
                width,
                job.grid.as_ref(),
                job.sign,
                &Tolerance::check(arranged.scale),
            );
            job.round(out, noise);
        }
        output::put_in_order(out);
        Ok(())
    }
}
