//! Black and white pictures, as rows of bits with the leftmost highest and 1 for black.

use std::ops::Range;

use crate::formats::codec::{Label, OpenFrame};
use crate::input::{Input, clamp};
use crate::pixel::{Color, Layout, Rgba, Sample, gray};
use crate::progress::Progress;
use crate::raster::{Buffer, PixelData, Plain, Raster};
use crate::{ChannelKind, Result};

/// Black is the sample 0 and white the sample 255, so those are the colormap entries that count.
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

/// The columns at which a row changes colour, in rising order. It starts white.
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

    /// Two changes at one column cancel, which also bounds the list by the row's width.
    #[inline]
    pub(super) fn push(&mut self, column: u32) {
        if self.0.last() == Some(&column) {
            self.0.pop();
        } else {
            self.0.push(column);
        }
    }
}

/// An encoding that gives a row at a time, as its edges.
pub(super) trait RowCodes: Send {
    fn next_row(&mut self, input: &mut Input) -> Result<()>;

    /// The row that was read last.
    fn edges(&self) -> &Edges;

    /// Takes a short step through whatever follows the last row.
    fn finish(&mut self, input: &mut Input) -> Result<Progress>;

    /// Passes up to `most` rows that take no bytes, and says how many.
    fn pass_blank_rows(&mut self, _input: &mut Input, _most: u32) -> Result<u32> {
        Ok(0)
    }

    /// As [`PixelData::resume`].
    fn resume(&mut self, _input: &mut Input) -> Result<Option<u32>> {
        Ok(None)
    }

    /// As [`PixelData::max_expansion`], for rows of `stride` bytes.
    fn max_expansion(stride: u64) -> u64;

    /// As [`PixelData::omits_blanks`], likewise.
    fn omits_blanks(stride: u64) -> bool;
}

/// Turns edges into bits.
pub(super) struct Rasterized<C> {
    codes: C,
    stride: u64,
    height: u32,
    rows_left: u32,
    /// How much of the current row has been handed on.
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
            let count = clamp(buffer.spare().len(), self.stride - self.bytes_done);
            paint(self.codes.edges(), self.bytes_done * 8, &mut buffer.spare()[..count]);
            buffer.commit(count);
            self.bytes_done += count as u64;
        }
        Ok(())
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        const ROWS_IN_A_STEP: u32 = 256;
        if self.rows_left == 0 {
            return self.codes.finish(input);
        }
        self.rows_left -= self.codes.pass_blank_rows(input, self.rows_left)?;
        (0..self.rows_left.min(ROWS_IN_A_STEP)).try_for_each(|_| self.next_row(input))?;
        Ok(Progress::Busy)
    }

    fn resume(&mut self, input: &mut Input) -> Result<Option<u32>> {
        let Some(row) = self.codes.resume(input)?.filter(|&row| row < self.height) else {
            return Ok(None);
        };
        (self.rows_left, self.bytes_done) = (self.height - row, self.stride);
        Ok(Some(row))
    }

    fn max_expansion(&self) -> u64 {
        C::max_expansion(self.stride)
    }

    fn omits_blanks(&self) -> bool {
        C::omits_blanks(self.stride)
    }
}

/// Draws the piece of a row that starts at column `first`.
fn paint(edges: &Edges, first: u64, bytes: &mut [u8]) {
    let len = bytes.len() * 8;
    let place = |column: u32| clamp(len, u64::from(column).saturating_sub(first));
    let edges = edges.columns();
    let runs_before = edges.partition_point(|&column| u64::from(column) <= first) / 2;
    bytes.fill(0);
    for run in edges[2 * runs_before..].chunks(2).take_while(|run| place(run[0]) < len) {
        set_bits(bytes, place(run[0])..run.get(1).map_or(len, |&end| place(end)));
    }
}

fn set_bits(bytes: &mut [u8], Range { start, end }: Range<usize>) {
    let (head, tail) = (u8::MAX >> (start % 8), u8::MAX << (end.next_multiple_of(8) - end));
    match &mut bytes[start / 8..end.div_ceil(8)] {
        [] => {}
        [only] => *only |= head & tail,
        // Even an empty fill is a call out of the wasm.
        [first, last] => (*first, *last) = (*first | head, *last | tail),
        [first, middle @ .., last] => {
            *first |= head;
            middle.fill(u8::MAX);
            *last |= tail;
        }
    }
}
