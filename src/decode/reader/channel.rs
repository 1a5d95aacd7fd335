//! One channel of a frame, a band at a time.

use crate::decode::orientation::Orientation;
use crate::pixel::Sample;
use crate::raster::{Area, Rows};

pub(super) struct ChannelReader {
    sample: Sample,
    orientation: Orientation,
    /// The latest band: where it shows, and its samples as little-endian bytes.
    area: Area,
    bytes: Vec<u8>,
}

impl ChannelReader {
    pub(super) fn new(sample: Sample, orientation: Orientation) -> Self {
        Self { sample, orientation, area: Area::default(), bytes: Vec::new() }
    }

    pub(super) fn extract(&mut self, rows: &Rows) {
        let read = |number| rows.with_pixel(number, |pixel| self.sample.read(pixel));
        let mut values: Vec<u64> = (0..rows.area().pixels()).map(read).collect();
        self.area = self.orientation.to_shown(rows.area());
        if !self.orientation.is_upright() {
            let stored = values.clone();
            self.orientation.copy(rows.area(), &stored, self.area, &mut values);
        }
        // A half is read as a single.
        let len = self.sample.width().div_ceil(8).max(if self.sample.is_float() { 4 } else { 1 });
        // Writing all eight bytes, which the next value overwrites in part, needs no call to `memcpy`.
        self.bytes.resize(values.len() * len + 8, 0);
        for (number, value) in values.iter().enumerate() {
            self.bytes[number * len..][..8].copy_from_slice(&value.to_le_bytes());
        }
        self.bytes.truncate(values.len() * len);
    }

    pub(super) fn band(&self) -> (Area, &[u8]) {
        (self.area, &self.bytes)
    }
}
