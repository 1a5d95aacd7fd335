//! [PNG's filters](https://www.w3.org/TR/png-3/#9Filters), which store each byte as its difference
//! from a prediction based on its neighbours. The loops are simple enough to be auto-vectorised.

use std::mem;

/// Filters one row after another.
pub(super) struct RowFilter {
    /// The bytes in a pixel, which is the distance to a byte's left neighbour.
    pixel_len: usize,
    /// The current row and the one above it. Each starts with an extra pixel of zeros, as the first
    /// pixel's left neighbour.
    row: Vec<u8>,
    above: Vec<u8>,
    candidate: Vec<u8>,
    best: Vec<u8>,
}

impl RowFilter {
    pub(super) fn new(pixel_len: usize, row_len: usize) -> Self {
        Self {
            pixel_len,
            row: vec![0; pixel_len + row_len],
            above: Vec::new(),
            candidate: vec![0; row_len],
            best: vec![0; row_len],
        }
    }

    /// Returns the buffer to which the caller must append the next row.
    pub(super) fn next_row(&mut self) -> &mut Vec<u8> {
        mem::swap(&mut self.row, &mut self.above);
        self.row.clear();
        self.row.resize(self.pixel_len, 0);
        &mut self.row
    }

    /// Filters the current row with whichever filter leaves the smallest differences. Appends the
    /// filter's number and the differences to `output`.
    pub(super) fn write(&mut self, output: &mut Vec<u8>) {
        let mut best_number = 0;
        let mut best_cost = u64::MAX;
        for number in 0..5 {
            match number {
                0 => self.subtract(|_, _, _| 0),
                1 => self.subtract(|left, _, _| left),
                2 => self.subtract(|_, above, _| above),
                3 => self.subtract(|left, above, _| left.midpoint(above)),
                _ => self.subtract(paeth),
            }
            let cost = sum_of_magnitudes(&self.candidate);
            if cost <= best_cost {
                best_number = number;
                best_cost = cost;
                mem::swap(&mut self.best, &mut self.candidate);
            }
        }
        output.push(best_number);
        output.extend_from_slice(&self.best);
    }

    /// Fills `candidate` with the row's differences from `predict`, which takes the bytes to the
    /// left, above, and above left.
    fn subtract(&mut self, predict: impl Fn(u8, u8, u8) -> u8) {
        let len = self.candidate.len();
        let bytes = &self.row[self.pixel_len..][..len];
        let lefts = &self.row[..len];
        let aboves = &self.above[self.pixel_len..][..len];
        let corners = &self.above[..len];
        for (at, difference) in self.candidate.iter_mut().enumerate() {
            *difference = bytes[at].wrapping_sub(predict(lefts[at], aboves[at], corners[at]));
        }
    }
}

/// The Paeth predictor: returns the neighbour that is nearest to `left + above - corner`.
fn paeth(left: u8, above: u8, corner: u8) -> u8 {
    let rise_down = i16::from(left) - i16::from(corner);
    let rise_across = i16::from(above) - i16::from(corner);
    let to_left = rise_across.abs();
    let to_above = rise_down.abs();
    let to_corner = (rise_down + rise_across).abs();
    let side = if to_left <= to_above { left } else { above };
    if to_left.min(to_above) <= to_corner { side } else { corner }
}

/// Returns the sum of the absolute differences. Each is a signed byte, so 255 counts as -1.
fn sum_of_magnitudes(differences: &[u8]) -> u64 {
    // The sum of a block fits in 16 bits, which lets SIMD add eight at once.
    let magnitude = |byte: &u8| u16::from(byte.cast_signed().unsigned_abs());
    differences.chunks(256).map(|block| u64::from(block.iter().map(magnitude).sum::<u16>())).sum()
}
