//! From a frame's stored rows to the picture that is shown: converted, composed and turned.

mod band;
mod canvas;
mod orientation;

use std::mem;

pub use band::Band;
use band::Bands;
use canvas::{Canvas, OutOfMemory};
pub(crate) use orientation::Turn;

use crate::decode::cursor::Walker;
use crate::input::Source;
use crate::pixel::{Color, Layout, Rgba};
use crate::raster::{Area, Progress, Raster, Rows};
use crate::{Error, Page, Result};

/// Paints one frame after another, in short steps.
#[derive(Default)]
pub(crate) struct Painter {
    /// Lets a turned frame come as rectangles in any order, so that it need not be held whole.
    pub(crate) may_scatter: bool,
    stage: Stage,
    canvas: Option<Canvas>,
    turn: Turn,
    /// The latest band, unless that is the decoded one as it is.
    shown: Area,
    rgba: Vec<Rgba>,
}

#[derive(Default)]
enum Stage {
    #[default]
    Idle,
    /// Going through the frame once to find the span of its values.
    Measuring(Rows, Layout),
    Decoding(Bands),
    /// Finding where the frame ends.
    Closing,
    /// Handing on the canvas, and then how the frame ended.
    Showing(Result<()>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Step {
    Busy,
    Band,
    Done,
}

impl Painter {
    /// Starts on the frame that `walker` has opened, and gives its info the size that is shown.
    pub(crate) fn begin(
        &mut self,
        walker: &mut Walker<impl Source>,
        raster: Raster,
        layout: Layout,
    ) -> Result<()> {
        let (options, offset, composes) = (walker.options, walker.frame_start(), walker.composes());
        let info = &mut walker.report.info;
        let frame = Area::whole(raster.width, raster.height);
        let orientation = info.orientation.filter(|_| options.orient);
        let no_room = |OutOfMemory| Error::limit(offset, "the canvas does not fit in memory");

        let (page, dispose) = if composes {
            (info.page.unwrap_or_default(), info.animation.map(|timing| timing.dispose))
        } else {
            self.canvas = None;
            (Page::default(), None)
        };
        let gathers = !(self.may_scatter || Turn::new(orientation, frame).is_upright());
        if self.canvas.is_none() && (composes || gathers) {
            let area = Canvas::area_for(frame, page);
            let pixels = u64::from(area.width) * u64::from(area.height);
            options.limits.check_pixels(pixels, offset)?;
            options.limits.check_blank(pixels.saturating_sub(raster.pixels()), offset)?;
            self.canvas = Some(Canvas::new(area).map_err(no_room)?);
        }
        if let Some(canvas) = &mut self.canvas {
            let place = Page { width: frame.width, height: frame.height, ..page };
            canvas.begin(place, dispose.unwrap_or_default()).map_err(no_room)?;
        }

        self.turn =
            Turn::new(orientation, self.canvas.as_ref().map_or(frame, |canvas| canvas.area));
        self.turn.describe(info);
        info.is_composed = composes;
        self.stage = match layout.color {
            Color::Stretched(..) => Stage::Measuring(Rows::new(raster), layout),
            _ => Stage::Decoding(Bands::new(raster, layout)),
        };
        Ok(())
    }

    pub(crate) fn step(&mut self, walker: &mut Walker<impl Source>) -> Result<Step> {
        match &mut self.stage {
            Stage::Idle => Ok(Step::Done),
            Stage::Measuring(..) => self.measure(walker).map(|()| Step::Busy),
            Stage::Decoding(bands) => match bands.advance(walker) {
                Ok(true) => Ok(self.place_band()),
                Ok(false) => {
                    self.stage = Stage::Closing;
                    Ok(Step::Busy)
                }
                Err(error) => self.end_frame(Err(error)),
            },
            Stage::Closing => match walker.finish_frame_step() {
                Ok(Progress::Pending) => Ok(Step::Busy),
                ending => self.end_frame(ending.map(drop)),
            },
            Stage::Showing(_) => self.show_canvas(),
        }
    }

    /// Takes a step in leaving the frame, and says whether more are needed. A frame that later ones
    /// are composed on has to be drawn even so.
    pub(crate) fn leave(&mut self, walker: &mut Walker<impl Source>) -> Result<bool> {
        if walker.composes() && matches!(self.stage, Stage::Decoding(_)) {
            return self.step(walker).map(|_| true);
        }
        self.stop().map(|()| false)
    }

    /// The band that the latest step gave.
    pub(crate) fn band(&self) -> Band<'_> {
        match &self.stage {
            Stage::Decoding(bands) if self.turn.is_upright() => {
                let (area, rgba) = bands.current();
                Band::new(area, rgba)
            }
            _ => Band::new(self.shown, &self.rgba),
        }
    }

    fn measure(&mut self, walker: &mut Walker<impl Source>) -> Result<()> {
        let Stage::Measuring(rows, layout) = &mut self.stage else { return Ok(()) };
        // Any fault is left for decoding to meet again, after the rows before it.
        let has_band = walker.read_pixels(|data, input| rows.advance(data, input)).unwrap_or(false);
        if let (true, Color::Stretched(sample, span)) = (has_band, &mut layout.color) {
            for number in 0..rows.area().pixels() {
                span.include(rows.with_pixel(number, |pixel| sample.read_unit(pixel)));
            }
            return Ok(());
        }
        self.stage = Stage::Decoding(Bands::new(rows.raster(), layout.clone()));
        walker.rewind_pixels()
    }

    fn place_band(&mut self) -> Step {
        let Stage::Decoding(bands) = &self.stage else { return Step::Busy };
        let (area, rgba) = bands.current();
        if area.height == 0 {
            return Step::Busy;
        }
        if let Some(canvas) = &mut self.canvas {
            canvas.draw(area, rgba);
            return Step::Busy;
        }
        if !self.turn.is_upright() {
            self.shown = self.turn.to_shown(area);
            self.turn.copy(area, rgba, self.shown, &mut self.rgba);
        }
        Step::Band
    }

    fn end_frame(&mut self, ending: Result<()>) -> Result<Step> {
        (self.stage, self.shown) = (Stage::Showing(ending), Area::default());
        self.show_canvas()
    }

    fn show_canvas(&mut self) -> Result<Step> {
        self.shown = self.shown.next_band(self.turn.shown(), size_of::<Rgba>() * 8, 0);
        match &self.canvas {
            Some(canvas) if self.shown.height > 0 => {
                self.turn.copy(canvas.area, &canvas.pixels, self.shown, &mut self.rgba);
                Ok(Step::Band)
            }
            _ => self.stop().map(|()| Step::Done),
        }
    }

    fn stop(&mut self) -> Result<()> {
        match mem::take(&mut self.stage) {
            Stage::Showing(ending) => ending,
            _ => Ok(()),
        }
    }
}
