//! What [`convert`](convert()) takes and gives: one format to another, with an account of what is lost.

pub(crate) mod converter;
mod course;
mod decoded;
mod error;
pub(crate) mod loss;
mod metadata;
mod options;
mod outline;
mod placing;
mod png_file;
mod source;
pub(crate) mod store;
mod stored;
mod upright;
mod workload;

use std::io::{Read, Seek};
use std::mem;

use crate::Warning;
use crate::decode::source::OpenFile;
use converter::{Converter, Step};
pub use error::ConvertError;
use loss::Outcome;
pub use loss::{Loss, LossKind};
pub use options::{Conversion, FrameChoice, Target};
use store::InMemory;

/// A converted file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Converted {
    /// The whole file.
    pub bytes: Vec<u8>,
    /// What the source has and `bytes` lacks. The conversion is exact only if this is empty.
    pub losses: Vec<Loss>,
    /// What was wrong or doubtful in the source.
    pub warnings: Vec<Warning>,
}

/// Converts a file in any format that is read, or a PNG.
///
/// # Errors
///
/// If the file cannot be read, lacks the frame that is asked for, or cannot be written with the
/// target's options.
pub fn convert(
    source: impl Read + Seek,
    conversion: &Conversion,
) -> Result<Converted, ConvertError> {
    let file = OpenFile::new(source, conversion.reading)?;
    let mut converter = Converter::new(file, conversion.clone(), false)?;
    let (mut store, mut bytes) = (InMemory::default(), Vec::new());
    let mut next_for_png = || loop {
        match converter.step(&mut store)? {
            Step::Busy | Step::Complete => {}
            Step::Written { draft } => bytes.append(&mut store.drafts[draft]),
            Step::Png(frame) => return Ok(Some((frame, mem::take(&mut store.frame)))),
            Step::Done => return Ok(None),
        }
    };
    if let Some(first) = next_for_png()? {
        bytes = png_file::write(first, next_for_png)?;
    }
    let Outcome { losses, warnings, .. } = converter.outcome();
    Ok(Converted { bytes, losses, warnings })
}
