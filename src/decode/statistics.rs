//! Statistics of each channel's stored samples.

use crate::Channel;
use crate::pixel::Sample;
use crate::raster::Rows;

/// The statistics of one stored channel, in the channel's own units. For example, 16-bit samples
/// run from 0 to 65535, and floats are not scaled.
///
/// `min`, `max`, `mean` and `standard_deviation` cover the finite samples, and are NaN if there are
/// none. They agree with ImageMagick's `identify -verbose`, with two exceptions:
///
/// - For a palette image these measure the indexes, whereas ImageMagick measures the colours.
/// - For an opacity channel (0 is opaque) these measure the stored values, whereas ImageMagick
///   measures alpha (0 is transparent).
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "bindings", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct ChannelStatistics {
    /// The channel that was measured.
    pub channel: Channel,
    /// The lowest sample.
    pub min: f64,
    /// The highest sample.
    pub max: f64,
    /// The arithmetic mean.
    pub mean: f64,
    /// The sample standard deviation: the divisor is one less than the count, as in ImageMagick.
    pub standard_deviation: f64,
    /// How many samples are NaN.
    pub nan: u64,
    /// How many samples are infinite, of either sign.
    pub infinite: u64,
    /// How many finite floats are less than 0.
    pub below: u64,
    /// How many finite floats are more than 1.
    pub above: u64,
}

/// Above this magnitude, the sum of the samples' squares over a frame could overflow an `f64`.
const HUGE: f64 = 1e100;
/// 2 to the power of -600, which scales the largest double to below `HUGE`. As a power of two, it
/// adds no rounding error.
const HUGE_SCALE: f64 = f64::from_bits((1023 - 600) << 52);

/// Gathers one channel's statistics, a band at a time.
#[derive(Default)]
pub(super) struct Accumulator {
    /// How many samples are finite. Only those samples count in the next four fields.
    count: f64,
    min: f64,
    max: f64,
    /// The mean of the samples, each multiplied by `scale`.
    mean: f64,
    /// The sum of the scaled samples' squared distances from `mean`.
    squares: f64,
    /// The factor that keeps `squares` from overflowing: 1, or `HUGE_SCALE` once a sample's
    /// magnitude has exceeded `HUGE`.
    scale: f64,
    nan: u64,
    infinite: u64,
    below: u64,
    above: u64,
}

impl Accumulator {
    pub(super) fn new() -> Self {
        Self { min: f64::INFINITY, max: f64::NEG_INFINITY, scale: 1.0, ..Self::default() }
    }

    /// Adds the channel `sample` of one band.
    ///
    /// A plain sum of squares would lose the variance of a bright, flat picture to rounding. So
    /// each band's samples are taken relative to the band's first value. The band is then merged
    /// with the earlier bands by Chan's formula for combining variances.
    pub(super) fn include(&mut self, rows: &Rows, sample: Sample) {
        if sample.is_float() && sample.width() == 64 {
            self.rescale_if_huge(rows, sample);
        }
        let mut origin = None;
        let mut count = 0.0;
        let mut sum = 0.0;
        let mut squares = 0.0;
        let top = if sample.is_float() { 1.0 } else { f64::INFINITY };
        rows.for_each_pixel(|pixel| {
            let value = sample.read_number(pixel);
            if value.is_nan() {
                return self.nan += 1;
            } else if value.is_infinite() {
                return self.infinite += 1;
            }
            if value < self.min {
                self.min = value;
            }
            if value > self.max {
                self.max = value;
            }
            if value < 0.0 {
                self.below += 1;
            } else if value > top {
                self.above += 1;
            }
            let scaled = value * self.scale;
            let distance = scaled - *origin.get_or_insert(scaled);
            count += 1.0;
            sum += distance;
            squares += distance * distance;
        });
        let Some(origin) = origin else { return };
        let delta = origin + sum / count - self.mean;
        let fraction = count / (self.count + count);
        self.squares += (squares - sum / count * sum) + delta * fraction * (delta * self.count);
        self.mean += delta * fraction;
        self.count += count;
    }

    fn rescale_if_huge(&mut self, rows: &Rows, sample: Sample) {
        rows.for_each_pixel(|pixel| {
            let value = sample.read_number(pixel);
            if value.is_finite() && value.abs() * self.scale > HUGE {
                self.scale = HUGE_SCALE;
                self.mean *= HUGE_SCALE;
                self.squares = self.squares * HUGE_SCALE * HUGE_SCALE;
            }
        });
    }

    pub(super) fn statistics(&self, channel: Channel) -> ChannelStatistics {
        let &Self { count, min, max, mean, squares, scale, nan, infinite, below, above } = self;
        let deviation = if count > 1.0 { (squares / (count - 1.0)).abs().sqrt() } else { 0.0 };
        let [min, max, mean, standard_deviation] =
            if count > 0.0 { [min, max, mean / scale, deviation / scale] } else { [f64::NAN; 4] };
        ChannelStatistics {
            channel,
            min,
            max,
            mean,
            standard_deviation,
            nan,
            infinite,
            below,
            above,
        }
    }
}
