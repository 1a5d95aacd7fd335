//! Reads a file's headers and structure without converting any pixels.

use std::io::{Read, Seek};
use std::mem;

use crate::decode::cursor::{Purpose, Walker};
use crate::decode::wrapper::Opened;
use crate::input::Source;
use crate::raster::Progress;
use crate::{Error, ErrorKind, FileInfo, FrameInfo, Options, Result};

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
    let mut inspection = Inspection::new(Opened::new(source, options)?, options)?;
    while inspection.step()? == Progress::Pending {}
    Ok(inspection.walker.file)
}

/// [`inspect`] in short steps, for callers that must stay responsive.
pub(crate) struct Inspection<R> {
    pub(crate) walker: Walker<R>,
    /// Whether a frame has been opened and is yet to be listed.
    is_in_frame: bool,
    /// Why that frame cannot be shown, and why it cannot be read to its end.
    obstacle: Option<Error>,
    failure: Option<Error>,
    listed_bytes: u64,
}

impl<R: Source> Inspection<R> {
    pub(crate) fn new(file: Opened<R>, options: Options) -> Result<Self> {
        let walker = Walker::new(file, options)?;
        Ok(Self { walker, is_in_frame: false, obstacle: None, failure: None, listed_bytes: 0 })
    }

    pub(crate) fn step(&mut self) -> Result<Progress> {
        if !self.is_in_frame && !self.walker.is_at_header() {
            return Ok(Progress::Done);
        }
        match self.step_through_frame() {
            Ok(Progress::Pending) => {}
            Ok(Progress::Done) => self.list_frame()?,
            Err(error) if self.forgives(&error) => self.failure = Some(error),
            Err(error) => return Err(error),
        }
        Ok(Progress::Pending)
    }

    fn step_through_frame(&mut self) -> Result<Progress> {
        if !mem::replace(&mut self.is_in_frame, true) {
            self.walker.open_frame(Purpose::Other)?;
            self.obstacle =
                self.walker.pixels().and_then(|pixels| pixels.layout.as_ref().err().cloned());
        }
        self.walker.close_frame_step()
    }

    fn forgives(&self, error: &Error) -> bool {
        // The length of pixels that are not understood is a guess, which proves no damage.
        let tolerates_damage = self.walker.options.partial || self.obstacle.is_some();
        error.kind() == ErrorKind::Unsupported || (error.is_damage() && tolerates_damage)
    }

    fn list_frame(&mut self) -> Result<()> {
        self.is_in_frame = false;
        let report = mem::take(&mut self.walker.report);
        self.listed_bytes += footprint(&report.info);
        self.walker.options.limits.check_info(self.listed_bytes, self.walker.frame_start())?;

        let file = &mut self.walker.file;
        file.frames.push(report.info);
        file.subfont = file.subfont.take().or(report.subfont);
        file.warnings.extend(report.warnings);
        let problems = self.obstacle.take().into_iter().chain(self.failure.take());
        file.warnings.extend(problems.map(|error| error.to_warning()));
        Ok(())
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
