//! Estimates from the headers how many bytes decoding every frame would produce, so that a file
//! that exceeds `max_decoded_bytes` is refused before any frame is decoded.

use std::io::Read;

use crate::decode::budget::{frame_cost, rgba_len};
use crate::decode::reader::Reader;
use crate::decode::render::page_area;
use crate::formats::codec::Report;
use crate::{Error, Limits, Options, PixelFormat, Result, Warning};

/// A frame's cost is the number of bytes that it counts against the limit. Costs assume 8-bit
/// pixels, so they are a lower bound for any conversion.
const FORMAT: PixelFormat = PixelFormat::Rgba8;

pub(super) struct Workload {
    limits: Limits,
    /// The total cost if the frames are not composed.
    as_stored: Total,
    /// The total cost if the frames are composed. Each frame then costs at least as much as the
    /// whole canvas.
    composed: Total,
    /// The cost of the canvas, whose size the first frame defines.
    page_cost: Option<u64>,
    /// The current frame's offset and cost. `None` if the frame cannot be decoded.
    frame: Option<(u64, u64)>,
    /// Whether a frame has been damaged or undecodable. Decoding may stop there, so neither that
    /// frame nor any later one is counted.
    has_met_error: bool,
}

#[derive(Default)]
struct Total {
    bytes: u64,
    /// The error for the first frame that exceeds the limit.
    limit_error: Option<Error>,
}

impl Workload {
    pub(super) fn new(limits: Limits) -> Self {
        Self {
            limits,
            as_stored: Total::default(),
            composed: Total::default(),
            page_cost: None,
            frame: None,
            has_met_error: false,
        }
    }

    pub(super) fn open_frame(&mut self, reader: &Reader<impl Read>) {
        let raster = reader.open_frame().map(|frame| frame.raster);
        let raster = raster.filter(|raster| raster.area().count() <= self.limits.max_pixels);
        self.frame = raster.map(|raster| (reader.position().offset, frame_cost(&raster, FORMAT)));
        if self.page_cost.is_none() {
            let page = reader.report().info.page.unwrap_or_default();
            let options =
                Options { limits: self.limits, pixel_format: FORMAT, ..Options::default() };
            let area = raster.and_then(|raster| page_area(raster.area(), page, &options, 0).ok());
            self.page_cost = Some(area.map_or(0, |area| rgba_len(area, FORMAT)));
        }
    }

    pub(super) fn close_frame(&mut self, report: &Report) {
        self.has_met_error |=
            self.frame.is_none() || report.warnings.iter().any(Warning::is_read_failure);
        let Some((offset, cost)) = self.frame.filter(|_| !self.has_met_error) else { return };
        self.as_stored.add(cost, offset, &self.limits);
        self.composed.add(cost.max(self.page_cost.unwrap_or(0)), offset, &self.limits);
    }

    /// Returns the error that decoding would meet, if the total exceeds the limit.
    pub(super) fn check(self, is_composed: bool) -> Result<()> {
        let total = if is_composed { self.composed } else { self.as_stored };
        total.limit_error.map_or(Ok(()), Err)
    }
}

impl Total {
    fn add(&mut self, cost: u64, offset: u64, limits: &Limits) {
        self.bytes = self.bytes.saturating_add(cost);
        if self.limit_error.is_none() {
            self.limit_error = limits.check_decoded(self.bytes, offset).err();
        }
    }
}
