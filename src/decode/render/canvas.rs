//! The page on which the frames of a sequence are composed.

use std::ops::Range;

use crate::pixel::{Rgba, UnitRgba};
use crate::raster::Area;
use crate::{Dispose, Error, Page, PixelFormat, Result};

const CANVAS: &str = "the canvas";

pub(super) struct Canvas {
    pub(super) area: Area,
    format: PixelFormat,
    pub(super) pixels: Vec<u8>,
    /// The latest frame: where it lies, and what becomes of it.
    place: Page,
    dispose: Dispose,
    /// What it covers, if that has to be restored.
    covered: Vec<u8>,
}

impl Canvas {
    /// The first frame decides the size: that of its page, or else as far as it reaches.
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

    /// Disposes of the latest frame, and gets ready for one with the size and offset of `place`.
    pub(super) fn begin(&mut self, place: Page, dispose: Dispose, offset: u64) -> Result<()> {
        let latest = self.rows_under(Area::whole(self.place.width, self.place.height));
        match self.dispose {
            Dispose::None => {}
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

    /// Draws a band of the latest frame, over the canvas or, if it `replaces` that, in its place.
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

    /// The canvas's bytes under each row of a part of the latest frame, and where in that part
    /// they start. Whatever is off the canvas is left out.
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

/// Porter and Duff's "over", for straight alpha.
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

/// An alpha beyond its nominal range covers as the nearest within it does.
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
