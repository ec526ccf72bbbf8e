//! The long stress run on variable outlines. See docs/guarantees.md.

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::Parser;
use overlap_core::{Obstacle, remove_variable_overlaps};
use overlap_stress::Fault;
use overlap_stress::variable::{VariableCase, Verdict, trial};
use rayon::prelude::*;

/// Seeds listed for each cause and each kind of fault.
const LISTED: usize = 12;

#[derive(Parser)]
struct Arguments {
    #[arg(long, default_value_t = 100_000)]
    count: u64,
    /// The first seed.
    #[arg(long, default_value_t = 0)]
    from: u64,
    /// Print each outline that is wrong or left, and the messages of panics.
    #[arg(long)]
    show: bool,
}

struct Record {
    seed: u64,
    family: &'static str,
    axes: usize,
    verdict: Verdict,
    time: Duration,
}

fn run(seed: u64, show: bool) -> Record {
    let (case, start) = (VariableCase::new(seed), Instant::now());
    let verdict = trial(&case);
    match &verdict {
        Verdict::Left(error) if show => println!("left: {error}\n{case}"),
        Verdict::Wrong { fault, location, near } if show => {
            println!("{fault:?} at {location:?}, near {near:.2}\n{case}");
            if *fault != Fault::Panic
                && let Ok(Some(result)) = remove_variable_overlaps(&case.path, &case.options)
            {
                println!("  the result there: {}", result.path.at(location).to_svg());
            }
        }
        _ => {}
    }
    let (family, axes) = (case.family, case.options.ranges.len());
    Record { seed, family, axes, verdict, time: start.elapsed() }
}

fn grouped<K: Ord>(
    records: &[Record],
    key: impl Fn(&Record) -> Option<K>,
) -> BTreeMap<K, Vec<&Record>> {
    let mut groups = BTreeMap::<K, Vec<_>>::new();
    for (key, record) in records.iter().filter_map(|record| Some((key(record)?, record))) {
        groups.entry(key).or_default().push(record);
    }
    groups
}

fn summary(records: &[&Record]) -> String {
    let count = |holds: fn(&Verdict) -> bool| records.iter().filter(|r| holds(&r.verdict)).count();
    let panics = count(|verdict| matches!(verdict, Verdict::Wrong { fault: Fault::Panic, .. }));
    let wrong = count(|verdict| matches!(verdict, Verdict::Wrong { .. })) - panics;
    let left = count(|verdict| matches!(verdict, Verdict::Left(_)));
    let overlapping = count(|verdict| !matches!(verdict, Verdict::Unchanged));
    let switching = count(|verdict| matches!(verdict, Verdict::Cleaned { switches: true }));
    let time: Duration = records.iter().map(|record| record.time).sum();
    format!(
        "{} outlines, {overlapping} overlapping, {switching} with a switch: {wrong} wrong, \
         {panics} panics, {left} left ({:.2}%); mean {:.1?}",
        records.len(),
        100.0 * left as f64 / overlapping.max(1) as f64,
        time.div_f64(records.len().max(1) as f64),
    )
}

fn mishap(record: &Record) -> Option<String> {
    Some(match &record.verdict {
        Verdict::Left(error) => match &error.obstacle {
            Obstacle::Unverified { .. } => "left: no result could be verified".into(),
            Obstacle::Outline(_) => "left: the outline at one location is refused".into(),
            obstacle => format!("left: {obstacle}"),
        },
        Verdict::Wrong { fault, .. } => format!("WRONG: {fault:?}"),
        _ => return None,
    })
}

fn main() -> ExitCode {
    let Arguments { count, from, show } = Arguments::parse();
    if !show {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let records: Vec<_> =
        (from..from + count).into_par_iter().map(|seed| run(seed, show)).collect();
    for (family, records) in grouped(&records, |record| Some(record.family)) {
        println!("{family}: {}", summary(&records));
    }
    for (axes, records) in grouped(&records, |record| Some(record.axes)) {
        println!("{axes}-axis: {}", summary(&records));
    }
    for (mishap, records) in grouped(&records, mishap) {
        let seeds = Vec::from_iter(records.iter().take(LISTED).map(|record| record.seed));
        println!("{mishap}: {}, seeds {seeds:?}", records.len());
    }
    println!("all: {}", summary(&Vec::from_iter(&records)));
    let is_wrong = |record: &Record| matches!(record.verdict, Verdict::Wrong { .. });
    ExitCode::from(u8::from(records.iter().any(is_wrong)))
}
