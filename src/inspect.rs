//! Reads a file's headers and structure without converting any pixels.

use std::io::{Read, Seek};
use std::mem;

use crate::input::Source;
use crate::stored::Progress;
use crate::walker::Walker;
use crate::{Error, ErrorKind, FileInfo, Options, Result};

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
    let mut inspection = Inspection::new(source, options)?;
    while inspection.step()? == Progress::Pending {}
    Ok(inspection.info)
}

/// [`inspect`] in short steps, for callers that must stay responsive.
pub(crate) struct Inspection<R> {
    pub(crate) info: FileInfo,
    pub(crate) walker: Walker<R>,
    /// Why the open frame cannot be shown.
    obstacle: Option<Error>,
}

impl<R: Source> Inspection<R> {
    pub(crate) fn new(source: R, options: Options) -> Result<Self> {
        // These three concern only how pixels are presented.
        let options = Options { coalesce: false, icc: false, orient: false, ..options };
        let walker = Walker::new(source, options)?;
        let info = FileInfo {
            format: walker.format(),
            byte_length: walker.input().len(),
            frames: Vec::new(),
            subfont: None,
            warnings: Vec::new(),
        };
        Ok(Self { info, walker, obstacle: None })
    }

    pub(crate) fn step(&mut self) -> Result<Progress> {
        let failure = match self.step_through_frame() {
            Ok(Progress::Pending) => return Ok(Progress::Pending),
            Ok(Progress::Done) => None,
            Err(error) if self.forgives(&error) => Some(error),
            Err(error) => return Err(error),
        };
        let report = mem::take(&mut self.walker.report);
        self.info.frames.push(report.info);
        self.info.subfont = report.subfont;
        self.info.warnings.extend(report.warnings);
        let problems = self.obstacle.take().into_iter().chain(failure);
        self.info.warnings.extend(problems.map(|error| error.to_warning()));
        Ok(if self.walker.is_at_header() { Progress::Pending } else { Progress::Done })
    }

    fn step_through_frame(&mut self) -> Result<Progress> {
        if self.walker.is_at_header() {
            self.walker.open_frame()?;
            self.obstacle =
                self.walker.pixels().and_then(|(pixels, _)| pixels.layout.as_ref().err().cloned());
        }
        self.walker.close_frame_step()
    }

    fn forgives(&self, error: &Error) -> bool {
        // The length of pixels that are not understood is a guess, which proves no damage.
        let tolerates_damage = self.walker.options.partial || self.obstacle.is_some();
        error.kind() == ErrorKind::Unsupported || (error.is_damage() && tolerates_damage)
    }
}
