//! How many bytes each kind of sample takes in a MIFF frame. The frame's [`PixelData`] and
//! [`Layout`] are built from those lengths.

use super::channels::Channels;
use super::description::{Compression, Description};
use super::dialect::Dialect;
use super::qcoder::QPlane;
use super::stream::Stream;
use crate::formats::codec::{Label, OpenFrame};
use crate::input::Input;
use crate::pixel::{Alpha, AlphaKind, ByteOrder, Color, Layout, Palette, Sample};
use crate::raster::{CountPosition, Overrun, PixelData, Plain, Raster, Runs};
use crate::{ChannelKind, Limits, Result};

/// One way to store a frame's pixels. Lengths are in bytes.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Storage {
    /// The length of one component of a colormap entry.
    pub(super) colormap: usize,
    /// The length of an index, or of one colour channel.
    pub(super) sample: usize,
    /// How many extra copies of a grey sample follow it: 2 if grey is stored as RGB, and otherwise
    /// 0.
    pub(super) gray_copies: usize,
    /// The length of the alpha sample, if the frame has one.
    pub(super) alpha: usize,
    pub(super) alpha_kind: Option<AlphaKind>,
    /// The length of the padding after each row, divided by the row's width in pixels.
    pub(super) padding: usize,
    pub(super) order: ByteOrder,
}

impl Storage {
    pub(super) fn pixel_len(self, frame: &Description) -> usize {
        let samples = frame.channels.color.len() + self.gray_copies + frame.channels.extra.len();
        samples * self.sample + self.alpha_kind.map_or(0, |_| self.alpha)
    }

    pub(super) fn raster(self, frame: &Description) -> Raster {
        let mut raster = Raster::packed(frame.width, frame.height, self.pixel_len(frame));
        raster.stride += self.padding as u64 * u64::from(frame.width);
        raster
    }

    /// Reads the colormap, if there is one, and returns the frame, ready to decode. The input is
    /// left at the pixel data.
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
        let alpha = self.alpha_kind.map(|kind| Alpha { sample: after_color[0], kind });

        let pixel_len = self.pixel_len(frame);
        let raster = self.raster(frame);
        let overrun = match frame.dialect {
            Dialect::Historic => Overrun::PictureIsCorrupt,
            _ => Overrun::PictureIsClipped,
        };
        let data: Box<dyn PixelData> = match frame.compression {
            Compression::None => Box::new(Plain::new(input, &raster)),
            Compression::Runs => {
                Box::new(Runs::new(&raster, pixel_len, CountPosition::Last, overrun))
            }
            Compression::Stream(method, framing) => {
                Box::new(Stream::new(input, &raster, method, framing, frame.max_chunk_len(&raster)))
            }
            Compression::QCoder(len) => Box::new(QPlane::new(input, &raster, len)?),
        };
        let layout = Layout { bits_per_pixel: pixel_len * 8, color, alpha };
        let layout = frame.display_error.clone().map_or(Ok(layout), Err);
        Ok(OpenFrame { raster, data, channels, layout })
    }

    /// Returns the channels in stored order: colour or an index, then alpha, then any others.
    fn channels(self, frame: &Description) -> Vec<(Label, Sample)> {
        let Channels { ref color, is_indexed, ref extra, .. } = frame.channels;
        let alpha = self.alpha_kind.map(|kind| match kind {
            AlphaKind::Opacity => ChannelKind::Opacity,
            _ => ChannelKind::Alpha,
        });
        // If alpha is a half float, ImageMagick still stores the index as an integer.
        let has_integer_index = is_indexed && alpha.is_some() && self.sample == 2;
        let is_float = frame.is_float;
        let is_float_color = is_float && !has_integer_index;
        let color_span = self.sample * (1 + self.gray_copies);

        let mut offset = 0;
        let mut channels = Vec::new();
        // A channel takes `span` bytes of the pixel, of which the first `len` are read.
        let mut add = |label: Label, len: usize, span: usize, is_float: bool| {
            let sample = if is_float { Sample::float } else { Sample::integer };
            channels.push((label, sample(offset, len, self.order)));
            offset += span;
        };
        for label in color {
            add(label.clone(), self.sample, color_span, is_float_color);
        }
        if let Some(kind) = alpha {
            add(kind.into(), self.alpha, self.alpha, is_float);
        }
        for label in extra {
            add(label.clone(), self.sample, self.sample, is_float);
        }
        channels
    }

    /// Reads the colormap. Entries have three big-endian components, even for a grey picture, and
    /// never alpha.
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
        // Inferred: 8-bit builds of ImageMagick 5.1 and 5.2 wrote two bytes for each colormap
        // component, with the value in the low byte.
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
