//! The calls between this module and `web/worker.js`, which must agree on the numbers below.
//!
//! Only bytes and counts cross, so no generated glue is needed, nor a tool to build it.

#![allow(unsafe_code)]

use overlap_fonts::Progress;

#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Input {
    Name = 0,
    Font = 1,
}

#[repr(u32)]
pub enum Output {
    /// As `--format json` prints it.
    Report = 0,
    Specimen = 1,
    /// Left out if nothing changed.
    Font = 2,
    Panic = 3,
}

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    safe fn input_length(input: Input) -> usize;
    fn read_input(input: Input, start: *mut u8);
    fn write_output(output: Output, start: *const u8, length: usize);
    safe fn add_work(glyphs: usize);
    safe fn advance(glyphs: usize);
}

#[unsafe(no_mangle)]
extern "C" fn remove_overlaps() {
    crate::run();
}

pub struct Worker;

impl Worker {
    pub fn read(input: Input) -> Vec<u8> {
        let mut bytes = vec![0; input_length(input)];
        // SAFETY: the worker writes as many bytes as it has just said.
        unsafe { read_input(input, bytes.as_mut_ptr()) };
        bytes
    }

    pub fn write(output: Output, bytes: &[u8]) {
        // SAFETY: the worker copies these bytes before it returns.
        unsafe { write_output(output, bytes.as_ptr(), bytes.len()) };
    }
}

impl Progress for Worker {
    fn add_work(&self, glyphs: usize) {
        add_work(glyphs);
    }

    fn advance(&self, glyphs: usize) {
        advance(glyphs);
    }
}
