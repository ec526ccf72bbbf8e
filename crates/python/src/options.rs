//! Keyword arguments as options. The words are those of the command line.

use overlap_fonts::memory::Operation;
use overlap_fonts::{Direction, FillRule, Layers, Mode, Options};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// A keyword that is `None` keeps its default.
pub fn parse(keywords: Option<&Bound<PyDict>>) -> PyResult<Options> {
    let mut options = Options::default();
    for (key, value) in keywords.into_iter().flatten().filter(|(_, value)| !value.is_none()) {
        match key.extract()? {
            "mode" => options.mode = mode(value.extract()?)?,
            "glyphs" => options.glyphs = value.extract()?,
            "exclude" => options.exclude = value.extract()?,
            "layers" => options.layers = Layers::Named(value.extract()?),
            "all_layers" if value.is_truthy()? => options.layers = Layers::All,
            "all_layers" => {}
            "keep_components" => options.keep_components = value.is_truthy()?,
            "grid" => options.grid = Some(value.extract()?),
            "fill_rule" => options.fill_rule = fill_rule(value.extract()?)?,
            "direction" => options.direction = direction(value.extract()?)?,
            "fix_directions" => options.fix_directions = value.is_truthy()?,
            "drop_hinting" => options.drop_hinting = value.is_truthy()?,
            "per_master" => options.per_master = value.is_truthy()?,
            "tolerance" => options.tolerance = Some(value.extract()?),
            "switching" => options.no_switching = !value.is_truthy()?,
            "check_flags" => options.check_flags = value.is_truthy()?,
            "allow_unchecked" => options.allow_unchecked = value.is_truthy()?,
            "exit_zero" => options.exit_zero = value.is_truthy()?,
            "threads" => options.threads = Some(value.extract()?),
            other => return Err(PyTypeError::new_err(format!("there is no option '{other}'"))),
        }
    }
    Ok(options)
}

fn mode(word: &str) -> PyResult<Mode> {
    let choices = [("remove", Mode::Remove), ("check", Mode::Check), ("set-flags", Mode::SetFlags)];
    choose("mode", word, &choices)
}

pub fn fill_rule(word: &str) -> PyResult<FillRule> {
    use FillRule::{EvenOdd, NonZero, Positive};
    choose("fill_rule", word, &[("nonzero", NonZero), ("evenodd", EvenOdd), ("positive", Positive)])
}

pub fn direction(word: &str) -> PyResult<Direction> {
    use Direction::{Clockwise, CounterClockwise, Keep};
    choose("direction", word, &[("keep", Keep), ("ccw", CounterClockwise), ("cw", Clockwise)])
}

pub fn operation(word: &str) -> PyResult<Operation> {
    let choices = [
        ("union", Operation::Union),
        ("difference", Operation::Difference),
        ("intersection", Operation::Intersection),
        ("xor", Operation::Xor),
    ];
    choose("operation", word, &choices)
}

pub fn choose<T: Copy>(what: &str, word: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
        PyValueError::new_err(format!("{what} must be one of {}, not '{word}'", names.join(", ")))
    })
}
