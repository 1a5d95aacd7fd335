//! The options and results of [`convert`](convert()), which converts a file to another format and
//! reports what is lost.

mod audit;
mod color;
pub(crate) mod converter;
mod error;
mod loss;
pub(crate) mod loss_log;
mod metadata;
mod options;
mod outline;
mod padding;
mod passthrough;
mod pipeline;
mod plan;
mod sequence;
pub(crate) mod store;
mod tail;
mod transcode;
mod upright;
mod workload;

use std::io::{Read, Seek};

use crate::Warning;
use crate::decode::source::OpenFile;
use crate::progress::complete;
use converter::{ConversionEvent, Converter};
pub use error::ConvertError;
pub use loss::{Loss, LossKind};
use loss_log::Outcome;
pub use options::{Conversion, FrameChoice, Target};
use store::InMemory;

/// A converted file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Converted {
    /// The whole file.
    pub bytes: Vec<u8>,
    /// Everything that the source has and `bytes` lacks. If this is empty, the result has the
    /// source's pixels and metadata, and looks the same in a browser.
    pub losses: Vec<Loss>,
    /// Warnings about the source, and about other programs that will not read `bytes`.
    pub warnings: Vec<Warning>,
}

/// Converts a file from PNG, or from any format that this crate decodes.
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
    let mut store = InMemory::default();
    let mut bytes = Vec::new();
    loop {
        match complete(|| converter.poll(&mut store))? {
            ConversionEvent::Frame { draft } => bytes.append(&mut store.drafts[draft]),
            ConversionEvent::FileEnd(envelope) => {
                bytes.splice(..0, envelope.head);
                bytes.extend(envelope.tail);
            }
            ConversionEvent::End => break,
        }
    }
    let Outcome { losses, warnings, .. } = converter.outcome();
    Ok(Converted { bytes, losses, warnings })
}
