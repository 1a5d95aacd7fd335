//! Compresses or decompresses a Plan 9 image, keeping its channels, rectangle and stored samples.

use super::blocks::BlockRows;
use crate::encoding::{PlainRows, Plan9, Rewrite};
use crate::formats::codec::Report;
use crate::formats::plan9::header::COMPRESSED;
use crate::input::Input;
use crate::raster::Raster;
use crate::{FrameInfo, Result};

/// Whether the frame already has the channels and compression that `options` ask for.
pub(super) fn matches_options(info: &FrameInfo, options: &Plan9) -> bool {
    has_chan(info, options) && options.compressed.is_none_or(|is| is == info.compression.is_some())
}

fn has_chan(info: &FrameInfo, options: &Plan9) -> bool {
    let is_stated =
        |chan| info.fields.iter().any(|field| field.name == "chan" && field.value == chan);
    options.chan.as_deref().is_none_or(is_stated)
}

/// Returns how to rewrite the stored rows. Returns `None` if `options` ask for other channels; the
/// frame is then decoded instead.
pub(super) fn rewrite(
    input: &mut Input,
    report: &Report,
    raster: Raster,
    options: &Plan9,
) -> Result<Option<Rewrite>> {
    let Some(origin) = report.info.origin.filter(|_| has_chan(&report.info, options)) else {
        return Ok(None);
    };
    let header = input.take_range(report.header_start(), report.sections_end(), "the header")?;
    let columns = header.strip_prefix(COMPRESSED).unwrap_or(header);
    let stride = raster.stride;
    Ok(Some(if options.compressed.unwrap_or(report.info.compression.is_some()) {
        let coder = Box::new(BlockRows::new(origin.y, false));
        Rewrite { header: [COMPRESSED, columns].concat(), stride, coder }
    } else {
        Rewrite { header: columns.into(), stride, coder: Box::new(PlainRows) }
    }))
}
