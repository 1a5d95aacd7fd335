//! Adds up from the headers what decoding every frame would cost, so that a file which is past
//! `max_decoded_bytes` is refused before any of that work.

use std::io::{Read, Seek};

use crate::decode::reader::Reader;
use crate::formats::codec::Report;
use crate::{Error, Limits, Result, Warning};

/// It counts 8-bit pixels, the least that they can cost.
const PIXEL_LEN: u64 = 4;

pub(super) struct Workload {
    limits: Limits,
    /// For frames as they are stored, and for frames that are composed.
    sums: [Sum; 2],
    page_len: Option<u64>,
    /// The open frame's offset and cost.
    frame: Option<(u64, u64)>,
    /// Decoding may end at a faulty frame, so none from there on counts.
    has_met_fault: bool,
}

#[derive(Default)]
struct Sum {
    bytes: u64,
    excess: Option<Error>,
}

impl Workload {
    pub(super) fn new(limits: Limits) -> Self {
        let (sums, page_len, frame) = Default::default();
        Self { limits, sums, page_len, frame, has_met_fault: false }
    }

    pub(super) fn open_frame<R: Read + Seek>(&mut self, reader: &Reader<R>) {
        let page_len = || reader.page().map_or(0, |page| page.count().saturating_mul(PIXEL_LEN));
        self.page_len.get_or_insert_with(page_len);
        let raster = reader.frame().map(|frame| frame.raster);
        self.frame = raster.filter(|one| one.area().count() <= self.limits.max_pixels).map(|one| {
            let rgba_len = one.area().count().saturating_mul(PIXEL_LEN);
            (reader.frame_start(), one.stored_len().max(rgba_len))
        });
    }

    pub(super) fn close_frame(&mut self, report: &Report) {
        self.has_met_fault |= self.frame.is_none() || report.warnings.iter().any(Warning::is_loss);
        let Some((offset, cost)) = self.frame.filter(|_| !self.has_met_fault) else { return };
        for (sum, least) in self.sums.iter_mut().zip([0, self.page_len.unwrap_or(0)]) {
            sum.bytes = sum.bytes.saturating_add(cost.max(least));
            if sum.excess.is_none() {
                sum.excess = self.limits.check_decoded(sum.bytes, offset).err();
            }
        }
    }

    /// Fails as decoding would, at the frame that passes the limit.
    pub(super) fn check(&self, is_composed: bool) -> Result<()> {
        self.sums[usize::from(is_composed)].excess.clone().map_or(Ok(()), Err)
    }
}
