//! Collects a PNG's metadata in one pass over all its chunks. Each chunk is used for the pixels,
//! added to the [`Inventory`], or listed as unsupported.

use super::chunk::{Chunk, SIGNATURE};
use super::plan9_chunk::{self, Plan9Chunk};
use super::preamble::{Preamble, parse_chunk};
use super::profile::IccProfile;
use super::settings;
use super::text::{self, RAW_PROFILE, Text, XMP};
use crate::formats::inventory::{
    Colorimetry, EXIF_PREFIX, EmbeddedProfile, Inventory, Property, PropertyKind,
    without_exif_prefix,
};
use crate::input::Input;
use crate::text::{decode, quote};
use crate::{Error, Limits, Page, Profile, Result, Warning};

/// The maximum number of chunks that are parsed, since each may cost a call to the `png` crate.
const MAX_PARSED_CHUNKS: usize = 10_000;
/// The maximum length of the list of unsupported chunks.
const MAX_UNSUPPORTED: usize = 100;

const SRGB_GAMMA: u32 = 45_455;
const SRGB_CHROMATICITIES: [u32; 8] =
    [31_270, 32_900, 64_000, 33_000, 30_000, 60_000, 15_000, 6000];
/// The largest difference from sRGB's numbers that still counts as sRGB, in units of 0.00001.
const SRGB_TOLERANCE: u32 = 50;

/// The content of the ancillary chunks, which the pixels do not need. It applies to every frame.
pub(super) struct Ancillary {
    pub(super) inventory: Inventory,
    pub(super) orientation: Option<u8>,
    pub(super) warning: Option<Warning>,
}

impl Ancillary {
    /// Scans all chunks. An ancillary chunk that is damaged, unknown or too long is listed as
    /// unsupported, and an unknown critical chunk is an error.
    pub(super) fn read(
        preamble: &Preamble,
        profile: Option<&IccProfile>,
        input: &mut Input,
        limits: &Limits,
    ) -> Result<Self> {
        let mut scanner = ChunkScanner {
            preamble,
            profile,
            inventory: Inventory::default(),
            orientation: None,
            colorimetry: Colorimetry::default(),
            has_srgb_chunk: false,
            plan9_chunk: None,
            warning: None,
            frame_count: 0,
            parsed_count: 0,
            budget: limits.max_header_bytes,
        };
        input.seek(SIGNATURE.len() as u64);
        loop {
            let chunk = match Chunk::peek(input) {
                Ok(chunk) if chunk.kind != *b"IEND" => chunk,
                Err(error) if !error.is_damage() => return Err(error),
                _ => return Ok(scanner.finish()),
            };
            if !scanner.accounts_for(chunk, input)? {
                scanner.reject(chunk);
            }
            input.seek(chunk.end());
        }
    }
}

struct ChunkScanner<'a> {
    preamble: &'a Preamble,
    profile: Option<&'a IccProfile>,
    inventory: Inventory,
    orientation: Option<u8>,
    colorimetry: Colorimetry,
    has_srgb_chunk: bool,
    /// The private `plAN` chunk, with Plan 9 metadata. Whether it fits the picture is known only
    /// once all chunks have been read.
    plan9_chunk: Option<(Chunk, Plan9Chunk)>,
    warning: Option<Warning>,
    frame_count: u64,
    parsed_count: usize,
    /// The remaining number of bytes of text and profiles that may be kept.
    budget: u64,
}

