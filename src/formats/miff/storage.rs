//! How many bytes each kind of sample takes, and the pixel data and layout that follow from it.

use super::boundary;
use super::channels::Channels;
use super::description::{Compression, Description};
use super::dialect::Dialect;
use super::qcoder::QPlane;
use super::stream::Stream;
use crate::formats::codec::{Label, OpenFrame};
use crate::input::Input;
use crate::pixel::{Alpha, AlphaKind, ByteOrder, Color, Layout, Palette, Sample};
use crate::raster::{Buffer, Count, Overrun, PixelData, Plain, Progress, Raster, Runs};
use crate::{ChannelKind, Limits, Result, lean};

const LONGEST_PADDING: u64 = 16 << 20;

/// Lengths in bytes; 0 for what a frame lacks.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Storage {
    /// One component of a colormap entry.
    colormap: usize,
    /// An index, or one colour channel.
    sample: usize,
    alpha: usize,
    /// What follows each row, for each of its pixels.
    padding: usize,
}

impl Storage {
    /// Historic headers, and those with meta channels, do not always say which lengths their writer
    /// used. Then each candidate is tried, and the first whose pixels end where a frame should is taken.
    pub(super) fn find(frame: &Description, input: &mut Input, limits: &Limits) -> Result<Self> {
        let candidates = Self::candidates(frame);
        if candidates.len() > 1 && Self::is_quick_to_try(frame, input)? {
            let start = input.offset();
            for &candidate in &candidates {
                let fits = candidate.fits(frame, input, limits);
                input.seek(start);
                match fits {
                    Ok(true) => return Ok(candidate),
                    Err(error) if !error.is_damage() => return Err(error),
                    _ => {}
                }
            }
            if frame.compression == Compression::None && frame.colors.is_none() {
                let stored = input.peek(4 << 10)?;
                let smoothest = candidates.iter().min_by_key(|one| one.roughness(frame, stored));
                return Ok(*smoothest.unwrap_or(&candidates[0]));
            }
        }
        Ok(candidates[0])
    }

    /// How much neighbouring pixels differ. In a cut file, nothing else tells how long one is.
    fn roughness(self, frame: &Description, stored: &[u8]) -> usize {
        let pixel_len = self.sample * frame.color_space.model.labels().len() + self.alpha;
        let pairs = stored.iter().zip(stored.iter().skip(pixel_len));
        pairs.map(|(byte, next)| usize::from(byte.abs_diff(*next))).sum()
    }

    /// A stream has to be decompressed to be tried, and a few bytes of one can stand for gigabytes.
    pub(super) fn is_quick_to_try(frame: &Description, input: &mut Input) -> Result<bool> {
        /// Beyond any picture of the period, and about as far as Zip can go.
        const MOST_PIXELS: u64 = 1 << 27;
        const MOST_PIXELS_PER_BYTE: u64 = 1100;
        let pixels = u64::from(frame.width) * u64::from(frame.height);
        Ok(!matches!(frame.compression, Compression::Stream(..))
            || pixels <= 1 << 22
            || (pixels <= MOST_PIXELS && input.holds(pixels.div_ceil(MOST_PIXELS_PER_BYTE))?))
    }

    /// At least one, the likeliest first.
    fn candidates(frame: &Description) -> Vec<Self> {
        let mut candidates = Vec::new();
        // The historic readers took any depth above 8 as 16.
        let historic_len = (frame.dialect == Dialect::Historic).then_some(frame.sample_len.min(2));
        let depths = [Some(frame.sample_len), historic_len].into_iter().flatten();
        for candidate in depths.flat_map(|by_depth| Self::layouts(frame, by_depth)) {
            if !candidates.contains(&candidate) {
                candidates.push(candidate);
            }
        }
        // A band holds a row's padding whole.
        let padding = frame.channels.padding * frame.sample_len;
        if (1..=LONGEST_PADDING).contains(&(padding as u64 * u64::from(frame.width))) {
            candidates.push(Self { padding, ..candidates[0] });
        }
        candidates
    }

    fn layouts(frame: &Description, by_depth: usize) -> Vec<Self> {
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
        let storage = |&[colormap, sample, alpha]: &[usize; 3]| Self {
            colormap: colormap.min(4),
            sample,
            alpha: if frame.channels.alpha.is_some() { alpha } else { 0 },
            padding: 0,
        };
        lengths.iter().map(storage).collect()
    }

