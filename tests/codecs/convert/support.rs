//! Helpers for the conversion tests.

use std::io::Cursor;

use pixelrelic::convert::{Conversion, ConvertError, Converted, LossKind, Target};
pub(super) use pixelrelic::encoding::{Miff, Picfile, Plan9};

pub(super) fn attempt(
    file: &[u8],
    target: impl Into<Target>,
    change: impl FnOnce(&mut Conversion),
) -> Result<Converted, ConvertError> {
    let mut conversion = Conversion::to(target);
    change(&mut conversion);
    pixelrelic::convert(Cursor::new(file), &conversion)
}

#[track_caller]
pub(super) fn plain(file: &[u8], target: impl Into<Target>) -> Converted {
    attempt(file, target, |_| {}).unwrap()
}

#[track_caller]
pub(super) fn kept(file: &[u8], target: impl Into<Target>) -> Converted {
    attempt(file, target, |conversion| conversion.keep = true).unwrap()
}

/// Converts with `keep`, and checks that nothing is lost.
#[track_caller]
pub(super) fn exact(file: &[u8], target: impl Into<Target>) -> Vec<u8> {
    let Converted { bytes, losses, .. } = kept(file, target);
    assert_eq!(losses, []);
    bytes
}

pub(super) fn kinds(converted: &Converted) -> Vec<LossKind> {
    converted.losses.iter().map(|loss| loss.kind).collect()
}

pub(super) fn messages(converted: &Converted) -> Vec<&str> {
    converted.losses.iter().map(|loss| &*loss.message).collect()
}

/// The type and the data of each chunk of a PNG.
pub(super) fn chunks(png: &[u8]) -> Vec<(&str, &[u8])> {
    let mut chunks = Vec::new();
    let mut rest = &png[8..];
    while let Some((len, after)) = rest.split_first_chunk() {
        let (chunk, after) = after.split_at(4 + u32::from_be_bytes(*len) as usize);
        chunks.push((str::from_utf8(&chunk[..4]).unwrap(), &chunk[4..]));
        rest = &after[4..];
    }
    chunks
}

#[track_caller]
pub(super) fn chunk<'a>(png: &'a [u8], kind: &str) -> &'a [u8] {
    chunks(png).into_iter().find(|chunk| chunk.0 == kind).unwrap().1
}
