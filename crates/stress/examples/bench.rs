//! The Rust side of tools/benchmark.py. Outlines come as one SVG path on each line; figures go out
//! as JSON.

#[path = "shared/peer.rs"]
mod peer;

use std::error::Error;
use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Instant;

use clap::Parser;
use kurbo::BezPath;
use overlap_core::{Options, find_overlaps, remove_overlaps, remove_unverified};
use overlap_stress::{large, oracle};
use rayon::prelude::*;
use serde_json::{Value, json};

#[derive(Parser)]
enum Command {
    /// Times the engine on one thread: the best of some rounds, in seconds.
    Engine { outlines: PathBuf, grid: f64, rounds: usize },
    /// Writes the results of `ours` or `linesweeper`, and times one round.
    Results { tool: String, outlines: PathBuf, results: PathBuf },
    /// Counts the results with a wrong fill and those with an overlap left.
    Judge { outlines: PathBuf, results: PathBuf },
    /// Times removal on an outline of this many segments: the mean over `count` different ones.
    Large { kind: String, segments: usize, grid: f64, count: u64, rounds: usize },
}

/// A tool that gave up leaves an empty line.
fn read(file: &Path) -> Result<Vec<BezPath>, Box<dyn Error>> {
    Ok(fs::read_to_string(file)?.lines().map(BezPath::from_svg).collect::<Result<_, _>>()?)
}

/// The sum of each outline's best time, which other work on the machine does not disturb.
fn best_time<T>(rounds: usize, outlines: &[BezPath], job: impl Fn(&BezPath) -> T) -> f64 {
    let mut best = vec![f64::INFINITY; outlines.len()];
    for _ in 0..rounds {
        for (outline, best) in outlines.iter().zip(&mut best) {
            let start = Instant::now();
            drop(black_box(job(outline)));
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best.iter().sum()
}

fn results(tool: &str, outlines: &[BezPath], file: &Path) -> Result<Value, Box<dyn Error>> {
    let run = |outline: &BezPath| match tool {
        "linesweeper" => peer::union(outline),
        _ => remove_overlaps(outline, &Options::default()).ok().map(|outcome| outcome.path),
    };
    let lines: Vec<_> =
        outlines.iter().map(|outline| run(outline).unwrap_or_default().to_svg() + "\n").collect();
    fs::write(file, lines.concat())?;
    Ok(json!({"seconds": best_time(1, outlines, run)}))
}

fn judge(outlines: &[BezPath], results: &[BezPath]) -> Value {
    let pairs = || outlines.par_iter().zip(results);
    let is_wrong = |(before, after): &(&BezPath, &BezPath)| {
        oracle::wrong_fill(&[before], |windings| windings[0] != 0, after, 0.25).is_some()
    };
    let left = pairs().filter(|(_, after)| oracle::overlap(after, false).is_some()).count();
    json!({"wrong": pairs().filter(is_wrong).count(), "left": left})
}

fn main() -> Result<(), Box<dyn Error>> {
    let figures = match Command::parse() {
        Command::Engine { outlines, grid, rounds } => {
            let (outlines, free) = (read(&outlines)?, Options::default());
            let mut rounding = free.with_grid(grid);
            (rounding.keep_input_points, rounding.implied_points) = (grid < 1.0, true);
            json!({
                "segments": outlines.iter().map(|outline| outline.segments().count()).sum::<usize>(),
                "check": best_time(rounds, &outlines, |outline| find_overlaps(outline, &free)),
                "removal": best_time(rounds, &outlines, |outline| remove_unverified(outline, &free)),
                "verified": best_time(rounds, &outlines, |outline| remove_overlaps(outline, &rounding)),
            })
        }
        Command::Results { tool, outlines, results: file } => {
            results(&tool, &read(&outlines)?, &file)?
        }
        Command::Judge { outlines, results } => judge(&read(&outlines)?, &read(&results)?),
        Command::Large { kind, segments, grid, count, rounds } => {
            let (_, make) =
                large::KINDS.iter().find(|(name, _)| *name == kind).ok_or("no such kind")?;
            let outlines: Vec<_> = (0..count).map(|seed| make(segments, seed)).collect();
            let mut options = Options::default().with_grid(grid);
            options.implied_points = true;
            // Each on a new thread: only small outlines would find their buffers kept from the last.
            let alone = |outline: &BezPath| {
                let verify = || remove_overlaps(outline, &options).expect("it is verified");
                thread::scope(|scope| scope.spawn(verify).join().expect("it does not panic"))
            };
            json!({"seconds": best_time(rounds, &outlines, alone) / count as f64})
        }
    };
    println!("{figures}");
    Ok(())
}
