//! The WebAssembly module of the page: one binary font, with the command's default options.

mod specimen;
mod worker;

use overlap_fonts::memory::BinaryFont;
use overlap_fonts::{Error, FontReport, Options, Report};

use crate::worker::{Input, Output, Worker};

fn run() {
    // A panic cannot be caught here: the module traps as soon as this returns.
    std::panic::set_hook(Box::new(|panic| {
        Worker::write(Output::Panic, panic.to_string().as_bytes());
    }));
    let options = Options::default();
    let mut report = Report::new(&options);
    match remove(&options) {
        Ok(font) => report.fonts.push(font),
        Err(error) => report.errors.push(error),
    }
    Worker::write(Output::Report, report.to_json().as_bytes());
}

fn remove(options: &Options) -> Result<FontReport, Error> {
    let name = String::from_utf8_lossy(&Worker::read(Input::Name)).into_owned();
    let font = BinaryFont::new(name, Worker::read(Input::Font))?;
    let (report, changed) = font.process(options, &Worker)?;
    Worker::write(Output::Specimen, specimen::describe(font.sfnt()).to_string().as_bytes());
    if let Some(bytes) = changed {
        Worker::write(Output::Font, &bytes);
    }
    Ok(report)
}
