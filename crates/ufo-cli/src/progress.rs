//! A progress bar, shown on a terminal once the work has proved long.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use overlap_fonts::Progress;

/// A bar that is gone sooner than this is only a flicker.
const DELAY: Duration = Duration::from_millis(400);

pub struct Bar {
    bar: ProgressBar,
    shown: AtomicBool,
}

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} glyphs, {eta} left")
            .expect("the template is valid");
        let bar = ProgressBar::with_draw_target(Some(0), ProgressDrawTarget::hidden());
        Self { bar: bar.with_style(style), shown: AtomicBool::new(false) }
    }
}

impl Progress for Bar {
    fn add_work(&self, glyphs: usize) {
        self.bar.inc_length(glyphs as u64);
    }

    fn advance(&self, glyphs: usize) {
        self.bar.inc(glyphs as u64);
        if !self.shown.load(Ordering::Relaxed) && self.bar.elapsed() > DELAY {
            self.shown.store(true, Ordering::Relaxed);
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
