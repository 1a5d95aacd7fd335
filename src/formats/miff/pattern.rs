//! Tests whether a frame's rows have the telltale pattern of an old pixel layout, one that the
//! header does not announce.

use crate::Result;
use crate::formats::codec::OpenFrame;
use crate::input::{Input, min_len};
use crate::pixel::Sample;
use crate::raster::Buffer;

/// What all the rows of an old pixel layout have in common.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pattern {
    /// The first three samples of each pixel are equal.
    EqualGrays,
    /// The padding is all zeros.
    ZeroPadding,
    /// Every index is inside the colormap.
    ValidIndexes,
    /// Every index is inside the colormap, and the row padding is memory that the writer never
    /// overwrote. Such padding is either the same in every row, or not valid as indexes.
    StalePadding,
}

/// Whether the tested rows are evidence for or against a pattern.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Verdict {
    /// A row breaks the pattern.
    Refuted,
    /// The rows follow the pattern, but so would blank rows in the layout that the header
    /// announces.
    #[default]
    Undecided,
    /// The rows follow the pattern, and are not blank.
    Supported,
}

/// How far a test of a frame's rows got, and its verdict.
#[derive(Default)]
pub(super) struct RowTestResult {
    pub(super) verdict: Verdict,
    /// How many stored bytes were tested.
    pub(super) tested_len: u64,
    /// The offset, within the frame's stored bytes, of the last row that supports the pattern. It
    /// has no meaning for a refuted pattern.
    pub(super) last_support: u64,
}

pub(super) struct RowTest {
    pub(super) pattern: Pattern,
    /// The length of a row in the layout that the header announces.
    pub(super) announced_row_len: usize,
    /// How many entries the colormap has.
    pub(super) colors: u64,
}

/// A stored row, or the start of one.
#[derive(Clone, Copy)]
struct Row<'a> {
    pixels: &'a [u8],
    pixel_len: usize,
    padding: &'a [u8],
}

impl RowTest {
    /// Tests up to `max_len` stored bytes of `frame`. The test stops early at truncated or corrupt
    /// data, or at the first row that breaks the pattern. In a file from today's programs, the very
    /// first row usually breaks it.
    pub(super) fn run(
        &self,
        frame: &mut OpenFrame,
        input: &mut Input,
        max_len: u64,
    ) -> Result<RowTestResult> {
        let first_sample = frame.channels[0].1;
        let pixel_len = frame.raster.bits_per_pixel / 8;
        let row_len = frame.raster.stride as usize;
        let padding_start = frame.raster.width as usize * pixel_len;
        let max_len = max_len - max_len % pixel_len as u64;

        let mut result = RowTestResult::default();
        let mut row = Vec::new();
        let mut previous = Vec::new();
        let mut verdict = Verdict::Undecided;
        let mut is_damaged = false;
        while result.tested_len < max_len && verdict != Verdict::Refuted && !is_damaged {
            row.resize(min_len(row_len, max_len - result.tested_len), 0);
            let mut buffer = Buffer::new(&mut row);
            is_damaged = match frame.data.read(input, &mut buffer) {
                Err(error) if !error.is_damage() => return Err(error),
                outcome => outcome.is_err(),
            };
            let filled = buffer.filled();
            row.truncate(filled);

            // A row that equals the previous one gets the same verdict. This speeds up blank areas,
            // since comparing rows is much faster than `judge`.
            if row != previous {
                let [row, previous] = [&row, &previous].map(|bytes| {
                    let (pixels, padding) = bytes.split_at(padding_start.min(bytes.len()));
                    Row { pixels, pixel_len, padding }
                });
                verdict = self.judge(row, previous, first_sample);
            }
            if verdict != Verdict::Undecided {
                result.verdict = verdict;
                result.last_support = result.tested_len;
            }
            result.tested_len += filled as u64;
            std::mem::swap(&mut row, &mut previous);
        }
        Ok(result)
    }

    /// Returns the verdict on one row. For the first row, `previous` is empty.
    fn judge(&self, row: Row, previous: Row, first_sample: Sample) -> Verdict {
        let sample_len = first_sample.width() / 8;
        let is_uniform =
            |samples: &[u8]| samples.starts_with(samples.get(sample_len..).unwrap_or_default());
        let is_zero = |bytes: &[u8]| bytes.iter().all(|&byte| byte == 0);
        let are_valid_indexes = |pixels: &[u8]| {
            pixels.chunks_exact(row.pixel_len).all(|pixel| first_sample.read(pixel) < self.colors)
        };

        let follows_pattern = match self.pattern {
            Pattern::EqualGrays => (row.pixels.chunks_exact(row.pixel_len))
                .all(|pixel| is_uniform(&pixel[..3 * sample_len])),
            Pattern::ZeroPadding => is_zero(row.padding),
            Pattern::ValidIndexes => are_valid_indexes(row.pixels),
            Pattern::StalePadding => {
                let is_stale =
                    previous.pixels.is_empty() || previous.padding.starts_with(row.padding);
                // Padding that changes is still padding if it cannot be read as indexes.
                are_valid_indexes(row.pixels) && (is_stale || !are_valid_indexes(row.padding))
            }
        };
        if !follows_pattern {
            return Verdict::Refuted;
        }
        let is_evidence = match self.pattern {
            // Uniform rows are no evidence: a vertical gradient in the announced layout has them,
            // and they consist of equal triples too.
            Pattern::EqualGrays => !row.pixels.chunks(self.announced_row_len).all(is_uniform),
            Pattern::ZeroPadding => !row.padding.is_empty() && !is_zero(row.pixels),
            Pattern::ValidIndexes => {
                row.pixels.chunks_exact(row.pixel_len).any(|pixel| first_sample.read(pixel) > 0)
            }
            Pattern::StalePadding => {
                let has_changed = !previous.pixels.is_empty() && row.pixels != previous.pixels;
                !row.padding.is_empty() && (has_changed || !row.padding.starts_with(row.pixels))
            }
        };
        if is_evidence { Verdict::Supported } else { Verdict::Undecided }
    }
}
