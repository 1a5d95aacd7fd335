//! The chunks that go between a PNG's header and its pixels.

use std::mem;

use super::deflate::Deflater;
use super::layout::PngLayout;
use crate::formats::conversion::{ColorModel, FrameRequest, Remarks};
use crate::formats::inventory::{
    Colorimetry, EmbeddedProfile, Inventory, Property, PropertyKind, without_exif_prefix,
};
use crate::formats::names::{NameRules, REPLACEMENT};
use crate::formats::png::chunk::{self, Kind};
use crate::formats::png::plan9_chunk::{self, Plan9Chunk};
use crate::formats::png::settings;
use crate::formats::png::text::{RAW_PROFILE, XMP, format_raw_profile};
use crate::{Page, Resolution, Unit};

const KEYWORDS: NameRules = NameRules {
    allows: |character| matches!(character, ' '..='~' | '\u{a1}'..='\u{ff}'),
    reserves: |Property { name, .. }| name == XMP || name.starts_with(RAW_PROFILE),
};
/// The default rendering intent in an `sRGB` chunk.
const PERCEPTUAL: u8 = 0;

#[derive(Default)]
pub(super) struct MetadataChunks {
    /// The serialized chunks that do not depend on the pixel layout.
    bytes: Vec<u8>,
    /// The colour for `bKGD`. A picture with a background colour needs [`PngLayout::Direct`], which
    /// can hold any colour.
    pub(super) background: Option<Background>,
}

/// Red, green and blue in 16 bits.
#[derive(Clone, Copy)]
pub(super) struct Background([u16; 3]);

impl Background {
    pub(super) fn is_gray(self) -> bool {
        self.0.iter().all(|&level| level == self.0[0])
    }
}

impl MetadataChunks {
    /// Returns the chunks for an sRGB picture that has no metadata but its resolution.
    pub(super) fn plain(resolution: Option<Resolution>) -> Self {
        let mut chunks = Self::default();
        chunks.push(*b"sRGB", &[PERCEPTUAL]);
        if let Some(resolution) = resolution {
            chunks.push_resolution(resolution, false);
        }
        chunks
    }

    /// Takes all the metadata that PNG can hold out of `inventory`, except the animation's timing.
    pub(super) fn take(
        frame: &FrameRequest,
        inventory: &mut Inventory,
        remarks: &mut Remarks,
    ) -> Self {
        let mut chunks = Self::default();
        chunks.take_color_space(inventory);
        let scale = |resolution| Some(resolution_scale(resolution, frame.keep));
        if let Some(resolution) = remarks.take_resolution(inventory, scale) {
            chunks.push_resolution(resolution, frame.keep);
        }
        if frame.keep
            && !frame.is_animated
            && let Some(page) = inventory.take_page(true)
        {
            chunks.push_page(page, frame);
        }
        if let Some(orientation) = inventory.orientation.take() {
            chunks.push(*b"orNT", &[orientation]);
        }
        if let Some(time) = take_setting(inventory, settings::TIME, settings::parse_time) {
            chunks.push(*b"tIME", &time);
        }
        chunks.background = take_setting(inventory, settings::BACKGROUND, |text| {
            let color = Background(settings::parse_background(text)?);
            (color.is_gray() || frame.color_model != ColorModel::Gray).then_some(color)
        });
        let plan9 = Plan9Chunk {
            size: (frame.width, frame.height),
            sample_layout: inventory.sample_layout.take(),
            glyph_table: inventory.glyph_table.take(),
        };
        if let Some(data) = plan9.serialize() {
            chunks.push(plan9_chunk::KIND, &data);
        }
        chunks.push_profiles(&mem::take(&mut inventory.profiles), &mut remarks.altered);
        chunks.push_texts(mem::take(&mut inventory.properties), &mut remarks.altered);
        chunks
    }

    pub(super) fn write(&self, layout: &PngLayout, file: &mut Vec<u8>) {
        file.extend_from_slice(&self.bytes);
        if let (Some(Background(levels)), &PngLayout::Direct { is_gray, .. }) =
            (self.background, layout)
        {
            let levels = if is_gray { &levels[..1] } else { &levels };
            let narrowed = levels.iter().map(|level| level >> (16 - layout.depth()));
            chunk::push(file, *b"bKGD", &narrowed.flat_map(u16::to_be_bytes).collect::<Vec<_>>());
        }
    }

    fn push(&mut self, kind: Kind, data: &[u8]) {
        chunk::push(&mut self.bytes, kind, data);
    }

    /// Writes the colour space chunks, which browsers apply. A gamma that is only a property, as
    /// from a MIFF, is not applied by this crate. It is written as text instead, so that a browser
    /// shows the same colours as this crate.
    fn take_color_space(&mut self, inventory: &mut Inventory) {
        let colorimetry = inventory.colorimetry.take();
        if let Some(Colorimetry { gamma, chromaticities, .. }) = colorimetry {
            if let Some(gamma) = gamma {
                self.push(*b"gAMA", &gamma.to_be_bytes());
            }
            if let Some(numbers) = chromaticities {
                self.push(*b"cHRM", numbers.map(u32::to_be_bytes).as_flattened());
            }
        }
        if let Some(index) = inventory.profiles.iter().position(EmbeddedProfile::is_icc) {
            let profile = inventory.profiles.remove(index);
            self.push(*b"iCCP", &[b"ICC profile\0\0", &deflated(&profile.bytes)[..]].concat());
        } else if colorimetry.is_none() {
            let intent = take_setting(inventory, settings::INTENT, settings::intent_number);
            self.push(*b"sRGB", &[intent.unwrap_or(PERCEPTUAL)]);
        }
    }

