//! Black and white pictures, as rows of bits. The leftmost pixel is a byte's highest bit, and 1 is
//! black.
//!
//! A library of 1987 wrote `bitmap` files with 1 for white. Nothing in the header identifies those
//! files, so they are shown inverted.

use std::ops::Range;

use crate::formats::codec::{Label, OpenFrame};
use crate::input::{Input, min_len};
use crate::pixel::{Color, Layout, Rgba, Sample, gray};
use crate::progress::Progress;
use crate::raster::{Buffer, PixelData, Plain, Raster};
use crate::{ChannelKind, Result};

/// Opens a frame of 1-bit pixels. With a colormap, black is entry 0 and white is entry 255.
pub(super) fn pixels(
    raster: Raster,
    data: Box<dyn PixelData>,
    colormap: Option<&[Rgba]>,
) -> OpenFrame {
    let bit = Sample::bits(0, 1);
    let colors =
        [u8::MAX, 0].map(|sample| colormap.map_or(gray(sample), |map| map[usize::from(sample)]));
    let layout = Layout {
        bits_per_pixel: 1,
        color: Color::Indexed(bit, colors.to_vec().into()),
        alpha: None,
    };
    let channels = vec![(Label(ChannelKind::Component, "black".into()), bit)];
    OpenFrame { raster, data, channels, layout: Ok(layout) }
}

/// `TYPE=binary`: plain rows whose leftmost pixel is a byte's lowest bit.
pub(super) struct LowBitFirst(pub(super) Plain);

impl PixelData for LowBitFirst {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        let mut stored = Buffer::new(buffer.spare());
        let outcome = self.0.read(input, &mut stored);
        let count = stored.filled();
        buffer.spare()[..count].iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        buffer.commit(count);
        outcome
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        self.0.skip(input)
    }

    fn max_expansion(&self) -> u64 {
        self.0.max_expansion()
    }
}

/// The columns at which a row changes colour, in ascending order. A row starts white.
#[derive(Default)]
pub(super) struct Edges(Vec<u32>);

impl Edges {
    pub(super) fn columns(&self) -> &[u32] {
        &self.0
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn ends_black(&self) -> bool {
        self.0.len() % 2 == 1
    }

    /// Adds an edge. Two edges at the same column cancel, so the row's width bounds the list's
    /// length.
    #[inline]
    pub(super) fn push(&mut self, column: u32) {
        if self.0.last() == Some(&column) {
            self.0.pop();
        } else {
            self.0.push(column);
        }
    }
}

/// A decoder that produces one row at a time, as [`Edges`]: the columns where the colour changes.
pub(super) trait RowCodes: Send {
    fn next_row(&mut self, input: &mut Input) -> Result<()>;

    /// Returns the edges of the row that was read last.
    fn edges(&self) -> &Edges;

    /// Skips part of whatever follows the last row. Call it until it returns `DONE`.
    fn finish(&mut self, input: &mut Input) -> Result<Progress>;

    /// Skips up to `max_rows` blank rows that take no bytes in the file, and returns how many it
    /// skipped.
    fn pass_blank_rows(&mut self, _input: &mut Input, _max_rows: u32) -> Result<u32> {
        Ok(0)
    }

    /// After an error, moves to the next row that can be read, as [`PixelData::resume`] does.
    fn resume(&mut self, _input: &mut Input) -> Result<Option<u32>> {
        Ok(None)
    }

    /// The maximum number of bytes of rows that one byte of the file can expand to, if each row has
    /// `stride` bytes.
    fn max_expansion(stride: u64) -> u64;

    /// Whether a valid file with rows of `stride` bytes can exceed `max_expansion` by leaving out
    /// blank areas.
    fn omits_blanks(stride: u64) -> bool;
}

/// Adapts [`RowCodes`] to [`PixelData`], by turning each row's edges into bits.
pub(super) struct Rasterized<C> {
    codes: C,
    stride: u64,
    height: u32,
    rows_left: u32,
    /// How many bytes of the current row have been copied to the caller.
    bytes_done: u64,
}

impl<C: RowCodes> Rasterized<C> {
    pub(super) fn new(codes: C, raster: &Raster) -> Self {
        let &Raster { stride, height, .. } = raster;
        Self { codes, stride, height, rows_left: height, bytes_done: stride }
    }

    fn next_row(&mut self, input: &mut Input) -> Result<()> {
        self.rows_left -= 1;
        self.bytes_done = 0;
        self.codes.next_row(input)
    }
}

impl<C: RowCodes> PixelData for Rasterized<C> {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        while !buffer.is_full() {
            if self.bytes_done == self.stride {
                self.next_row(input)?;
            }
            let count = min_len(buffer.spare().len(), self.stride - self.bytes_done);
            paint(self.codes.edges(), self.bytes_done * 8, &mut buffer.spare()[..count]);
            buffer.commit(count);
            self.bytes_done += count as u64;
        }
        Ok(())
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        const ROWS_PER_STEP: u32 = 256;
        if self.rows_left == 0 {
            return self.codes.finish(input);
        }
        self.rows_left -= self.codes.pass_blank_rows(input, self.rows_left)?;
        (0..self.rows_left.min(ROWS_PER_STEP)).try_for_each(|_| self.next_row(input))?;
        Ok(Progress::Busy)
    }

    fn resume(&mut self, input: &mut Input) -> Result<Option<u32>> {
        let Some(row) = self.codes.resume(input)?.filter(|&row| row < self.height) else {
            return Ok(None);
        };
        self.rows_left = self.height - row;
        self.bytes_done = self.stride;
        Ok(Some(row))
    }

    fn max_expansion(&self) -> u64 {
        C::max_expansion(self.stride)
    }

    fn omits_blanks(&self) -> bool {
        C::omits_blanks(self.stride)
    }
}

/// Fills `bytes` with the part of a row that starts at column `first`.
fn paint(edges: &Edges, first: u64, bytes: &mut [u8]) {
    let len = bytes.len() * 8;
    let place = |column: u32| min_len(len, u64::from(column).saturating_sub(first));
    let edges = edges.columns();
    let runs_before = edges.partition_point(|&column| u64::from(column) <= first) / 2;
    bytes.fill(0);
    for run in edges[2 * runs_before..].chunks(2).take_while(|run| place(run[0]) < len) {
        set_bits(bytes, place(run[0])..run.get(1).map_or(len, |&end| place(end)));
    }
}

fn set_bits(bytes: &mut [u8], Range { start, end }: Range<usize>) {
    let head = u8::MAX >> (start % 8);
    let tail = u8::MAX << (end.next_multiple_of(8) - end);
    match &mut bytes[start / 8..end.div_ceil(8)] {
        [] => {}
        [only] => *only |= head & tail,
        // A separate case that avoids `fill`, since in wasm even an empty `fill` is a call into the
        // runtime.
        [first, last] => {
            *first |= head;
            *last |= tail;
        }
        [first, middle @ .., last] => {
            *first |= head;
            middle.fill(u8::MAX);
            *last |= tail;
        }
    }
}
