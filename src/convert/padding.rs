//! Tracks the values in a frame's padding channels, which decoding to RGBA drops.

use crate::ChannelKind;
use crate::formats::codec::{Label, OpenFrame};
use crate::pixel::Sample;
use crate::raster::Rows;

/// Checks whether every pixel has the same padding. A conversion back to the source's format can
/// restore the padding only if it is uniform.
#[derive(Default)]
pub(super) struct PaddingWatch {
    samples: Vec<Sample>,
    /// For each padding channel, the value that it has in the first pixel.
    pub(super) first_values: Vec<u8>,
    /// Whether any later pixel has another value.
    pub(super) varies: bool,
}

impl PaddingWatch {
    /// Starts watching `frame`, whose extra channels must all be padding.
    pub(super) fn new(frame: &OpenFrame) -> Self {
        let padding =
            frame.channels.iter().filter(|(Label(kind, _), _)| *kind == ChannelKind::Extra);
        Self { samples: padding.map(|&(_, sample)| sample).collect(), ..Self::default() }
    }

    /// Checks the padding in `rows`, which must not be empty.
    pub(super) fn include(&mut self, rows: &Rows) {
        if self.first_values.is_empty() {
            let read = |sample: &Sample| rows.with_pixel(0, |pixel| sample.read(pixel) as u8);
            self.first_values = self.samples.iter().map(read).collect();
        }
        for (sample, &first) in self.samples.iter().zip(&self.first_values) {
            rows.for_each_pixel(|pixel| self.varies |= sample.read(pixel) != u64::from(first));
        }
    }
}
