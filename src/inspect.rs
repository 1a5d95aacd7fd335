//! Reads a file's headers and structure without converting any pixels.

use std::io::{Read, Seek};
use std::mem;

use crate::input::Source;
use crate::stored::Progress;
use crate::walker::{Purpose, Walker};
use crate::wrapper::Opened;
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
    let mut inspection = Inspection::new(Opened::new(source, options)?, options)?;
    while inspection.step()? == Progress::Pending {}
    Ok(inspection.walker.file)
}

/// [`inspect`] in short steps, for callers that must stay responsive.
pub(crate) struct Inspection<R> {
    pub(crate) walker: Walker<R>,
    /// Why the open frame cannot be shown.
    obstacle: Option<Error>,
}

impl<R: Source> Inspection<R> {
    pub(crate) fn new(file: Opened<R>, options: Options) -> Result<Self> {
        Ok(Self { walker: Walker::new(file, options)?, obstacle: None })
    }

    pub(crate) fn step(&mut self) -> Result<Progress> {
        if !self.walker.is_at_header() && self.walker.pixels().is_none() {
            return Ok(Progress::Done);
        }
        let failure = match self.step_through_frame() {
            Ok(Progress::Pending) => return Ok(Progress::Pending),
            Ok(Progress::Done) => None,
            Err(error) if self.forgives(&error) => Some(error),
            Err(error) => return Err(error),
        };
        let (report, file) = (mem::take(&mut self.walker.report), &mut self.walker.file);
        file.frames.push(report.info);
        file.subfont = report.subfont;
        file.warnings.extend(report.warnings);
        let problems = self.obstacle.take().into_iter().chain(failure);
        file.warnings.extend(problems.map(|error| error.to_warning()));
        Ok(if self.walker.is_at_header() { Progress::Pending } else { Progress::Done })
    }

    fn step_through_frame(&mut self) -> Result<Progress> {
        if self.walker.is_at_header() {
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
}
