//! Writes one frame in short steps:
//!
//! 1. Survey the pixels, to learn whether they are grey, opaque or few enough for a palette.
//! 2. Ask the format for its *plans*, the ways in which it could write the picture.
//! 3. Write a *draft* for each plan. A draft is abandoned as soon as it is no smaller than the best
//!    so far, and the smallest draft is the result.
#![allow(missing_debug_implementations, clippy::missing_errors_doc, reason = "`steps` is hidden")]

use std::ops::Range;
use std::{iter, mem, vec};

use super::packer::{Changes, Packer};
use super::survey::Survey;
use super::{Coder, EncodeError, Metadata, Packing, Reduction};
use crate::PixelFormat;
use crate::raster::Raster;

/// The maximum width in pixels. Each row is processed whole, so a row has to fit in a 32-bit
/// address space.
pub(super) const MAX_COLUMNS: u32 = 1 << 25;
/// The number of pixels to request in each step, before rounding up to whole rows.
const BAND_PIXELS: u32 = 1 << 15;

/// What a file format has to provide so that a [`Job`] can write it.
pub(crate) struct Writer {
    /// Whether the format stores colour multiplied by alpha.
    pub(crate) premultiplies: bool,
    /// The most precise pixel format that the file can store. More precise pixels are rounded to
    /// it.
    pub(crate) max_precision: PixelFormat,
    pub(crate) reduction: Reduction,
    pub(crate) plans: Box<dyn Fn(&PictureSummary) -> Plans>,
}

/// The ways to write a picture, starting with the one most likely to be smallest. So that one plan
/// always succeeds, the last plan's coder must never be [disqualified](Coder::is_disqualified).
pub(crate) type Plans = Result<Vec<Plan>, EncodeError>;

/// What a format's writer knows about the picture.
pub(crate) struct PictureSummary {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) format: PixelFormat,
    pub(crate) metadata: Metadata,
    pub(crate) survey: Survey,
}

impl PictureSummary {
    /// Returns the picture's left, top, right and bottom. Right and bottom are exclusive.
    pub(crate) fn rectangle(&self) -> Result<[i32; 4], EncodeError> {
        let origin = self.metadata.origin.unwrap_or_default();
        let right = origin.x.checked_add_unsigned(self.width).ok_or(EncodeError::Origin)?;
        let bottom = origin.y.checked_add_unsigned(self.height).ok_or(EncodeError::Origin)?;
        Ok([origin.x, origin.y, right, bottom])
    }
}

/// One way to write a frame.
pub(crate) struct Plan {
    /// The frame's header, which is written before the rows.
    pub(crate) header: Vec<u8>,
    pub(crate) samples: PixelStorage,
    pub(crate) raster: Raster,
    pub(crate) coder: Box<dyn Coder>,
}

/// What a stored pixel is made of.
pub(crate) enum PixelStorage {
    /// Bit fields of up to 8 bits each.
    Packed(Packing),
    /// The RGBA channels with these indexes, at the picture's own precision and big-endian.
    Deep(&'static [usize]),
    /// The coder is given whole RGBA pixels, and packs them itself.
    Rgba,
}

/// Writes one frame. The caller feeds in rows, and stores the output of each *draft* (one trial
/// encoding of the frame). The job holds neither the picture nor the file, since wasm memory never
/// shrinks.
pub struct Job {
    subject: PictureSummary,
    writer: Writer,
    /// The pixel format of the rows that are fed in.
    input_format: PixelFormat,
    stage: JobStage,
    next_row: u32,
    plans: iter::Enumerate<vec::IntoIter<Plan>>,
    best: DraftSummary,
    output: Vec<u8>,
}

enum JobStage {
    Surveying,
    Drafting(Box<Draft>),
    Done,
}

struct Draft {
    summary: DraftSummary,
    header: Vec<u8>,
    rows: RowMaker,
    coder: Box<dyn Coder>,
}

/// Converts RGBA rows to the stored rows of a plan's [`PixelStorage`].
enum RowMaker {
    Packed(Box<Packer>),
    Deep(&'static [usize], Vec<u8>),
    Rgba,
}

#[derive(Clone, Copy)]
struct DraftSummary {
    /// The index of the draft's plan.
    draft: usize,
    len: u64,
    changes: Changes,
}

impl Job {
    pub(crate) fn new(
        width: u32,
        height: u32,
        input_format: PixelFormat,
        metadata: Metadata,
        writer: Writer,
    ) -> Result<Self, EncodeError> {
        if height == 0 || !(1..=MAX_COLUMNS).contains(&width) {
            return Err(EncodeError::Size { width, height });
        }
        let survey = Survey::new(writer.premultiplies);
        let format = input_format.min(writer.max_precision);
        Ok(Self {
            subject: PictureSummary { width, height, format, metadata, survey },
            writer,
            input_format,
            stage: JobStage::Surveying,
            next_row: 0,
            plans: Vec::new().into_iter().enumerate(),
            best: DraftSummary { draft: 0, len: u64::MAX, changes: Changes::default() },
            output: Vec::new(),
        })
    }

