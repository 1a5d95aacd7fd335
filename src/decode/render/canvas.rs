//! The canvas, or *page*, on which the frames of a sequence are composed. It starts transparent.
//! Each frame is drawn at its own offset, and is disposed of before the next frame is drawn.

use std::ops::Range;

use crate::pixel::{Rgba, UnitRgba};
use crate::raster::Area;
use crate::{Dispose, Error, Page, PixelFormat, Result};

/// The name of the canvas in error messages.
const CANVAS: &str = "the canvas";

pub(super) struct Canvas {
    pub(super) area: Area,
    format: PixelFormat,
    pub(super) pixels: Vec<u8>,
    /// The latest frame's size and offset.
    place: Page,
    /// What happens to the latest frame before the next is drawn.
    dispose: Dispose,
    /// The pixels that were under the latest frame, saved for [`Dispose::Previous`].
    covered: Vec<u8>,
}

impl Canvas {
    /// Returns the canvas's area for a sequence whose first frame is `first`. The width and height
    /// come from `page`. Where `page` states 0, the canvas extends to the frame's right or bottom
    /// edge.
    pub(super) fn area_for(first: Area, page: Page) -> Area {
        let side = |stated: u32, own: u32, offset: i32| match stated {
            0 => own.saturating_add_signed(offset.max(0)),
            _ => stated,
        };
        Area::whole(side(page.width, first.width, page.x), side(page.height, first.height, page.y))
    }

    pub(super) fn new(area: Area, format: PixelFormat, offset: u64) -> Result<Self> {
        let mut pixels = area.reserve(format.pixel_len(), CANVAS, offset)?;
        pixels.resize(area.pixels() * format.pixel_len(), 0);
        Ok(Self {
            area,
            format,
            pixels,
            place: Page::default(),
            dispose: Dispose::None,
            covered: Vec::new(),
        })
    }

    /// Disposes of the latest frame, and prepares for a frame with the size and offset of `place`.
    pub(super) fn begin(&mut self, place: Page, dispose: Dispose, offset: u64) -> Result<()> {
        let latest = self.rows_under(Area::whole(self.place.width, self.place.height));
        match self.dispose {
            Dispose::None => {}
            // Clear to transparent, as ImageMagick does. GraphicsMagick's coalescing differs.
            Dispose::Background => latest.for_each(|(row, _)| self.pixels[row].fill(0)),
            Dispose::Previous => {
                let mut covered = &self.covered[..];
                for (row, _) in latest {
                    let (saved, rest) = covered.split_at(row.len());
                    self.pixels[row].copy_from_slice(saved);
                    covered = rest;
                }
            }
        }

        self.place = place;
        self.dispose = Dispose::None;
        if dispose == Dispose::Previous {
            self.covered.clear();
            for (row, _) in self.rows_under(Area::whole(place.width, place.height)) {
                self.covered
                    .try_reserve(row.len())
                    .map_err(|_| Error::out_of_memory(offset, CANVAS))?;
                self.covered.extend_from_slice(&self.pixels[row]);
            }
        }
        self.dispose = dispose;
        Ok(())
    }

    /// Blends a band of the latest frame over the canvas. If `replaces` is true, the band
    /// overwrites the canvas instead.
    pub(super) fn draw(&mut self, band: Area, pixels: &[u8], replaces: bool) {
        let format = self.format;
        let len = format.pixel_len();
        for (row, Point { column, line }) in self.rows_under(band) {
            let tops = &pixels[(line * band.width as usize + column) * len..];
            let unders = &mut self.pixels[row];
            if replaces || (len == 4 && are_opaque(&tops[..unders.len()])) {
                unders.copy_from_slice(&tops[..unders.len()]);
            } else if format.is_deep() {
                for (under, top) in unders.chunks_exact_mut(len).zip(tops.chunks_exact(len)) {
                    format.write(&[deep_over(format.read(top), format.read(under))], under);
                }
            } else {
                let pairs = unders.as_chunks_mut().0.iter_mut().zip(tops.as_chunks().0);
                pairs.for_each(|(under, &top)| *under = over(top, *under));
            }
        }
    }

    /// `part` is a rectangle of the latest frame. For each of its rows, returns the byte range of
    /// the canvas under that row, and the point in `part` where the range starts. Pixels off the
    /// canvas are clipped.
    fn rows_under(&self, part: Area) -> impl Iterator<Item = (Range<usize>, Point)> + use<> {
        let clip = |offset: i32, first: u32, len: u32, side: u32| {
            let start = i64::from(offset) + i64::from(first);
            let within = |at: i64, max: u32| at.clamp(0, max.into()).unsigned_abs() as usize;
            (within(start, side)..within(start + i64::from(len), side), within(-start, len))
        };
        let (columns, column) = clip(self.place.x, part.x, part.width, self.area.width);
        let (rows, first_line) = clip(self.place.y, part.y, part.height, self.area.height);
        let width = self.area.width as usize;
        let len = self.format.pixel_len();
        rows.zip(first_line..).map(move |(y, line)| {
            let bytes = (y * width + columns.start) * len..(y * width + columns.end) * len;
            (bytes, Point { column, line })
        })
    }
}

struct Point {
    column: usize,
    line: usize,
}

fn are_opaque(rgba: &[u8]) -> bool {
    let common =
        rgba.as_chunks().0.iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel));
    common >> 24 == 0xff
}

/// Porter and Duff's "over" operator, for straight (not premultiplied) alpha.
fn over(top: Rgba, under: Rgba) -> Rgba {
    match (top[3], under[3]) {
        (u8::MAX, _) | (_, 0) => top,
        (0, _) => under,
        (top_alpha, under_alpha) => {
            let top_weight = u32::from(top_alpha) * 255;
            let under_weight = u32::from(under_alpha) * u32::from(!top_alpha);
            let total = top_weight + under_weight;
            let mix = |at: usize| {
                let sum = u32::from(top[at]) * top_weight + u32::from(under[at]) * under_weight;
                ((sum + total / 2) / total) as u8
            };
            [mix(0), mix(1), mix(2), ((total + 127) / 255) as u8]
        }
    }
}

/// Like [`over`], for floating-point samples. An alpha outside 0 to 1 blends as if it were clamped.
fn deep_over(top: UnitRgba, under: UnitRgba) -> UnitRgba {
    match (top[3], under[3]) {
        (1.0.., _) | (_, ..=0.0) => top,
        (..=0.0, _) => under,
        (top_weight, under_alpha) => {
            let under_weight = under_alpha.min(1.0) * (1.0 - top_weight);
            let total = top_weight + under_weight;
            let mix = |at: usize| (top[at] * top_weight + under[at] * under_weight) / total;
            [mix(0), mix(1), mix(2), total]
        }
    }
}
