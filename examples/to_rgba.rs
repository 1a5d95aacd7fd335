//! Writes the first frame of a file to another file, as rows of 8-bit RGBA.
//!
//! ```sh
//! cargo run --release --example to_rgba -- picture.miff picture.rgba
//! ```

use std::error::Error;
use std::fs::{self, File};

use pixelrelic::{Decoder, Options};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, input, output] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        return Err("usage: to_rgba INPUT OUTPUT".into());
    };
    let mut decoder = Decoder::new(File::open(input)?, Options::default())?;
    let picture = decoder.next_frame()?.ok_or("the file has no frame")?.into_picture()?;
    for warning in &picture.warnings {
        eprintln!("warning: {}", warning.message);
    }
    fs::write(output, &picture.rgba)?;
    Ok(())
}
