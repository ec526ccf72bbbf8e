#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| overlap_fonts::fuzzing::cff2(data));
