//! From stored rows to the picture that is shown: converted, composed on a page, and oriented.

mod canvas;

use std::mem;

use super::budget;
use super::orientation::Orientation;
use crate::formats::codec::Report;
use crate::pixel::PixelDecoder;
use crate::raster::{Area, BAND_BYTES, Rows};
use crate::{Options, Page, PixelFormat, Result};
use canvas::Canvas;

/// The area that a sequence is composed on, by its first frame at `offset`, if that is within the limits.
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

/// Makes one frame after another into bands of RGBA.
#[derive(Default)]
pub(super) struct Renderer {
    /// Holds a frame that cannot be given band by band, or the page of a composed sequence.
    canvas: Option<Canvas>,
    /// Whether the open frame is being drawn on the canvas.
    is_drawing: bool,
    replaces_page: bool,
    orientation: Orientation,
    format: PixelFormat,
    /// The latest band: where it shows, and its pixels.
    area: Area,
    rgba: Vec<u8>,
    spare: Vec<u8>,
}

impl Renderer {
    /// Starts on the frame at `offset`, and returns how it will show. If the caller takes bands in
    /// `any_order`, a rotated or mirrored frame needs no canvas.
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
        let stored = self.canvas.as_ref().map_or(frame, |canvas| canvas.area);
        self.orientation = Orientation::new(info, options, stored);
        self.is_drawing = true;
        self.area = Area::default();
        Ok(self.orientation)
    }

    /// The format of the open frame's bands.
    pub(super) fn format(&self) -> PixelFormat {
        self.format
    }

    pub(super) fn has_canvas(&self) -> bool {
        self.canvas.is_some()
    }

    /// Whether each band's rows become columns, of pixels so small that it should have many.
    pub(super) fn wants_tall_bands(&self) -> bool {
        self.canvas.is_none() && self.orientation.swaps_axes() && !self.format.is_deep()
    }

    /// The canvas is kept for the next frame, but no more of it is given.
    pub(super) fn end_frame(&mut self) {
        self.is_drawing = false;
    }

    /// Converts a stored band. Fails with the number of its first pixel whose index has no colour.
    pub(super) fn convert(&mut self, rows: &Rows, decoder: &PixelDecoder) -> Result<(), usize> {
        self.rgba.resize(rows.area().pixels() * self.format.pixel_len(), 0);
        let (stretches, len) = rows.stretches();
        let targets = self.rgba.chunks_exact_mut(len * self.format.pixel_len());
        for (number, (stored, rgba)) in stretches.zip(targets).enumerate() {
            decoder.convert(stored, rows.lead(), rgba).map_err(|at| number * len + at)?;
        }
        Ok(())
    }

    /// Converts the band from pixel `first` on, leaving transparent those whose index has no colour.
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

    /// Puts the converted `area` where it shows, and says whether that makes a band for the caller.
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

    /// Once a frame has been drawn on the canvas, makes the next band of that, if one is left.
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
