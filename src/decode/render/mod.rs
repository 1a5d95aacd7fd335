//! From stored rows to the picture that is shown: converted, composed on a page, and oriented.

mod canvas;

use std::mem;

use super::orientation::Orientation;
use crate::pixel::{Converter, Rgba};
use crate::raster::{Area, Rows};
use crate::{FrameInfo, Options, Page, Result};
use canvas::Canvas;

/// Makes one frame after another into bands of RGBA8.
#[derive(Default)]
pub(super) struct Renderer {
    /// Holds a frame that cannot be given band by band, or the page of a composed sequence.
    canvas: Option<Canvas>,
    /// Whether the open frame is being drawn on the canvas.
    is_drawing: bool,
    orientation: Orientation,
    /// The latest band: where it shows, and its pixels.
    area: Area,
    rgba: Vec<Rgba>,
    spare: Vec<Rgba>,
}

impl Renderer {
    /// Starts on the frame at `offset`, and returns how it will show. If the caller takes bands in
    /// `any_order`, a rotated or mirrored frame needs no canvas.
    pub(super) fn begin(
        &mut self,
        info: &FrameInfo,
        options: &Options,
        any_order: bool,
        offset: u64,
    ) -> Result<Orientation> {
        let frame = Area::whole(info.width, info.height);
        let (page, dispose) = if options.coalesce {
            (info.page.unwrap_or_default(), info.animation.map(|timing| timing.dispose))
        } else {
            self.canvas = None;
            (Page::default(), None)
        };
        let must_gather = !(any_order || Orientation::new(info, options, frame).is_upright());
        if self.canvas.is_none() && (options.coalesce || must_gather) {
            let area = Canvas::area_for(frame, page);
            options.limits.check_pixels(area.count(), offset)?;
            options.limits.check_blank(area.count().saturating_sub(frame.count()), offset)?;
            self.canvas = Some(Canvas::new(area, offset)?);
        }
        if let Some(canvas) = &mut self.canvas {
            let place = Page { width: frame.width, height: frame.height, ..page };
            canvas.begin(place, dispose.unwrap_or_default(), offset)?;
        }
        let stored = self.canvas.as_ref().map_or(frame, |canvas| canvas.area);
        self.orientation = Orientation::new(info, options, stored);
        (self.is_drawing, self.area) = (true, Area::default());
        Ok(self.orientation)
    }

    /// The canvas is kept for the next frame, but no more of it is given.
    pub(super) fn end_frame(&mut self) {
        self.is_drawing = false;
    }

    /// Converts a stored band. Fails with the number of its first pixel whose index has no colour.
    pub(super) fn convert(&mut self, rows: &Rows, converter: &Converter) -> Result<(), usize> {
        self.rgba.resize(rows.area().pixels(), Rgba::default());
        let (stretches, len) = rows.stretches();
        for (number, (stored, rgba)) in stretches.zip(self.rgba.chunks_exact_mut(len)).enumerate() {
            converter.convert(stored, rows.lead(), rgba).map_err(|at| number * len + at)?;
        }
        Ok(())
    }

    /// Converts the band from pixel `first` on, leaving transparent those whose index has no colour.
    pub(super) fn convert_singly(&mut self, rows: &Rows, converter: &Converter, first: usize) {
        for (number, rgba) in (first..).zip(self.rgba[first..].chunks_mut(1)) {
            if rows.with_pixel(number, |pixel| converter.convert(pixel, 0, rgba)).is_err() {
                rgba[0] = Rgba::default();
            }
        }
    }

    /// Puts the converted `area` where it shows, and says whether that makes a band for the caller.
    pub(super) fn place(&mut self, area: Area) -> bool {
        self.rgba.truncate(area.pixels());
        if let Some(canvas) = &mut self.canvas {
            canvas.draw(area, &self.rgba);
            return false;
        }
        self.area = self.orientation.to_shown(area);
        if area.height > 0 && !self.orientation.is_upright() {
            self.orientation.copy(area, &self.rgba, self.area, &mut self.spare);
            mem::swap(&mut self.rgba, &mut self.spare);
        }
        area.height > 0
    }

    /// Once a frame has been drawn on the canvas, makes the next band of that, if one is left.
    pub(super) fn next_canvas_band(&mut self) -> bool {
        let Some(canvas) = self.canvas.as_ref().filter(|_| self.is_drawing) else { return false };
        self.area = self.area.next_band(self.orientation.shown(), size_of::<Rgba>() * 8, 0);
        self.is_drawing = self.area.height > 0;
        if self.is_drawing {
            self.orientation.copy(canvas.area, &canvas.pixels, self.area, &mut self.rgba);
        }
        self.is_drawing
    }

    pub(super) fn band(&self) -> (Area, &[u8]) {
        (self.area, self.rgba.as_flattened())
    }
}
