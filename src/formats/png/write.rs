//! The chunks that go between a PNG's header and its pixels.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

pub(crate) use super::chunk::checksum;
use super::chunk::{self, Kind};
use super::color;
use crate::formats::notes::{
    Embedded, NameRules, Notes, Property, STAND_IN, joined, without_exif_prefix,
};
use crate::{Page, Resolution, Unit, text};

pub(super) const RAW_PROFILE: &str = "Raw profile type ";
pub(super) const XMP: &str = "XML:com.adobe.xmp";
const KEYWORDS: NameRules = NameRules {
    allows: |character| matches!(character, ' '..='~' | '\u{a1}'..='\u{ff}'),
    reserves: |name| name == XMP || name.starts_with(RAW_PROFILE),
};

/// A type and its data.
pub(crate) type Ancillary = (Kind, Vec<u8>);

/// Adds to `altered` the names of those notes that PNG cannot hold as they are.
pub(crate) fn spell(
    notes: &Notes,
    density: Option<Ancillary>,
    altered: &mut Vec<String>,
) -> Vec<Ancillary> {
    let mut properties = notes.properties.clone();
    let icc = notes.profiles.iter().find(|profile| profile.is_icc());
    let mut chunks = color::take_chunks(&mut properties, icc.is_some());
    chunks.extend(
        icc.map(|icc| (*b"iCCP", [b"ICC profile\0\0", &deflated(&icc.bytes)[..]].concat())),
    );
    chunks.extend(density);
    if let Some(Page { width, height, x, y }) = notes.page {
        let offset = [x.to_be_bytes(), y.to_be_bytes()].concat();
        chunks.extend(((x, y) != (0, 0)).then(|| (*b"oFFs", [&offset[..], &[0]].concat())));
        let page = [&width.to_be_bytes()[..], &height.to_be_bytes(), &offset].concat();
        chunks.extend(((width, height) != (0, 0)).then_some((*b"caNv", page)));
    }
    let mut has_exif = false;
    for profile @ Embedded { name, bytes } in notes.profiles.iter().filter(|one| !one.is_icc()) {
        chunks.push(raw_profile(profile.safe_name(altered), bytes));
        let tiff = without_exif_prefix(bytes);
        if name == "exif" && !has_exif && (tiff.starts_with(b"II*\0") || tiff.starts_with(b"MM\0*"))
        {
            has_exif = true;
            chunks.push((*b"eXIf", tiff.into()));
        }
        let xmp = str::from_utf8(bytes).ok().filter(|text| name == "xmp" && !text.contains('\0'));
        chunks.extend(xmp.map(|text| international_text(XMP, text)));
    }
    for Property { name, value, .. } in joined(&KEYWORDS.apply(&properties, altered)) {
        let safe: String =
            value.chars().map(|one| if one == '\0' { STAND_IN } else { one }).collect();
        if safe.bytes().all(|byte| matches!(byte, b'\n' | b' '..=b'~')) {
            chunks.push((*b"tEXt", after_keyword(&name, &[safe.as_bytes()])));
        } else {
            // ImageMagick 6 and GraphicsMagick pass over `iTXt`, and take the others' bytes as they are.
            chunks.extend([compressed_text(&name, &safe), international_text(&name, &safe)]);
        }
        altered.extend((safe != value).then_some(name));
    }
    chunks
}

/// The chunks as a file has them.
pub(crate) fn framed(chunks: &[Ancillary]) -> Vec<u8> {
    let mut file = Vec::new();
    for &(kind, ref data) in chunks {
        chunk::push(&mut file, kind, data, checksum(kind, data));
    }
    file
}

/// `pHYs`, unless the numbers are out of its range.
pub(crate) fn density(resolution: Resolution, keep: bool) -> Option<Ancillary> {
    let [x, y] = resolution.rounded(density_scale(resolution, keep))?.map(u32::to_be_bytes);
    Some((*b"pHYs", [&x[..], &y, &[resolution.unit.is_some().into()]].concat()))
}

/// What makes `resolution` pixels to the metre. Numbers without a unit are taken as to the inch, for
/// their proportions, unless they are whole and to be kept.
pub(crate) fn density_scale(Resolution { x, y, unit }: Resolution, keep: bool) -> f64 {
    match unit {
        Some(Unit::Centimeter) => 100.0,
        None if keep && x.fract() == 0.0 && y.fract() == 0.0 => 1.0,
        _ => 1.0 / 0.0254,
    }
}

/// A keyword in Latin-1, a zero, and `parts`.
fn after_keyword(keyword: &str, parts: &[&[u8]]) -> Vec<u8> {
    keyword.chars().map(|character| character as u8).chain([0]).chain(parts.concat()).collect()
}

fn compressed_text(keyword: &str, text: &str) -> Ancillary {
    (*b"zTXt", after_keyword(keyword, &[&[0], &deflated(text.as_bytes())]))
}

/// Not compressed, and in no stated language.
fn international_text(keyword: &str, text: &str) -> Ancillary {
    (*b"iTXt", after_keyword(keyword, &[&[0; 4], text.as_bytes()]))
}

/// The one form in which ImageMagick 6 and GraphicsMagick take any profile, EXIF and XMP included.
fn raw_profile(name: &str, bytes: &[u8]) -> Ancillary {
    let lines: Vec<String> = bytes.chunks(36).map(text::hex).collect();
    let text = format!("\n{name}\n{:8}\n{}\n", bytes.len(), lines.join("\n"));
    compressed_text(&[RAW_PROFILE, name].concat(), &text)
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut stream = ZlibEncoder::new(Vec::new(), Compression::default());
    stream
        .write_all(bytes)
        .and_then(|()| stream.finish())
        .expect("compressing into memory cannot fail")
}
