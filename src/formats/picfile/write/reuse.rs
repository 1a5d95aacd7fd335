//! Rewrites a picfile with another `TYPE`, keeping its attributes, colormap and stored samples.

use super::{coder, letters, type_name};
use crate::encoding::{Picfile, PicfileType, Rewrite};
use crate::formats::codec::Report;
use crate::formats::picfile::bitmap_raster;
use crate::input::Input;
use crate::raster::Raster;
use crate::{Field, FrameInfo, Result};

/// Whether the frame already has the type and channels that `options` ask for.
pub(super) fn matches_options(info: &FrameInfo, options: Picfile) -> bool {
    has_chan(info, options)
        && options.kind.is_none_or(|kind| has_attribute(info, "TYPE", type_name(kind)))
}

fn has_chan(info: &FrameInfo, options: Picfile) -> bool {
    options.chan.is_none_or(|chan| has_attribute(info, "CHAN", letters(chan)))
}

/// Whether the first attribute called `name` has this value.
fn has_attribute(info: &FrameInfo, name: &str, value: &str) -> bool {
    first(info, name).is_some_and(|field| field.value == value)
}

fn first<'a>(info: &'a FrameInfo, name: &str) -> Option<&'a Field> {
    info.fields.iter().find(|field| field.name == name)
}

/// Returns how to rewrite the stored rows. Returns `None` if `options` ask for other channels, or
/// the chosen type cannot hold the samples; the frame is then decoded instead.
pub(super) fn rewrite(
    input: &mut Input,
    report: &Report,
    raster: Raster,
    options: Picfile,
) -> Result<Option<Rewrite>> {
    let info = &report.info;
    let is_bilevel = raster.bits_per_pixel == 1;
    let kind = options.kind.unwrap_or(match info.compression {
        _ if is_bilevel => PicfileType::Bitmap,
        Some(_) => PicfileType::Runcode,
        None => PicfileType::Dump,
    });
    let fits =
        is_bilevel == (kind == PicfileType::Bitmap) && !has_attribute(info, "TYPE", "ccir601");
    let (Some(origin), Some(stated_type), Some(window), true) =
        (info.origin, first(info, "TYPE"), first(info, "WINDOW"), fits && has_chan(info, options))
    else {
        return Ok(None);
    };
    // Write `WINDOW` again too, since a received fax does not state its true height.
    let right = i64::from(origin.x) + i64::from(raster.width);
    let bottom = i64::from(origin.y) + i64::from(raster.height);
    let header = [
        format!("TYPE={}", type_name(kind)).into_bytes(),
        input.take_range(stated_type.end, window.start, "the header")?.into(),
        format!("WINDOW={} {} {right} {bottom}", origin.x, origin.y).into_bytes(),
        input.take_range(window.end, report.sections_end(), "the header")?.into(),
    ];
    let Raster { stride, bits_per_pixel, .. } =
        if is_bilevel { bitmap_raster(raster.width, raster.height) } else { raster };
    Ok(Some(Rewrite { header: header.concat(), stride, coder: coder(kind, bits_per_pixel / 8) }))
}