    /// Counts the pixels that the written frame does not hold exactly. Rounding to 8 bits is not
    /// counted.
    pub(crate) fn changes(&self) -> Changes {
        self.best.changes
    }

    /// Whether the pixel layout `packing` would hold the picture without loss. Valid only once the
    /// survey, the first pass over the pixels, has seen all the rows.
    pub(crate) fn fits(&self, packing: &Packing) -> bool {
        self.subject.survey.fits(packing)
    }

    /// The number of bytes in each row that is fed in.
    #[must_use]
    pub fn row_len(&self) -> usize {
        self.subject.width as usize * self.input_format.pixel_len()
    }

    /// Returns the rows to feed next, or `None` once the frame is written.
    #[must_use]
    pub fn next_rows(&self) -> Option<Range<u32>> {
        let PictureSummary { width, height, .. } = self.subject;
        let end = self.next_row.saturating_add(BAND_PIXELS.div_ceil(width)).min(height);
        (!matches!(self.stage, JobStage::Done)).then_some(self.next_row..end)
    }

    /// Returns the index of the draft that the next bytes belong to. Once the frame is written,
    /// returns the index of the draft to keep.
    #[must_use]
    pub fn draft(&self) -> usize {
        match &self.stage {
            JobStage::Drafting(draft) => draft.summary.draft,
            JobStage::Surveying | JobStage::Done => self.best.draft,
        }
    }

    /// Takes the rows that [`next_rows`](Self::next_rows) asked for, and returns the bytes to
    /// append to the draft.
    pub fn feed(&mut self, rgba: &[u8]) -> Result<&[u8], EncodeError> {
        let PictureSummary { width, format, .. } = self.subject;
        self.next_row += (rgba.len() / self.row_len()) as u32;
        let mut narrowed = Vec::new();
        let pixels = if format == self.input_format {
            rgba
        } else {
            narrowed.resize(rgba.len() / self.input_format.sample_len() * format.sample_len(), 0);
            self.input_format.narrow(rgba, format, &mut narrowed);
            &narrowed
        };
        let is_last = self.next_row == self.subject.height;
        self.output.clear();
        match &mut self.stage {
            JobStage::Surveying => {
                if format.is_deep() {
                    self.subject.survey.include_deep(format, pixels);
                } else {
                    self.subject.survey.include(pixels.as_chunks().0);
                }
                if is_last {
                    self.plans = (self.writer.plans)(&self.subject)?.into_iter().enumerate();
                    self.start_next_draft();
                }
            }
            JobStage::Drafting(draft) => {
                let rows = pixels.chunks_exact(width as usize * format.pixel_len());
                draft.write(rows, format, is_last, &mut self.output);
                if draft.summary.len >= self.best.len || draft.coder.is_disqualified() {
                    self.start_next_draft();
                } else if is_last {
                    self.best = draft.summary;
                    self.start_next_draft();
                }
            }
            JobStage::Done => {}
        }
        Ok(&self.output)
    }

    fn start_next_draft(&mut self) {
        self.stage = JobStage::Done;
        self.next_row = 0;
        let may_win = |(_, plan): &(usize, Plan)| {
            plan.header.len() as u64 + plan.coder.min_len(&plan.raster) < self.best.len
        };
        let Some((draft, plan)) = self.plans.find(may_win) else { return };
        let Plan { header, samples, raster, coder } = plan;
        let Writer { premultiplies, reduction, .. } = self.writer;
        let rows = match samples {
            PixelStorage::Packed(packing) => {
                let packer =
                    Packer::new(packing, raster, premultiplies, reduction, &self.subject.survey);
                RowMaker::Packed(Box::new(packer))
            }
            PixelStorage::Deep(kept) => RowMaker::Deep(kept, Vec::new()),
            PixelStorage::Rgba => RowMaker::Rgba,
        };
        let summary = DraftSummary { draft, len: 0, changes: Changes::default() };
        self.stage = JobStage::Drafting(Box::new(Draft { summary, header, rows, coder }));
    }
}

impl Draft {
    fn write<'a>(
        &mut self,
        rows: impl Iterator<Item = &'a [u8]>,
        format: PixelFormat,
        are_last: bool,
        output: &mut Vec<u8>,
    ) {
        output.extend(mem::take(&mut self.header));
        for row in rows {
            match &mut self.rows {
                RowMaker::Packed(packer) => {
                    self.coder.code_row(packer.pack(row.as_chunks().0), output);
                    self.summary.changes = packer.changes;
                }
                RowMaker::Deep(kept, stored) => {
                    stored.clear();
                    format.pack_big_endian(row, kept, stored);
                    self.coder.code_row(stored, output);
                }
                RowMaker::Rgba => self.coder.code_row(row, output),
            }
        }
        if are_last {
            self.coder.finish(output);
        }
        self.summary.len += output.len() as u64;
    }
}
