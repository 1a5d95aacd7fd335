//! Writes the first frame of a file to standard output, as rows of 8-bit RGBA.
//!
//! ```sh
//! cargo run --release --example to_rgba -- picture.miff > picture.rgba
//! ```

use std::error::Error;
use std::fs::File;
use std::io::{self, Write};

use pixelrelic::{Decoder, Options};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: to_rgba FILE")?;
    let mut decoder = Decoder::new(File::open(path)?, Options::default())?;
    let picture = decoder.next_frame()?.ok_or("the file has no frame")?.into_picture()?;
    for warning in &picture.warnings {
        eprintln!("warning: {}", warning.message);
    }
    io::stdout().write_all(&picture.rgba)?;
    Ok(())
}
