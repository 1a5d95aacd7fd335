//! Turns stored rows into the displayed picture: converts them to RGBA, composes them on a canvas,
//! and rotates or mirrors them.

mod canvas;

use std::mem;

use super::budget;
use super::orientation::Orientation;
use crate::formats::codec::Report;
use crate::pixel::PixelDecoder;
use crate::raster::{Area, BAND_BYTES, Rows};
use crate::{Options, Page, PixelFormat, Result};
use canvas::Canvas;

/// Returns the area of the canvas that a sequence is composed on, given the first frame and the
/// `Page` in its header. If the area exceeds a limit, fails with an error at `offset`.
pub(crate) fn page_area(first: Area, page: Page, options: &Options, offset: u64) -> Result<Area> {
    let area = Canvas::area_for(first, page);
    options.limits.check_pixels(area.count(), offset)?;
    budget::check_blank(
        area.count().saturating_sub(first.count()),
        options.pixel_format,
        &options.limits,
        offset,
    )?;
    Ok(area)
}

/// Renders one frame after another as bands of RGBA.
#[derive(Default)]
pub(super) struct Renderer {
    /// The canvas of a composed sequence. It also serves to buffer a rotated or mirrored frame
    /// whose bands must be returned from the top down.
    canvas: Option<Canvas>,
    /// Whether the open frame is being drawn on the canvas.
    is_drawing: bool,
    /// Whether the open frame overwrites the canvas instead of being blended over it.
    replaces_page: bool,
    orientation: Orientation,
    format: PixelFormat,
    /// The latest band's area in the displayed picture.
    area: Area,
    /// The latest band's pixels.
    rgba: Vec<u8>,
    /// A scratch buffer for orienting a band.
    spare: Vec<u8>,
}

impl Renderer {
    /// Starts to render the frame at `offset`, and returns its orientation. If the caller accepts
    /// bands in `any_order`, a rotated or mirrored frame needs no canvas.
    pub(super) fn begin(
        &mut self,
        Report { info, replaces_page, .. }: &Report,
        options: &Options,
        any_order: bool,
        offset: u64,
    ) -> Result<Orientation> {
        self.format = options.pixel_format;
        self.replaces_page = *replaces_page;
        let frame = Area::whole(info.width, info.height);
        let (page, dispose) = if options.coalesce {
            (info.page.unwrap_or_default(), info.animation.map(|timing| timing.dispose))
        } else {
            self.canvas = None;
            (Page::default(), None)
        };
        let must_gather = !(any_order || Orientation::new(info, options, frame).is_upright());
        if self.canvas.is_none() && (options.coalesce || must_gather) {
            let area = page_area(frame, page, options, offset)?;
            self.canvas = Some(Canvas::new(area, self.format, offset)?);
        }
        if let Some(canvas) = &mut self.canvas {
            let place = Page { width: frame.width, height: frame.height, ..page };
            canvas.begin(place, dispose.unwrap_or_default(), offset)?;
        }
        // The frame's orientation applies to the whole canvas.
        let stored = self.canvas.as_ref().map_or(frame, |canvas| canvas.area);
        self.orientation = Orientation::new(info, options, stored);
        self.is_drawing = true;
        self.area = Area::default();
        Ok(self.orientation)
    }

    /// Returns the pixel format of the open frame's bands.
    pub(super) fn format(&self) -> PixelFormat {
        self.format
    }

    pub(super) fn has_canvas(&self) -> bool {
        self.canvas.is_some()
    }

    /// Whether bands should have more rows than usual. If the axes are swapped, each column of a
    /// band becomes a piece of an output row, so a band of the usual height would give short
    /// pieces. With 8-bit samples, those are slow to copy.
    pub(super) fn wants_tall_bands(&self) -> bool {
        self.canvas.is_none() && self.orientation.swaps_axes() && !self.format.is_deep()
    }

    /// Stops returning bands of the canvas. The canvas itself is kept for the next frame.
    pub(super) fn end_frame(&mut self) {
        self.is_drawing = false;
    }

    /// Converts a stored band to RGBA. If a pixel's index is outside the colormap, fails with the
    /// position in the band of the first such pixel.
    pub(super) fn convert(&mut self, rows: &Rows, decoder: &PixelDecoder) -> Result<(), usize> {
        self.rgba.resize(rows.area().pixels() * self.format.pixel_len(), 0);
        let (stretches, len) = rows.stretches();
        let targets = self.rgba.chunks_exact_mut(len * self.format.pixel_len());
        for (number, (stored, rgba)) in stretches.zip(targets).enumerate() {
            decoder.convert(stored, rows.lead(), rgba).map_err(|at| number * len + at)?;
        }
        Ok(())
    }

    /// Converts the band from pixel `first` on. A pixel whose index is outside the colormap becomes
    /// transparent.
    pub(super) fn convert_pixel_by_pixel(
        &mut self,
        rows: &Rows,
        decoder: &PixelDecoder,
        first: usize,
    ) {
        for (number, rgba) in self.rgba.chunks_mut(self.format.pixel_len()).enumerate().skip(first)
        {
            if rows.with_pixel(number, |pixel| decoder.convert(pixel, 0, rgba)).is_err() {
                rgba.fill(0);
            }
        }
    }

    /// Draws the converted `area` on the canvas. If there is no canvas, rotates or mirrors the area
    /// instead. Returns whether this produced a band for the caller.
    pub(super) fn place(&mut self, area: Area) -> bool {
        self.rgba.truncate(area.pixels() * self.format.pixel_len());
        if let Some(canvas) = &mut self.canvas {
            canvas.draw(area, &self.rgba, self.replaces_page);
            return false;
        }
        self.area = self.orientation.to_shown(area);
        if area.height > 0 && !self.orientation.is_upright() {
            self.orientation.copy_pixels(
                self.format,
                (area, &self.rgba),
                self.area,
                &mut self.spare,
            );
            mem::swap(&mut self.rgba, &mut self.spare);
        }
        area.height > 0
    }

    /// Copies the next band out of the canvas, once a frame has been drawn on it. Returns false if
    /// no band is left.
    pub(super) fn next_canvas_band(&mut self) -> bool {
        let Some(canvas) = self.canvas.as_ref().filter(|_| self.is_drawing) else { return false };
        self.area = self.area.next_band(
            self.orientation.shown(),
            self.format.pixel_len() * 8,
            0,
            BAND_BYTES,
        );
        self.is_drawing = self.area.height > 0;
        if self.is_drawing {
            let source = (canvas.area, &canvas.pixels[..]);
            self.orientation.copy_pixels(self.format, source, self.area, &mut self.rgba);
        }
        self.is_drawing
    }

    pub(super) fn band(&self) -> (Area, &[u8]) {
        (self.area, &self.rgba)
    }
}
