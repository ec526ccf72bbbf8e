//! The native part of the `overlap_remove` package. `_native.pyi` describes it to Python.
//!
//! Each function converts its arguments, releases the GIL for the work, and converts the result.

mod options;
mod outlines;
mod path;

use std::ffi::OsString;
use std::path::PathBuf;

use overlap_fonts::{FontReport, memory};
use pyo3::exceptions::{PyException, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::outlines::{ContourIn, ContourOut, GlyphIn};

pyo3::create_exception!(
    overlap_remove,
    Error,
    PyException,
    "A font or an outline could not be read, processed or written."
);

/// A glyph's name, why it failed if it did, and its warnings.
type Note = (String, Option<String>, Vec<String>);

/// A glyph's index, its new contours, and the components that became contours.
type EditOut = (usize, Vec<ContourOut>, Vec<usize>);

#[pyfunction]
fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| overlap_remove::run(arguments))
}

#[pyfunction]
#[pyo3(signature = (path, output, **options))]
fn process_path(
    py: Python,
    path: PathBuf,
    output: Option<PathBuf>,
    options: Option<&Bound<PyDict>>,
) -> PyResult<String> {
    let options = options::parse(options)?;
    py.detach(|| {
        let report = overlap_fonts::run(&[path], output.as_deref(), &options, &());
        report.errors.first().map_or_else(|| Ok(report.to_json()), |error| Err(exception(error)))
    })
}

#[pyfunction]
#[pyo3(signature = (font, layer, units_per_em, **options))]
fn process_glyphs(
    py: Python,
    font: String,
    layer: Vec<GlyphIn>,
    units_per_em: f64,
    options: Option<&Bound<PyDict>>,
) -> PyResult<(Vec<Note>, Vec<EditOut>)> {
    let options = options::parse(options)?;
    py.detach(|| {
        let (report, edits) =
            memory::process_glyphs(font, &outlines::glyphs(layer), units_per_em, &options)
                .map_err(|error| exception(&error))?;
        let edits = edits.into_iter();
        let edits = edits.map(|(i, edit)| (i, outlines::edited(&edit.contours), edit.decomposed));
        Ok((notes(report), edits.collect()))
    })
}

/// Returns the notes, the font's own warnings, and the new bytes.
#[pyfunction]
#[pyo3(signature = (font, data, glyph_order, **options))]
#[expect(clippy::type_complexity, reason = "Python receives a plain tuple")]
fn process_binary(
    py: Python,
    font: String,
    data: PyBackedBytes,
    glyph_order: Vec<String>,
    options: Option<&Bound<PyDict>>,
) -> PyResult<(Vec<Note>, Vec<String>, Option<Vec<u8>>)> {
    let options = options::parse(options)?;
    py.detach(|| {
        let (mut report, bytes) =
            memory::process_binary(font, data.to_vec(), Some(glyph_order), &options)
                .map_err(|error| exception(&error))?;
        let warnings = std::mem::take(&mut report.warnings);
        Ok((notes(report), warnings, bytes))
    })
}

#[pyfunction]
fn combine(
    py: Python,
    subject: Vec<ContourIn>,
    clip: Vec<ContourIn>,
    operation: &str,
    direction: &str,
    fill_rule: &str,
) -> PyResult<Vec<ContourOut>> {
    let (operation, direction) = (options::operation(operation)?, options::direction(direction)?);
    let rule = options::fill_rule(fill_rule)?;
    py.detach(|| {
        let [subject, clip] = [subject, clip].map(outlines::contours);
        let result = memory::combine_with(&subject, &clip, operation, direction, rule);
        Ok(outlines::edited(&result.map_err(|error| Error::new_err(error.to_string()))?))
    })
}

#[pyfunction]
fn crossings(py: Python, contours: Vec<ContourIn>, fill_rule: &str) -> PyResult<Vec<(f64, f64)>> {
    let rule = options::fill_rule(fill_rule)?;
    let points = py.detach(|| memory::crossings_with(&outlines::contours(contours), rule));
    let points = points.map_err(|error| Error::new_err(error.to_string()))?;
    Ok(points.into_iter().map(Into::into).collect())
}

/// The glob that matches `name` alone.
#[pyfunction]
fn escape(name: &str) -> String {
    globset::escape(name)
}

fn notes(report: FontReport) -> Vec<Note> {
    let notable = report.glyphs.into_iter().filter(|g| g.status.fails() || !g.warnings.is_empty());
    notable.map(|g| (g.name, g.status.reason().map(str::to_owned), g.warnings)).collect()
}

fn exception(error: &overlap_fonts::Error) -> PyErr {
    match error {
        overlap_fonts::Error::Usage { .. } => PyValueError::new_err(error.to_string()),
        _ => Error::new_err(error.to_string()),
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::path::{Outline, combine_outlines, stroke_outline};
    #[pymodule_export]
    use super::{
        Error, combine, crossings, escape, process_binary, process_glyphs, process_path,
        run_command,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
