//! Reads a file's headers and structure without converting any pixels.

use std::io::{Read, Seek};

use super::reader::{Goal, Output, Reader};
use super::source::OpenFile;
use crate::progress::{Progress, complete, ready};
use crate::{FileInfo, FrameInfo, Limits, Options, Result};

/// Reads every frame's header and finds every section of a file.
///
/// Pixel data is skipped wherever stored lengths allow, so damage inside it can go unnoticed. A
/// frame that uses an unsupported feature is still listed, with a warning. If that frame's length
/// is unknown and [`Options::partial`] is off, no later frames are listed.
///
/// # Errors
///
/// If the format is unknown, the source fails, a limit is exceeded, or the file is damaged and
/// [`Options::partial`] is off.
pub fn inspect(source: impl Read + Seek, options: Options) -> Result<FileInfo> {
    let mut inspection = Inspection::new(OpenFile::new(source, options)?)?;
    let mut frames = Vec::new();
    while let Some(frame) = complete(|| inspection.poll())? {
        frames.push(frame);
    }
    Ok(FileInfo { frames, ..inspection.file })
}

/// Does the work of [`inspect`] in short steps, for callers that must stay responsive.
#[allow(missing_debug_implementations, reason = "`steps` is hidden")]
pub struct Inspection<R> {
    /// What has been found so far, apart from the frames.
    pub file: FileInfo,
    limits: Limits,
    is_in_frame: bool,
    /// The estimated memory of each `FrameInfo` returned so far, summed and checked against
    /// `max_info_bytes`.
    listed_bytes: u64,
    reader: Reader<R>,
}

#[allow(clippy::missing_errors_doc, reason = "`steps` is hidden")]
impl<R: Read> Inspection<R> {
    /// Creates an inspection. A Plan 9 font is read completely by this call. Any other file is read
    /// by `poll`.
    pub fn new(file: OpenFile<R>) -> Result<Self> {
        let limits = file.options.limits;
        let (reader, file) = Reader::new(file)?;
        Ok(Self { file, limits, is_in_frame: false, listed_bytes: 0, reader })
    }

    /// Takes a step through the current frame. Returns `Ready` with the frame's info once that is
    /// complete, and `Ready(None)` after the last frame.
    pub fn poll(&mut self) -> Result<Progress<Option<FrameInfo>>> {
        let Self { file, reader, .. } = self;
        if !self.is_in_frame {
            self.is_in_frame = ready!(reader.poll_frame(Goal::NextFrom(0), Output::Info)?);
            if self.is_in_frame {
                return Ok(Progress::Busy);
            }
            file.byte_length = reader.arrived_len();
            file.wrapper = reader.wrapper();
            file.warnings = [reader.source_warnings(), &file.warnings].concat();
            return Ok(Progress::Ready(None));
        }
        // With `Output::Info`, the only event is the end of the frame, so it need not be examined.
        ready!(reader.poll()?);
        self.is_in_frame = false;
        let report = reader.take_report();
        self.listed_bytes += footprint(&report.info);
        self.limits.check_info(self.listed_bytes, reader.position().offset)?;
        file.subfont = file.subfont.take().or(report.subfont);
        file.warnings.extend(report.warnings);
        Ok(Progress::Ready(Some(report.info)))
    }

    /// Returns the offset that the inspection has reached.
    pub fn offset(&self) -> u64 {
        self.reader.offset()
    }

    /// Returns how many bytes of the file have arrived.
    pub fn arrived_len(&self) -> u64 {
        self.reader.arrived_len()
    }

    /// Returns what is known so far about the current frame, if its header has been read but its
    /// end has not been reached.
    pub fn open_frame(&self) -> Option<&FrameInfo> {
        self.is_in_frame.then(|| &self.reader.report().info)
    }
}

/// Estimates the bytes of memory that a frame's info takes, in Rust or in JavaScript.
fn footprint(info: &FrameInfo) -> u64 {
    const BYTES_PER_ITEM: u64 = 160;
    let details = info.details.iter();
    let lists = details.flat_map(|all| [all.palette.len(), all.blocks.len(), all.history.len()]);
    let items = [info.fields.len(), info.sections.len(), info.channels.len(), info.tiles.len()];
    let items = lists.chain(items);
    let texts = (info.fields.iter().flat_map(|field| [&field.name, &field.value]))
        .chain(info.tiles.iter().map(|tile| &tile.name))
        .chain(info.profiles.iter().flat_map(|profile| &profile.description));
    // Count text twice, since a field's value may be copied as a comment, a label or a command.
    let texts = texts.map(|text| 2 * text.len() as u64);
    items.map(|count| BYTES_PER_ITEM * count as u64).chain(texts).sum()
}
