//! `TYPE=ccir601`: video in which two pixels share their chroma, stored as Cb Y Cr Y.
//!
//! The paper in 10th edition Unix gives Y Cb Y Cr, but no program that wrote that order is known.
//! The order here is inferred from Inferno's tv driver. That the samples use BT.601's studio range
//! is inferred too.

use crate::formats::codec::{Label, OpenFrame};
use crate::input::Input;
use crate::pixel::color::{ColorTransform, Space};
use crate::pixel::{Color, Layout, Rgba, Sample};
use crate::progress::Progress;
use crate::raster::{Buffer, PIXEL_DATA, PixelData, Plain, Raster};
use crate::{ChannelKind, Result};

const NAMES: [&str; 3] = ["Y", "Cb", "Cr"];
const NEUTRAL: u8 = 128;

pub(super) fn pixels(
    input: &Input,
    width: u32,
    height: u32,
    colormap: Option<Vec<Rgba>>,
) -> OpenFrame {
    let samples = [0, 1, 2].map(Sample::byte);
    let mut color = Color::Converted(samples.to_vec(), ColorTransform::Space(Space::StudioYCbCr));
    if let Some(colormap) = colormap {
        color = Color::Mapped(Box::new(color), colormap);
    }
    let labels = NAMES.map(|name| Label(ChannelKind::Component, name.into()));
    let stored = Plain::new(input, &Raster::packed(width, height, 2));
    OpenFrame {
        raster: Raster::packed(width, height, NAMES.len()),
        data: Box::new(SharedChroma { stored, width, column: 0 }),
        channels: labels.into_iter().zip(samples).collect(),
        layout: Ok(Layout { bits_per_pixel: NAMES.len() * 8, color, alpha: None }),
    }
}

/// Expands the stored pairs to Y, Cb and Cr for each pixel. Chroma is repeated, not interpolated.
struct SharedChroma {
    stored: Plain,
    width: u32,
    /// The next pixel's column. It is always even, since the decoder splits a row between reads
    /// only at multiples of 8 pixels.
    column: u32,
}

impl PixelData for SharedChroma {
    fn read(&mut self, input: &mut Input, buffer: &mut Buffer) -> Result<()> {
        while !buffer.is_full() {
            let pixels = buffer.spare().as_chunks_mut::<3>().0;
            let count = pixels.len().min((self.width - self.column) as usize);
            let stored = input.take(2 * count as u64, PIXEL_DATA)?;
            for (pair, stored) in pixels[..count].chunks_mut(2).zip(stored.chunks(4)) {
                // If the width is odd, the last pixel has no Cr.
                let blue = stored[0];
                let red = stored.get(2).copied().unwrap_or(NEUTRAL);
                for (pixel, &luma) in pair.iter_mut().zip(stored[1..].iter().step_by(2)) {
                    *pixel = [luma, blue, red];
                }
            }
            buffer.commit(3 * count);
            self.column = (self.column + count as u32) % self.width;
        }
        Ok(())
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        self.stored.skip(input)
    }

    fn max_expansion(&self) -> u64 {
        2
    }
}
