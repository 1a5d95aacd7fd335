//! Extracts one channel of a frame, a band at a time.

use crate::decode::orientation::Orientation;
use crate::pixel::{ByteOrder, Sample};
use crate::raster::{Area, Rows};

pub(super) struct ChannelReader {
    /// The channel that each step extracts.
    pub(super) sample: Sample,
    orientation: Orientation,
    /// The latest band's area in the frame, after any rotation or mirroring.
    area: Area,
    /// The latest band's samples, as little-endian bytes.
    bytes: Vec<u8>,
}

impl ChannelReader {
    pub(super) fn new(sample: Sample, orientation: Orientation) -> Self {
        Self { sample, orientation, area: Area::default(), bytes: Vec::new() }
    }

    /// Extracts the channel `sample` from `rows`, and keeps it as the latest band.
    pub(super) fn extract(&mut self, rows: &Rows, sample: Sample) {
        self.area = self.orientation.to_shown(rows.area());
        // Half floats are widened to 32 bits, and samples of less than a byte to 8.
        match sample.width().max(if sample.is_float() { 32 } else { 8 }) {
            8 => self.extract_as::<1>(rows, sample),
            16 => self.extract_as::<2>(rows, sample),
            32 => self.extract_as::<4>(rows, sample),
            _ => self.extract_as::<8>(rows, sample),
        }
    }

    fn extract_as<const LEN: usize>(&mut self, rows: &Rows, sample: Sample) {
        self.bytes.resize(rows.area().pixels() * LEN, 0);
        let values = self.bytes.as_chunks_mut::<LEN>().0;
        if let Some((offset, order)) = sample.whole_bytes() {
            copy_samples(rows, offset, order, values);
        } else {
            for (number, value) in values.iter_mut().enumerate() {
                let bits = rows.with_pixel(number, |pixel| sample.read(pixel));
                value.copy_from_slice(&bits.to_le_bytes()[..LEN]);
            }
        }
        if !self.orientation.is_upright() {
            let stored = values.to_vec();
            self.orientation.copy(rows.area(), &stored, self.area, values);
        }
    }

    pub(super) fn band(&self) -> (Area, &[u8]) {
        (self.area, &self.bytes)
    }
}

/// Copies `LEN` bytes from `offset` in each pixel, and makes them little-endian.
fn copy_samples<const LEN: usize>(
    rows: &Rows,
    offset: usize,
    order: ByteOrder,
    values: &mut [[u8; LEN]],
) {
    let pixel_len = rows.raster().bits_per_pixel / 8;
    let (stretches, len) = rows.stretches();
    for (stretch, values) in stretches.zip(values.chunks_mut(len)) {
        let mut start = offset;
        for value in values {
            let Some(bytes) = stretch.get(start..start + LEN) else { break };
            value.copy_from_slice(bytes);
            if order == ByteOrder::Big {
                value.reverse();
            }
            start += pixel_len;
        }
    }
}
