//! Reads a file's headers and structure without converting any pixels.

use std::io::{Read, Seek};

use super::reader::{Goal, Output, Reader, Step};
use super::wrapper::OpenFile;
use crate::{FileInfo, FrameInfo, Limits, Options, Result};

/// Reads every frame's header and finds every section of a file.
///
/// Pixel data is skipped wherever stored lengths allow, so damage inside it can go unnoticed. A
/// frame that cannot be decoded because something is unsupported is listed, with a warning.
///
/// # Errors
///
/// If the format is unknown, the source fails, a limit is passed, or the file is damaged and
/// [`Options::partial`] is off.
pub fn inspect(source: impl Read + Seek, options: Options) -> Result<FileInfo> {
    let mut inspection = Inspection::new(OpenFile::new(source, options)?)?;
    let mut frames = Vec::new();
    while inspection.step(&mut frames)?.is_some() {}
    Ok(FileInfo { frames, ..inspection.file })
}

/// [`inspect`] in short steps, for callers that must stay responsive.
#[allow(missing_debug_implementations, reason = "`steps` is hidden")]
pub struct Inspection<R> {
    /// What has been found so far, apart from the frames.
    pub file: FileInfo,
    limits: Limits,
    /// The offset of the frame that is open, if one is.
    frame_start: Option<u64>,
    listed_bytes: u64,
    reader: Reader<R>,
}

#[allow(clippy::missing_errors_doc, reason = "`steps` is hidden")]
impl<R: Read + Seek> Inspection<R> {
    /// Detects the format.
    pub fn new(file: OpenFile<R>) -> Result<Self> {
        let limits = file.options.limits;
        let (reader, file) = Reader::new(file)?;
        Ok(Self { file, limits, frame_start: None, listed_bytes: 0, reader })
    }

    /// Takes a step, and adds to `frames` any that it completes. Returns the offset reached, or none
    /// once the file is over.
    pub fn step(&mut self, frames: &mut Vec<FrameInfo>) -> Result<Option<u64>> {
        match self.frame_start {
            None => {
                self.frame_start = Some(self.reader.offset());
                if !self.reader.open(Goal::NextFrom(0), Output::Info)? {
                    return Ok(None);
                }
            }
            Some(start) if self.reader.step()? == Step::Done => {
                self.frame_start = None;
                let report = self.reader.take_report();
                self.listed_bytes += footprint(&report.info);
                self.limits.check_info(self.listed_bytes, start)?;
                self.file.subfont = self.file.subfont.take().or(report.subfont);
                self.file.warnings.extend(report.warnings);
                frames.push(report.info);
            }
            Some(_) => {}
        }
        Ok(Some(self.reader.offset()))
    }
}

/// Roughly the memory that a frame's entry takes, in Rust or in JavaScript.
fn footprint(info: &FrameInfo) -> u64 {
    const ITEM: u64 = 160;
    let details = info.details.iter();
    let lists = details.flat_map(|all| [all.palette.len(), all.blocks.len(), all.history.len()]);
    let items = [info.fields.len(), info.sections.len(), info.channels.len(), info.tiles.len()];
    let items = lists.chain(items);
    let texts = (info.fields.iter().flat_map(|field| [&field.name, &field.value]))
        .chain(info.tiles.iter().map(|tile| &tile.name))
        .chain(info.profiles.iter().flat_map(|profile| &profile.description));
    // A value may be held again as a comment, a label or a command.
    let texts = texts.map(|text| 2 * text.len() as u64);
    items.map(|count| ITEM * count as u64).chain(texts).sum()
}
