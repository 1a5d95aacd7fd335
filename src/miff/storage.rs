//! How many bytes each kind of sample takes, and the pixel data and layout that follow from it.

use super::description::{Channels, Compression, Description};
use super::dialect::Dialect;
use super::stream::Stream;
use super::syntax;
use crate::codec::Pixels;
use crate::input::Input;
use crate::pixel::{self, Alpha, ByteOrder, Color, Layout, Rgba, Sample, gray};
use crate::stored::{Count, Overrun, PixelData, Plain, Progress, Raster, Runs};
use crate::{Limits, Result};

/// Lengths in bytes; 0 for what a frame lacks.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Storage {
    /// One component of a colormap entry.
    colormap: usize,
    /// An index, or one colour channel.
    sample: usize,
    alpha: usize,
}

impl Storage {
    /// Historic headers do not always say which lengths their writer used. Then each candidate is
    /// tried, and the first whose pixels end where a frame should is taken.
    pub(super) fn find(frame: &Description, input: &mut Input, limits: &Limits) -> Result<Self> {
        let candidates = Self::candidates(frame);
        if candidates.len() > 1 {
            let start = input.offset();
            limits.check_pixels(u64::from(frame.width) * u64::from(frame.height), start)?;
            for &candidate in &candidates {
                let fits = candidate.fits(frame, input);
                input.seek(start);
                match fits {
                    Ok(true) => return Ok(candidate),
                    Err(error) if !error.is_damage() => return Err(error),
                    _ => {}
                }
            }
        }
        Ok(candidates[0])
    }

    /// At least one, the likeliest first.
    fn candidates(frame: &Description) -> Vec<Self> {
        let by_depth = frame.sample_len;
        let by_colors = match frame.colors {
            Some(0x1_0001..) => 4,
            Some(0x101..) => 2,
            _ => 1,
        };
        let lengths: &[[usize; 3]] = match (frame.dialect, frame.colors) {
            // Up to early ImageMagick 4.2, alpha had one byte even at depth 16.
            (Dialect::Historic, None) if by_depth == 2 => &[[0, 2, 2], [0, 2, 1]],
            (_, None) => &[[0, by_depth, by_depth]],
            // ImageMagick 5.3 and later, 5.1 and 5.2, and 1991 to 4.2.
            (Dialect::Historic, _) if frame.has_matte_key => &[
                [by_depth, by_depth, by_depth],
                [by_colors, by_colors, by_depth],
                [by_depth, by_colors, by_depth],
            ][usize::from(by_colors > by_depth)..],
            (Dialect::Historic, _) => &[[by_depth, by_colors, by_depth]],
            (Dialect::GraphicsMagick, _) => &[[by_depth, by_colors, by_colors]],
            _ => &[[by_depth; 3]],
        };
        let mut candidates = Vec::new();
        for &[colormap, sample, alpha] in lengths {
            let alpha = if frame.alpha.is_some() { alpha } else { 0 };
            let candidate = Self { colormap: colormap.min(4), sample, alpha };
            if !candidates.contains(&candidate) {
                candidates.push(candidate);
            }
        }
        candidates
    }

    fn fits(self, frame: &Description, input: &mut Input) -> Result<bool> {
        let mut pixels = self.open(frame, input)?;
        while pixels.data.skip(input)? == Progress::Pending {}
        syntax::is_at_frame_end(input)
    }

    /// Reads the colormap, if there is one, and stops at the pixel data.
    pub(super) fn open(self, frame: &Description, input: &mut Input) -> Result<Pixels> {
        let sample = |index| Sample::integer(index * self.sample, self.sample, frame.order);
        let (color, color_samples) = match frame.colors {
            Some(colors) => {
                (Color::Indexed(sample(0), self.read_colormap(frame, colors, input)?), 1)
            }
            None => (direct_color(frame.channels, sample), frame.channels as usize),
        };
        let color_len = color_samples * self.sample;
        let alpha = frame.alpha.map(|kind| Alpha {
            sample: Sample::integer(color_len, self.alpha, frame.order),
            kind,
        });
        let pixel_len = color_len + self.alpha + frame.meta_channels * self.sample;

        let raster = Raster::packed(frame.width, frame.height, pixel_len);
        let overrun = match frame.dialect {
            Dialect::Historic => Overrun::PictureIsCorrupt,
            _ => Overrun::PictureIsClipped,
        };
        let data: Box<dyn PixelData> = match frame.compression {
            Compression::None => Box::new(Plain::new(input, &raster)),
            Compression::Runs => Box::new(Runs::new(&raster, pixel_len, Count::Last, overrun)),
            Compression::Stream(method, framing) => {
                Box::new(Stream::new(input, &raster, method, framing))
            }
        };
        let layout = Layout { bits_per_pixel: pixel_len * 8, color, alpha };
        Ok(Pixels { raster, data, layout: frame.obstacle.clone().map_or(Ok(layout), Err) })
    }

    /// Entries have three big-endian components, even for a grey picture, and never alpha.
    fn read_colormap(
        self,
        frame: &Description,
        colors: u64,
        input: &mut Input,
    ) -> Result<Vec<Rgba>> {
        if colors == 0 {
            return Ok((0..=u8::MAX).map(gray).collect());
        }
        let entry_len = 3 * self.colormap;
        let stored = input.take(colors.saturating_mul(entry_len as u64), "the colormap")?;
        // 8-bit builds of ImageMagick 5.1 and 5.2 put their levels in the low byte of two.
        let is_low_bytes = (self.colormap, frame.sample_len) == (2, 1)
            && stored.iter().step_by(2).all(|&high| high == 0);
        let component = |index| {
            if is_low_bytes {
                Sample::byte(2 * index + 1)
            } else {
                Sample::integer(index * self.colormap, self.colormap, ByteOrder::Big)
            }
        };
        let channels =
            if frame.channels == Channels::Gray { Channels::Gray } else { Channels::Rgb };
        Ok(pixel::palette(stored, entry_len, direct_color(channels, component)))
    }
}

fn direct_color(channels: Channels, sample: impl Fn(usize) -> Sample) -> Color {
    match channels {
        Channels::Gray => Color::Gray(sample(0)),
        Channels::Rgb => Color::Rgb(std::array::from_fn(sample)),
        Channels::Cmyk => Color::Cmyk(std::array::from_fn(sample)),
    }
}
