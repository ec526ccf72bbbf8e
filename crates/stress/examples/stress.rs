//! The long stress run. See docs/guarantees.md.

#[path = "shared/peer.rs"]
mod peer;

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use kurbo::BezPath;
use overlap_core::FillRule;
use overlap_stress::{Case, Fault, Generator, fill_tolerance, oracle, shrink, timed_trial, trial};
use rayon::prelude::*;
use serde_json::json;

/// Failures printed in full, for each kind of fault.
const SHOWN: usize = 4;

#[derive(Parser)]
struct Arguments {
    #[arg(long, default_value_t = 1_000_000)]
    count: u64,
    /// The first seed.
    #[arg(long, default_value_t = 0)]
    from: u64,
    /// Real outlines to mix in: one SVG path on each line, as tools/outlines.py writes them.
    #[arg(long)]
    glyphs: Option<PathBuf>,
    /// Also hold the linesweeper crate to the oracle, on the nonzero cases without a coarse grid.
    #[arg(long)]
    peer: bool,
    /// Write the nonzero cases and their results as JSON, for tools/judge_cases.py.
    #[arg(long)]
    export: Option<PathBuf>,
}

#[derive(Default)]
struct Tally {
    changed: u64,
    faults: BTreeMap<Fault, Vec<u64>>,
    slowest: (Duration, u64),
    total: Duration,
    peer_cases: u64,
    peer_wrong: u64,
    exported: Vec<serde_json::Value>,
}

impl Tally {
    fn add(mut self, seed: u64, case: &Case, arguments: &Arguments) -> Self {
        let mut time = Duration::ZERO;
        let verdict = timed_trial(case, &mut time);
        // A slow case is timed again, in case other work on the machine held it up.
        for _ in 0..2 {
            if time > self.slowest.0 {
                let mut again = time;
                drop(timed_trial(case, &mut again));
                time = time.min(again);
            }
        }
        self.slowest = self.slowest.max((time, seed));
        self.total += time;
        let nonzero = case.options.fill_rule == FillRule::NonZero;
        match verdict {
            Ok(outcome) => {
                self.changed += u64::from(outcome.changed);
                if nonzero && arguments.export.is_some() {
                    let (before, after) = (case.path.to_svg(), outcome.path.to_svg());
                    let grid = case.options.grid;
                    self.exported.push(
                        json!({"seed": seed, "grid": grid, "before": before, "after": after}),
                    );
                }
            }
            Err((fault, _)) => {
                eprintln!("seed {seed}: {fault:?}");
                self.faults.entry(fault).or_default().push(seed);
            }
        }
        if arguments.peer && nonzero && case.options.grid.is_none_or(|grid| grid <= 0.001) {
            self.peer_cases += 1;
            self.peer_wrong += u64::from(!peer_is_right(case));
        }
        self
    }

    fn merge(mut self, other: Self) -> Self {
        self.changed += other.changed;
        self.slowest = self.slowest.max(other.slowest);
        self.total += other.total;
        self.peer_cases += other.peer_cases;
        self.peer_wrong += other.peer_wrong;
        self.exported.extend(other.exported);
        for (fault, seeds) in other.faults {
            self.faults.entry(fault).or_default().extend(seeds);
        }
        self
    }
}

fn peer_is_right(case: &Case) -> bool {
    let Some(result) = peer::union(&case.path) else { return false };
    let tolerance = fill_tolerance(&case.path, &case.options);
    oracle::wrong_fill(&[&case.path], |windings| windings[0] != 0, &result, tolerance).is_none()
}

fn show(seed: u64, case: Case, fault: Fault) {
    let with = |path: &BezPath| trial(&Case { path: path.clone(), ..case.clone() }).err();
    let small = shrink(&case.path, |path| with(path).is_some_and(|(found, _)| found == fault));
    println!(
        "seed {seed} ({}): {:?} with {:?}\n  {}",
        case.family,
        with(&small),
        case.options,
        small.to_svg()
    );
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments = Arguments::parse();
    let text = arguments.glyphs.as_ref().map(fs::read_to_string).transpose()?.unwrap_or_default();
    let generator =
        Generator { glyphs: text.lines().map(BezPath::from_svg).collect::<Result<_, _>>()? };
    // Panics are counted; their messages would drown the summary.
    std::panic::set_hook(Box::new(|_| {}));
    let tally = (arguments.from..arguments.from + arguments.count)
        .into_par_iter()
        .fold(Tally::default, |tally, seed| tally.add(seed, &generator.case(seed), &arguments))
        .reduce(Tally::default, Tally::merge);

    if let Some(path) = &arguments.export {
        fs::write(path, serde_json::to_string(&tally.exported)?)?;
    }
    for (&fault, seeds) in &tally.faults {
        println!("{fault:?}: {} cases, seeds {:?}", seeds.len(), &seeds[..seeds.len().min(20)]);
        seeds.iter().take(SHOWN).for_each(|&seed| show(seed, generator.case(seed), fault));
    }
    let count = |fault| tally.faults.get(&fault).map_or(0, Vec::len);
    let (unverified, panics) = (count(Fault::Unverified), count(Fault::Panic));
    let wrong = tally.faults.values().map(Vec::len).sum::<usize>() - unverified - panics;
    println!(
        "{} outlines, {} changed: {wrong} wrong, {unverified} unverified, {panics} panics; mean {:.0?}, slowest {:.0?} (seed {})",
        arguments.count,
        tally.changed,
        tally.total.div_f64(arguments.count.max(1) as f64),
        tally.slowest.0,
        tally.slowest.1,
    );
    if arguments.peer {
        println!(
            "linesweeper: {} wrong fills or failures in {}",
            tally.peer_wrong, tally.peer_cases
        );
    }
    Ok(if tally.faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
