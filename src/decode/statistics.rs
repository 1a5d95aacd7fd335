//! What the stored samples of each channel amount to.

use crate::Channel;
use crate::pixel::Sample;
use crate::raster::Rows;

/// One stored channel of a frame, in its own units: 0 to 65535 for 16 bits, and floats as they are.
///
/// The four measures are over the finite samples, and are NaN if there is none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChannelStatistics {
    /// The channel that they are of.
    pub channel: Channel,
    /// The lowest sample.
    pub min: f64,
    /// The highest sample.
    pub max: f64,
    /// The arithmetic mean.
    pub mean: f64,
    /// With one less than the count as the divisor, as ImageMagick has it.
    pub standard_deviation: f64,
    /// How many samples are NaN.
    pub nan: u64,
    /// How many are infinite, of either sign.
    pub infinite: u64,
    /// How many finite floats are less than 0.
    pub below: u64,
    /// How many finite floats are more than 1.
    pub above: u64,
}

/// The members of [`ChannelStatistics`] after the channel, in their order.
pub type Measures = [f64; 8];

impl ChannelStatistics {
    #[expect(clippy::cast_sign_loss, reason = "they are counts")]
    pub(super) fn new(channel: Channel, measures: Measures) -> Self {
        let [min, max, mean, standard_deviation, counts @ ..] = measures;
        let [nan, infinite, below, above] = counts.map(|count| count as u64);
        Self { channel, min, max, mean, standard_deviation, nan, infinite, below, above }
    }
}

/// Gathers one channel's statistics, a band at a time.
#[derive(Default)]
pub(super) struct Tally {
    /// Of the finite samples. `squares` is the sum of their squared distances from the mean.
    count: f64,
    min: f64,
    max: f64,
    mean: f64,
    squares: f64,
    nan: f64,
    infinite: f64,
    below: f64,
    above: f64,
}

impl Tally {
    pub(super) fn new() -> Self {
        Self { min: f64::INFINITY, max: f64::NEG_INFINITY, ..Self::default() }
    }

    /// Sums of squares would cancel in a bright, flat picture. So each band is measured from a value
    /// of its own, and joined to the rest by Chan's formula.
    pub(super) fn include(&mut self, rows: &Rows, sample: Sample) {
        let (mut origin, mut count, mut sum, mut squares) = (None, 0.0, 0.0, 0.0);
        let top = if sample.is_float() { 1.0 } else { f64::INFINITY };
        rows.for_each_pixel(|pixel| {
            let value = sample.read_number(pixel);
            if value.is_nan() {
                return self.nan += 1.0;
            } else if value.is_infinite() {
                return self.infinite += 1.0;
            }
            if value < self.min {
                self.min = value;
            }
            if value > self.max {
                self.max = value;
            }
            if value < 0.0 {
                self.below += 1.0;
            } else if value > top {
                self.above += 1.0;
            }
            let distance = value - *origin.get_or_insert(value);
            (count, sum, squares) = (count + 1.0, sum + distance, squares + distance * distance);
        });
        let Some(origin) = origin else { return };
        let (gap, share) = (origin + sum / count - self.mean, count / (self.count + count));
        self.squares += (squares - sum / count * sum) + gap * share * (gap * self.count);
        self.mean += gap * share;
        self.count += count;
    }

    pub(super) fn measures(&self) -> Measures {
        let &Self { count, min, max, mean, squares, nan, infinite, below, above } = self;
        let deviation = if count > 1.0 { (squares / (count - 1.0)).abs().sqrt() } else { 0.0 };
        let [min, max, mean, deviation] =
            if count > 0.0 { [min, max, mean, deviation] } else { [f64::NAN; 4] };
        [min, max, mean, deviation, nan, infinite, below, above]
    }
}
