//! The page on which the frames of a sequence are composed.

use std::ops::Range;

use crate::pixel::Rgba;
use crate::raster::Area;
use crate::{Dispose, Error, Page, Result};

const CLEAR: Rgba = [0; 4];
const WHAT: &str = "the canvas";

pub(super) struct Canvas {
    pub(super) area: Area,
    pub(super) pixels: Vec<Rgba>,
    /// The latest frame: where it lies, and what becomes of it.
    place: Page,
    dispose: Dispose,
    /// What it covers, if that has to be restored.
    covered: Vec<Rgba>,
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

    pub(super) fn new(area: Area, offset: u64) -> Result<Self> {
        let mut pixels = area.reserve(WHAT, offset)?;
        pixels.resize(area.pixels(), CLEAR);
        let (place, dispose, covered) = Default::default();
        Ok(Self { area, pixels, place, dispose, covered })
    }

    /// Disposes of the latest frame, and gets ready for one with the size and offset of `place`.
    pub(super) fn begin(&mut self, place: Page, dispose: Dispose, offset: u64) -> Result<()> {
        let latest = self.rows_under(Area::whole(self.place.width, self.place.height));
        match self.dispose {
            Dispose::None => {}
            Dispose::Background => latest.for_each(|(row, _)| self.pixels[row].fill(CLEAR)),
            Dispose::Previous => {
                let mut covered = &self.covered[..];
                for (row, _) in latest {
                    let (saved, rest) = covered.split_at(row.len());
                    self.pixels[row].copy_from_slice(saved);
                    covered = rest;
                }
            }
        }

        (self.place, self.dispose) = (place, Dispose::None);
        if dispose == Dispose::Previous {
            self.covered.clear();
            for (row, _) in self.rows_under(Area::whole(place.width, place.height)) {
                self.covered
                    .try_reserve(row.len())
                    .map_err(|_| Error::out_of_memory(offset, WHAT))?;
                self.covered.extend_from_slice(&self.pixels[row]);
            }
        }
        self.dispose = dispose;
        Ok(())
    }

    /// Draws a band of the latest frame.
    pub(super) fn draw(&mut self, band: Area, rgba: &[Rgba]) {
        for (row, Point { column, line }) in self.rows_under(band) {
            let source = &rgba[line * band.width as usize + column..];
            self.pixels[row]
                .iter_mut()
                .zip(source)
                .for_each(|(under, &top)| *under = over(top, *under));
        }
    }

    /// The canvas's pixels under each row of a part of the latest frame, and where in that part
    /// they start. Whatever is off the canvas is left out.
    fn rows_under(&self, part: Area) -> impl Iterator<Item = (Range<usize>, Point)> + use<> {
        let clip = |offset: i32, first: u32, len: u32, side: u32| {
            let start = i64::from(offset) + i64::from(first);
            let within = |at: i64, most: u32| at.clamp(0, most.into()).unsigned_abs() as usize;
            (within(start, side)..within(start + i64::from(len), side), within(-start, len))
        };
        let (columns, column) = clip(self.place.x, part.x, part.width, self.area.width);
        let (rows, first_line) = clip(self.place.y, part.y, part.height, self.area.height);
        let width = self.area.width as usize;
        rows.zip(first_line..).map(move |(y, line)| {
            (y * width + columns.start..y * width + columns.end, Point { column, line })
        })
    }
}

struct Point {
    column: usize,
    line: usize,
}

/// Porter and Duff's "over", for straight alpha.
fn over(top: Rgba, under: Rgba) -> Rgba {
    match (top[3], under[3]) {
        (u8::MAX, _) | (_, 0) => top,
        (0, _) => under,
        (top_alpha, under_alpha) => {
            let top_share = u32::from(top_alpha) * 255;
            let under_share = u32::from(under_alpha) * u32::from(!top_alpha);
            let total = top_share + under_share;
            let mix = |at: usize| {
                let sum = u32::from(top[at]) * top_share + u32::from(under[at]) * under_share;
                ((sum + total / 2) / total) as u8
            };
            [mix(0), mix(1), mix(2), ((total + 127) / 255) as u8]
        }
    }
}