    /// Writes `pHYs`, unless the numbers are out of its range.
    fn push_resolution(&mut self, resolution: Resolution, keep: bool) {
        let Some(counts) = resolution.rounded(resolution_scale(resolution, keep)) else { return };
        let is_per_metre = u8::from(resolution.unit.is_some());
        self.push(
            *b"pHYs",
            &[counts.map(u32::to_be_bytes).as_flattened(), &[is_per_metre]].concat(),
        );
    }

    /// Writes the frame's offset on its canvas as `oFFs`, and the canvas's size as ImageMagick's
    /// `caNv`.
    fn push_page(&mut self, page: Page, frame: &FrameRequest) {
        let Page { width, height, x, y } = page;
        let offset = [x.to_be_bytes(), y.to_be_bytes()].concat();
        if (x, y) != (0, 0) {
            self.push(*b"oFFs", &[&offset[..], &[0]].concat());
        }
        if page.has_other_size_than((frame.width, frame.height)) {
            self.push(
                *b"caNv",
                &[&width.to_be_bytes()[..], &height.to_be_bytes(), &offset].concat(),
            );
        }
    }

    /// Writes every profile as `Raw profile type` text, which is the only form that ImageMagick 6
    /// and GraphicsMagick read. EXIF and XMP are also written in their standard chunks.
    fn push_profiles(&mut self, profiles: &[EmbeddedProfile], altered: &mut Vec<String>) {
        let mut has_exif = false;
        for profile @ EmbeddedProfile { name, bytes, .. } in profiles {
            let safe_name = profile.safe_name(altered);
            let keyword = [RAW_PROFILE, safe_name].concat();
            self.push_compressed_text(&keyword, &format_raw_profile(safe_name, bytes));

            let tiff = without_exif_prefix(bytes);
            let is_tiff = tiff.starts_with(b"II*\0") || tiff.starts_with(b"MM\0*");
            if name == "exif" && is_tiff && !has_exif {
                has_exif = true;
                self.push(*b"eXIf", tiff);
            }
            if name == "xmp"
                && let Ok(text) = str::from_utf8(bytes)
                && !text.contains('\0')
            {
                self.push_international_text(XMP, text);
            }
        }
    }

    fn push_texts(&mut self, mut properties: Vec<Property>, altered: &mut Vec<String>) {
        KEYWORDS.apply(&mut properties, altered);
        for Property { name, value, .. } in properties {
            let safe = value.replace('\0', &REPLACEMENT.to_string());
            if safe.bytes().all(|byte| matches!(byte, b'\n' | b' '..=b'~')) {
                self.push(*b"tEXt", &after_keyword(&name, &[safe.as_bytes()]));
            } else {
                // Write a copy in `zTXt`: ImageMagick 6 and GraphicsMagick skip `iTXt`, and read
                // the bytes of `zTXt` unchanged.
                self.push_compressed_text(&name, &safe);
                self.push_international_text(&name, &safe);
            }
            if safe != value {
                altered.push(name);
            }
        }
    }

    fn push_compressed_text(&mut self, keyword: &str, text: &str) {
        self.push(*b"zTXt", &after_keyword(keyword, &[&[0], &deflated(text.as_bytes())]));
    }

    /// Writes an uncompressed `iTXt` chunk with no language tag.
    fn push_international_text(&mut self, keyword: &str, text: &str) {
        self.push(*b"iTXt", &after_keyword(keyword, &[&[0; 4], text.as_bytes()]));
    }
}

/// Takes the first setting of this name, if `parse` accepts its value.
fn take_setting<T>(
    inventory: &mut Inventory,
    name: &str,
    parse: impl FnOnce(&str) -> Option<T>,
) -> Option<T> {
    let is_wanted =
        |one: &Property| one.kind == PropertyKind::Setting && one.name.eq_ignore_ascii_case(name);
    let index = inventory.properties.iter().position(is_wanted)?;
    let value = parse(&inventory.properties[index].value)?;
    inventory.properties.remove(index);
    Some(value)
}

/// Returns the factor that converts `resolution` to the numbers in `pHYs`. A resolution without a
/// unit is only an aspect ratio. Such a resolution is scaled as if it were in dots per inch, unless
/// `keep` is set and both numbers are whole.
fn resolution_scale(Resolution { x, y, unit }: Resolution, keep: bool) -> f64 {
    match unit {
        Some(Unit::Centimeter) => 100.0,
        None if keep && x.fract() == 0.0 && y.fract() == 0.0 => 1.0,
        _ => 1.0 / 0.0254,
    }
}

/// Returns the data of a text chunk: the keyword in Latin-1, a zero byte, and `parts`.
fn after_keyword(keyword: &str, parts: &[&[u8]]) -> Vec<u8> {
    keyword.chars().map(|character| character as u8).chain([0]).chain(parts.concat()).collect()
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut stream = Vec::new();
    Deflater::new(false).write(bytes, true, &mut stream);
    stream
}