impl ChunkScanner<'_> {
    /// Adds the chunk to the inventory if it is metadata. Returns false if the chunk is used
    /// neither as metadata nor for the pixels.
    fn accounts_for(&mut self, chunk: Chunk, input: &mut Input) -> Result<bool> {
        let preamble = self.preamble;
        let is_before_pixels = chunk.start < preamble.end;
        Ok(match &chunk.kind {
            b"IDAT" => true,
            b"IHDR" => chunk.start == SIGNATURE.len() as u64,
            b"PLTE" => is_before_pixels,
            b"tRNS" => is_before_pixels && preamble.warning.is_none(),
            b"acTL" => is_before_pixels && preamble.animation.is_some(),
            b"pHYs" => is_before_pixels && preamble.resolution.is_some(),
            b"fcTL" | b"fdAT" => {
                self.frame_count += u64::from(chunk.kind == *b"fcTL");
                preamble.animation.is_some_and(|all| self.frame_count <= all.num_frames.into())
            }
            b"iCCP" => self.add_icc_profile(chunk).is_some(),
            // Browsers ignore these chunks after the pixel data, so list them as unsupported there.
            b"sRGB" | b"gAMA" | b"cHRM" if !is_before_pixels => false,
            // Verify the checksum before refusing the file: an unknown chunk type may be a known
            // type that was corrupted.
            _ if chunk.is_critical() && chunk.read_if_valid(input)?.is_some() => {
                let feature = format!("the critical PNG chunk {}", quote(&decode(&chunk.kind)));
                return Err(Error::unsupported(chunk.start, &feature));
            }
            _ if self.parsed_count == MAX_PARSED_CHUNKS || chunk.len > self.budget => false,
            _ => {
                self.parsed_count += 1;
                self.budget -= chunk.len;
                chunk.read_if_valid(input)?.and_then(|data| self.parse(chunk, data)).is_some()
            }
        })
    }

    /// Parses a metadata chunk. Returns `None` if it is unknown, repeated or malformed.
    fn parse(&mut self, chunk: Chunk, data: &[u8]) -> Option<()> {
        let words: Vec<u32> =
            data.as_chunks().0.iter().take(9).copied().map(u32::from_be_bytes).collect();
        let signed = |index: usize| words.get(index).map(|word| word.cast_signed());
        match (&chunk.kind, data) {
            (b"tEXt" | b"zTXt" | b"iTXt", _) => {
                let text = text::read(parse_chunk(chunk.kind, data, 0)?, &mut self.budget)?;
                self.add_text(text);
            }
            (b"eXIf", _) => self.add_profile("exif", &[EXIF_PREFIX, data].concat()),
            // The last byte is the unit, and 0 means pixels.
            (b"oFFs", [_, _, _, _, _, _, _, _, 0]) => {
                let page = self.inventory.page.get_or_insert_default();
                page.x = signed(0)?;
                page.y = signed(1)?;
            }
            // ImageMagick's own chunks for a page and an orientation. Orientation 0 is undefined.
            (b"caNv", _) => {
                let &[width, height, _, _] = &words[..] else { return None };
                self.inventory.page = Some(Page { width, height, x: signed(2)?, y: signed(3)? });
            }
            (b"orNT", &[orientation @ 0..=8]) if self.orientation.is_none() => {
                self.orientation = Some(orientation.max(1));
            }
            (b"sRGB", &[intent @ 0..=3]) if !self.has_srgb_chunk => {
                self.has_srgb_chunk = true;
                if intent > 0 {
                    self.add_setting(settings::INTENT, settings::INTENTS[usize::from(intent)]);
                }
            }
            (b"gAMA", [_, _, _, _]) if self.colorimetry.gamma.is_none() && words[0] > 0 => {
                self.colorimetry.gamma = Some(words[0]);
            }
            (b"cHRM", _) if self.colorimetry.chromaticities.is_none() => {
                self.colorimetry.chromaticities = Some(words[..].try_into().ok()?);
            }
            (b"tIME", _) => self.add_setting(settings::TIME, &settings::format_time(data)?),
            (b"bKGD", _) => {
                let color = settings::format_background(data, self.preamble)?;
                self.add_setting(settings::BACKGROUND, &color);
            }
            (&plan9_chunk::KIND, _) if self.plan9_chunk.is_none() => {
                self.plan9_chunk = Some((chunk, Plan9Chunk::parse(data)?));
            }
            _ => return None,
        }
        Some(())
    }

    /// Lists a chunk as unsupported, so that it is reported as lost.
    fn reject(&mut self, chunk: Chunk) {
        self.add_unsupported(format!("a {} chunk", quote(&decode(&chunk.kind))));
        if chunk.kind == plan9_chunk::KIND {
            let cause =
                "the PNG's plAN chunk is damaged or does not fit the picture, so it is ignored";
            self.warning = Some(Warning::ignored(chunk.start, cause));
        }
    }

    /// Accepts the `plAN` chunk, unless the picture has since been resized, rotated or animated.
    fn add_plan9_chunk(&mut self, chunk: Chunk, content: Plan9Chunk) {
        let Preamble { width, height, animation, .. } = *self.preamble;
        let is_upright = self.orientation.is_none_or(|orientation| orientation == 1);
        if content.size == (width, height) && is_upright && animation.is_none() {
            self.inventory.sample_layout = content.sample_layout;
            self.inventory.glyph_table = content.glyph_table;
        } else {
            self.reject(chunk);
        }
    }

    fn add_setting(&mut self, name: &str, value: &str) {
        self.inventory.properties.push(Property::new(PropertyKind::Setting, name, value));
    }

    fn add_text(&mut self, Text { keyword, value, has_language }: Text) {
        if has_language {
            self.add_unsupported("the language of a text".into());
        }
        if let Some(name) = keyword.strip_prefix(RAW_PROFILE).map(str::to_ascii_lowercase)
            && let Some(bytes) = text::parse_raw_profile(&value)
        {
            if Profile::is_icc_name(&name) {
                // Browsers ignore an ICC profile in a text chunk, so writing it as a real profile
                // would change the colours that they show.
                self.add_unsupported("an ICC profile that is stored as text".into());
            } else {
                self.add_profile(&name, &bytes);
            }
        } else if keyword == XMP && !value.is_empty() {
            self.add_profile("xmp", value.as_bytes());
        } else {
            // The same text may be stored in two consecutive chunks, a `zTXt` and an `iTXt`. List
            // it once.
            let property = Property::new(PropertyKind::Text, keyword, value);
            if self.inventory.properties.last() != Some(&property) {
                self.inventory.properties.push(property);
            }
        }
    }

    /// Adds the file's ICC profile. Returns `None` if `chunk` is not the first `iCCP` chunk, or the
    /// profile is unusable.
    fn add_icc_profile(&mut self, chunk: Chunk) -> Option<()> {
        let profile = self.profile.filter(|profile| profile.offset == chunk.start)?;
        self.add_profile("icc", &profile.usable.as_ref().ok()?.bytes);
        self.colorimetry.is_overridden = true;
        Some(())
    }

    /// Adds a profile, unless it is already listed. EXIF and XMP may be stored both in their
    /// standard chunks and as ImageMagick's text.
    fn add_profile(&mut self, name: &str, bytes: &[u8]) {
        let bare = without_exif_prefix(bytes);
        let is_same = |other: &EmbeddedProfile| {
            other.name == name && without_exif_prefix(&other.bytes) == bare
        };
        if !self.inventory.profiles.iter().any(is_same) {
            let profile =
                EmbeddedProfile { name: name.into(), bytes: bytes.into(), length_place: None };
            self.inventory.profiles.push(profile);
        }
    }

    fn add_unsupported(&mut self, description: String) {
        let listed = &mut self.inventory.unsupported;
        if listed.len() < MAX_UNSUPPORTED && !listed.contains(&description) {
            listed.push(description);
        }
    }

    fn finish(mut self) -> Ancillary {
        let is_near = |stated: u32, usual: u32| stated.abs_diff(usual) <= SRGB_TOLERANCE;
        let Colorimetry { gamma, chromaticities, .. } = self.colorimetry;
        let mut points = chromaticities.into_iter().flatten().zip(SRGB_CHROMATICITIES);
        let states_srgb = gamma.is_none_or(|gamma| is_near(gamma, SRGB_GAMMA))
            && points.all(|(stated, usual)| is_near(stated, usual));
        // An `sRGB` chunk overrides `gAMA` and `cHRM`.
        if !states_srgb && !self.has_srgb_chunk {
            self.inventory.colorimetry = Some(self.colorimetry);
        }
        if let Some((chunk, content)) = self.plan9_chunk.take() {
            self.add_plan9_chunk(chunk, content);
        }
        Ancillary {
            inventory: self.inventory,
            orientation: self.orientation,
            warning: self.warning,
        }
    }
}