    /// Moves past the colormap and the pixels, and says whether a frame can end there.
    pub(super) fn fits(
        self,
        frame: &Description,
        input: &mut Input,
        limits: &Limits,
    ) -> Result<bool> {
        let mut pixels = self.open(frame, input, limits)?;
        // Chunks end alike with padding and without. A stream that has been read from is
        // decompressed to its end, and so measured.
        if frame.channels.padding > 0 {
            pixels.data.read(input, &mut Buffer::new(&mut []))?;
        }
        while pixels.data.skip(input)? == Progress::Pending {}
        match frame.dialect {
            // Pixels that a wrong guess leaves over can pass for text.
            Dialect::Historic => boundary::is_at_frame_end(input),
            _ => boundary::is_at_frame_end_or_text(input),
        }
    }

    /// Reads the colormap, if there is one, and stops at the pixel data.
    pub(super) fn open(
        self,
        frame: &Description,
        input: &mut Input,
        limits: &Limits,
    ) -> Result<OpenFrame> {
        let channels = self.channels(frame);
        let samples: Vec<_> = channels.iter().map(|&(_, sample)| sample).collect();
        let colormap = frame.colors.map(|colors| self.read_colormap(frame, colors, input, limits));
        let (color, after_color) = samples.split_at(frame.channels.color.len());
        let color = match colormap.transpose()? {
            Some(colormap) if frame.channels.is_indexed => Color::Indexed(color[0], colormap),
            _ => frame.color_space.color(color),
        };
        let alpha = frame.channels.alpha.map(|kind| Alpha { sample: after_color[0], kind });
        let pixel_len = samples.iter().map(|sample| sample.width() / 8).sum();

        let mut raster = Raster::packed(frame.width, frame.height, pixel_len);
        raster.stride += self.padding as u64 * u64::from(frame.width);
        let overrun = match frame.dialect {
            Dialect::Historic => Overrun::PictureIsCorrupt,
            _ => Overrun::PictureIsClipped,
        };
        let data: Box<dyn PixelData> = match frame.compression {
            Compression::None => Box::new(Plain::new(input, &raster)),
            Compression::Runs => Box::new(Runs::new(&raster, pixel_len, Count::Last, overrun)),
            Compression::Stream(method, framing) => {
                Box::new(Stream::new(input, &raster, method, framing)?)
            }
            Compression::QCoder(len) => {
                lean::require_full()?;
                Box::new(QPlane::new(input, &raster, len)?)
            }
        };
        let layout = Layout { bits_per_pixel: pixel_len * 8, color, alpha };
        let layout = frame.obstacle.clone().map_or(Ok(layout), Err);
        Ok(OpenFrame { raster, data, channels, layout })
    }

    /// Colour or an index, then alpha, then the rest.
    fn channels(self, frame: &Description) -> Vec<(Label, Sample)> {
        let Channels { ref color, is_indexed, alpha, ref extra, .. } = frame.channels;
        let alpha = alpha.map(|kind| match kind {
            AlphaKind::Opacity => ChannelKind::Opacity,
            _ => ChannelKind::Alpha,
        });
        // Beside a half-float alpha, ImageMagick leaves the index an integer.
        let has_integer_index = is_indexed && alpha.is_some() && self.sample == 2;
        let is_float = frame.is_float;
        let is_float_color = is_float && !has_integer_index;
        let kinds = (color.iter().map(|label| (label.clone(), self.sample, is_float_color)))
            .chain(alpha.map(|kind| (kind.into(), self.alpha, is_float)))
            .chain(extra.iter().map(|label| (label.clone(), self.sample, is_float)));

        let mut end = 0;
        let place = |(label, len, is_float)| {
            let sample = if is_float { Sample::float } else { Sample::integer };
            end += len;
            (label, sample(end - len, len, frame.order))
        };
        kinds.map(place).collect()
    }

    /// Entries have three big-endian components, even for a grey picture, and never alpha.
    fn read_colormap(
        self,
        frame: &Description,
        colors: u64,
        input: &mut Input,
        limits: &Limits,
    ) -> Result<Palette> {
        if colors == 0 {
            let levels: Vec<u8> = (0..=u8::MAX).collect();
            return Ok(Palette::read(&levels, 1, frame.color_space.color(&[Sample::byte(0); 3])));
        }
        let entry_len = 3 * self.colormap;
        let stored =
            input.take_table(colors.saturating_mul(entry_len as u64), "the colormap", limits)?;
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
        Ok(Palette::read(stored, entry_len, frame.color_space.color(&[0, 1, 2].map(component))))
    }
}
