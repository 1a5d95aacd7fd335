//! The chunks that go between a PNG's header and its pixels.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

pub(crate) use super::chunk::{Kind, checksum};
use crate::formats::notes::{Embedded, Notes, Property, STAND_IN, joined};
use crate::{Page, Resolution, Unit, text};

/// What precedes the TIFF header in a JPEG's EXIF, and so in ImageMagick's.
pub(super) const EXIF_PREFIX: &[u8] = b"Exif\0\0";
pub(super) const RAW_PROFILE: &str = "Raw profile type ";
pub(super) const XMP: &str = "XML:com.adobe.xmp";
const LONGEST_KEYWORD: usize = 79;
const PERCEPTUAL: u8 = 0;

/// A type and its data.
pub(crate) type Ancillary = (Kind, Vec<u8>);

/// Adds to `altered` the names of the properties whose value PNG cannot hold as it is.
pub(crate) fn spell(
    notes: &Notes,
    resolution: Option<Resolution>,
    altered: &mut Vec<String>,
) -> Vec<Ancillary> {
    let mut chunks = vec![match notes.profiles.iter().find(|profile| profile.is_icc()) {
        Some(profile) => (*b"iCCP", [b"ICC profile\0\0", &deflated(&profile.bytes)[..]].concat()),
        None => (*b"sRGB", vec![PERCEPTUAL]),
    }];
    chunks.extend(resolution.and_then(density));
    if let Some(Page { width, height, x, y }) = notes.page {
        let offset = [x.to_be_bytes(), y.to_be_bytes()].concat();
        chunks.extend(((x, y) != (0, 0)).then(|| (*b"oFFs", [&offset[..], &[0]].concat())));
        let page = [&width.to_be_bytes()[..], &height.to_be_bytes(), &offset].concat();
        chunks.extend(((width, height) != (0, 0)).then_some((*b"caNv", page)));
    }
    for profile in notes.profiles.iter().filter(|profile| !profile.is_icc()) {
        let may_be_exif = !chunks.iter().any(|(kind, _)| kind == b"eXIf");
        chunks.extend(profile_chunks(profile, may_be_exif));
    }
    for property @ Property { value, .. } in &joined(&notes.properties) {
        let safe: String =
            value.chars().map(|one| if one == '\0' { STAND_IN } else { one }).collect();
        altered.extend((safe != *value).then(|| property.name.clone()));
        chunks.push(text_chunk(&keyword(property), &safe));
    }
    chunks
}

/// In pixels to the metre. Without a unit the numbers are taken as to the inch, for their proportions.
pub(crate) fn density(resolution: Resolution) -> Option<Ancillary> {
    let per_metre = if resolution.unit == Some(Unit::Centimeter) { 100.0 } else { 1.0 / 0.0254 };
    let [x, y] = resolution.rounded(per_metre)?.map(u32::to_be_bytes);
    Some((*b"pHYs", [&x[..], &y, &[resolution.unit.is_some().into()]].concat()))
}

fn keyword(property: &Property) -> String {
    let name = property.safe_name(
        |character| matches!(character, ' '..='~'),
        |name| name == XMP || name.starts_with(RAW_PROFILE),
    );
    let words: Vec<&str> =
        name[..name.len().min(LONGEST_KEYWORD)].split_ascii_whitespace().collect();
    words.join(" ")
}

fn text_chunk(keyword: &str, text: &str) -> Ancillary {
    if text.bytes().all(|byte| matches!(byte, b'\n' | b' '..=b'~')) {
        (*b"tEXt", [keyword, "\0", text].concat().into())
    } else {
        international_text(keyword, text)
    }
}

/// Not compressed, and in no stated language.
fn international_text(keyword: &str, text: &str) -> Ancillary {
    (*b"iTXt", [keyword, "\0\0\0\0\0", text].concat().into())
}

fn profile_chunks(
    profile @ Embedded { name, bytes }: &Embedded,
    may_be_exif: bool,
) -> Vec<Ancillary> {
    let tiff = bytes.strip_prefix(EXIF_PREFIX).unwrap_or(bytes);
    if name == "exif" && may_be_exif && (tiff.starts_with(b"II*\0") || tiff.starts_with(b"MM\0*")) {
        return vec![(*b"eXIf", tiff.into())];
    }
    let xmp = str::from_utf8(bytes).ok().filter(|text| name == "xmp" && !text.contains('\0'));
    // ImageMagick 6 and GraphicsMagick take XMP for a profile only in their own form.
    let name = profile.safe_name();
    let lines: Vec<String> = bytes.chunks(36).map(text::hex).collect();
    let raw = format!("\n{name}\n{:8}\n{}\n", bytes.len(), lines.join("\n"));
    let raw =
        [RAW_PROFILE.as_bytes(), name.as_bytes(), b"\0\0", &deflated(raw.as_bytes())].concat();
    xmp.map(|text| international_text(XMP, text)).into_iter().chain([(*b"zTXt", raw)]).collect()
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut stream = ZlibEncoder::new(Vec::new(), Compression::default());
    stream
        .write_all(bytes)
        .and_then(|()| stream.finish())
        .expect("compressing into memory cannot fail")
}
