//! Loads a Glyphs source as fontc does, to show that a result is still fit to compile.

use std::error::Error;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn Error>> {
    let path = PathBuf::from(std::env::args_os().nth(1).ok_or("give the path of a Glyphs source")?);
    println!("{} glyphs", glyphs_reader::Font::load(&path)?.glyphs.len());
    Ok(())
}
