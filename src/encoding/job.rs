//! Writes one frame in short steps: it surveys the picture, asks the format for the ways to write
//! it, and tries each until that is no smaller than the best so far.
#![allow(missing_debug_implementations, clippy::missing_errors_doc, reason = "`steps` is hidden")]

use std::ops::Range;
use std::{iter, mem, vec};

use super::packer::Packer;
use super::survey::Survey;
use super::{Coder, EncodeError, Metadata, Packing, Reduction};
use crate::pixel::Rgba;
use crate::raster::Raster;

/// A row is worked on whole, and this keeps that within a 32-bit memory.
pub(super) const MOST_COLUMNS: u32 = 1 << 25;
const BAND_PIXELS: u32 = 1 << 15;

/// What a format provides for writing.
pub(crate) struct Writer {
    /// Whether the format stores colour multiplied by alpha.
    pub(crate) premultiplies: bool,
    pub(crate) reduction: Reduction,
    pub(crate) plans: Box<dyn Fn(&Subject) -> Plans>,
}

/// The ways to write a picture, likeliest to be smallest first. The last must never be disqualified.
pub(crate) type Plans = Result<Vec<Plan>, EncodeError>;

/// What a format's writer knows about the picture.
pub(crate) struct Subject {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) metadata: Metadata,
    pub(crate) survey: Survey,
}

impl Subject {
    /// Left, top, right and bottom, with the last two just outside.
    pub(crate) fn rectangle(&self) -> Result<[i32; 4], EncodeError> {
        let origin = self.metadata.origin.unwrap_or_default();
        let right = origin.x.checked_add_unsigned(self.width).ok_or(EncodeError::Origin)?;
        let bottom = origin.y.checked_add_unsigned(self.height).ok_or(EncodeError::Origin)?;
        Ok([origin.x, origin.y, right, bottom])
    }
}

/// One way to write a frame.
pub(crate) struct Plan {
    /// All that comes before the rows.
    pub(crate) header: Vec<u8>,
    pub(crate) packing: Packing,
    pub(crate) raster: Raster,
    pub(crate) coder: Box<dyn Coder>,
}

/// Writes one frame. It holds neither the picture nor the file, since wasm memory never shrinks: the
/// caller feeds it rows and keeps the drafts.
pub struct Job {
    subject: Subject,
    writer: Writer,
    stage: Stage,
    next_row: u32,
    plans: iter::Enumerate<vec::IntoIter<Plan>>,
    best: Tally,
    output: Vec<u8>,
}

enum Stage {
    Surveying,
    Drafting(Box<Draft>),
    Done,
}

struct Draft {
    tally: Tally,
    header: Vec<u8>,
    packer: Packer,
    coder: Box<dyn Coder>,
}

#[derive(Clone, Copy)]
struct Tally {
    draft: usize,
    len: u64,
}

impl Job {
    pub(crate) fn new(
        width: u32,
        height: u32,
        metadata: Metadata,
        writer: Writer,
    ) -> Result<Self, EncodeError> {
        if height == 0 || !(1..=MOST_COLUMNS).contains(&width) {
            return Err(EncodeError::Size { width, height });
        }
        let survey = Survey::new(writer.premultiplies);
        Ok(Self {
            subject: Subject { width, height, metadata, survey },
            writer,
            stage: Stage::Surveying,
            next_row: 0,
            plans: Vec::new().into_iter().enumerate(),
            best: Tally { draft: 0, len: u64::MAX },
            output: Vec::new(),
        })
    }

    /// The rows to feed next, or nothing once the frame is written.
    #[must_use]
    pub fn next_rows(&self) -> Option<Range<u32>> {
        let Subject { width, height, .. } = self.subject;
        let end = self.next_row.saturating_add(BAND_PIXELS.div_ceil(width)).min(height);
        (!matches!(self.stage, Stage::Done)).then_some(self.next_row..end)
    }

    /// The number of the draft that the next bytes belong to, and in the end of the one to keep.
    #[must_use]
    pub fn draft(&self) -> usize {
        match &self.stage {
            Stage::Drafting(draft) => draft.tally.draft,
            Stage::Surveying | Stage::Done => self.best.draft,
        }
    }

    /// Takes the rows that were asked for, and gives bytes to add to the draft.
    pub fn feed(&mut self, rgba: &[u8]) -> Result<&[u8], EncodeError> {
        let pixels: &[Rgba] = rgba.as_chunks().0;
        let width = self.subject.width as usize;
        self.next_row += (pixels.len() / width) as u32;
        let is_last = self.next_row == self.subject.height;
        self.output.clear();
        match &mut self.stage {
            Stage::Surveying => {
                self.subject.survey.include(pixels);
                if is_last {
                    self.plans = (self.writer.plans)(&self.subject)?.into_iter().enumerate();
                    self.start_next_draft();
                }
            }
            Stage::Drafting(draft) => {
                draft.write(pixels.chunks_exact(width), is_last, &mut self.output);
                if draft.tally.len >= self.best.len || draft.coder.is_disqualified() {
                    self.start_next_draft();
                } else if is_last {
                    self.best = draft.tally;
                    self.start_next_draft();
                }
            }
            Stage::Done => {}
        }
        Ok(&self.output)
    }

    fn start_next_draft(&mut self) {
        (self.stage, self.next_row) = (Stage::Done, 0);
        let may_win = |(_, plan): &(usize, Plan)| {
            plan.header.len() as u64 + plan.coder.least_len(&plan.raster) < self.best.len
        };
        let Some((draft, plan)) = self.plans.find(may_win) else { return };
        let Plan { header, packing, raster, coder } = plan;
        let packer = Packer::new(packing, raster, self.writer.premultiplies, self.writer.reduction);
        let tally = Tally { draft, len: 0 };
        self.stage = Stage::Drafting(Box::new(Draft { tally, header, packer, coder }));
    }
}

impl Draft {
    fn write<'a>(
        &mut self,
        rows: impl Iterator<Item = &'a [Rgba]>,
        are_last: bool,
        output: &mut Vec<u8>,
    ) {
        output.extend(mem::take(&mut self.header));
        for row in rows {
            self.coder.code_row(self.packer.pack(row), output);
        }
        if are_last {
            self.coder.finish(output);
        }
        self.tally.len += output.len() as u64;
    }
}
