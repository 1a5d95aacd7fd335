//! Applies embedded ICC profiles, with the perceptual intent and no black point compensation.
//!
//! The `moxcms` crate parses a profile and interpolates in its tables. The crate's own transforms
//! are not used: they resample CMYK on a coarse grid, which is up to 18 levels (of 255) off at the
//! edge of the sRGB gamut.

mod description;
mod plan;
mod stage;

use moxcms::{ColorProfile, DataColorSpace};

use super::{Components, FastTransform, ToLinear, srgb};
pub(crate) use description::description;
use stage::Stage;

/// A profile must have fewer bytes than this, since `moxcms` does not parse larger ones.
pub(crate) const MAX_LEN: u64 = 10 << 20;
/// Completes the message "the profile …" when the profile's input colour space, its [`Device`],
/// does not match the frame's samples.
pub(crate) const MISMATCH: &str = "does not fit the colour space";
/// The offset of the tag table: a 4-byte count, and then 12 bytes for each tag.
const TAG_TABLE: usize = 128;
/// The most that a profile's stages may together magnify an error ([`Stage::gain`]) in a fast
/// transform. A steeper profile would magnify single-precision rounding errors beyond the fast
/// transform's tolerance, so such a profile is always converted exactly.
const MAX_GAIN: f64 = 256.0;

/// The colour space of the samples that a profile takes as input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Device {
    Gray,
    Rgb,
    Cmyk,
}

/// A profile's conversion from its device colour space to linear sRGB.
pub(crate) struct Transform {
    pub(crate) device: Device,
    stages: Vec<Stage>,
}

impl Transform {
    /// Parses a profile. The error text completes the message "the profile …".
    pub(crate) fn new(profile: Vec<u8>) -> Result<Self, &'static str> {
        let profile = parse(profile).ok_or("is damaged")?;
        let device = match profile.color_space {
            DataColorSpace::Gray => Device::Gray,
            DataColorSpace::Rgb => Device::Rgb,
            DataColorSpace::Cmyk => Device::Cmyk,
            _ => return Err("is not for grey, RGB or CMYK"),
        };
        let stages = plan::stages(&profile, device).ok_or("has no usable curves or tables")?;
        Ok(Self { device, stages })
    }

    /// Whether the profile is within one 8-bit level of sRGB, so that applying it could only add
    /// rounding errors.
    ///
    /// The test compares colour ramps from black to each corner of the RGB cube. Those ramps are
    /// enough for a profile made of curves and a matrix. A profile with a lookup table never counts
    /// as sRGB.
    pub(crate) fn is_srgb(&self) -> bool {
        if self.stages.iter().any(|stage| matches!(stage, Stage::Grid(_))) {
            return false;
        }
        let ramps = || {
            (1..8).flat_map(|corner| {
                (0..=u8::MAX)
                    .step_by(5)
                    .map(move |level| [1, 2, 4].map(|bit| level * (corner / bit % 2)))
            })
        };
        let unit = |[r, g, b]: [u8; 3]| [r, g, b, 0].map(|level| f64::from(level) / 255.0);
        let mut colors: Vec<_> = ramps().map(unit).collect();
        self.to_linear_srgb(&mut colors);
        let is_near = |(level, light): (u8, f64)| level.abs_diff(srgb::level_of_light(light)) <= 1;
        ramps().zip(colors).all(|(rgb, light)| rgb.into_iter().zip(light).all(is_near))
    }
}

impl ToLinear for Transform {
    fn to_linear_srgb(&self, colors: &mut [Components]) {
        self.stages.iter().for_each(|stage| stage.apply(colors));
    }

    fn fast_transform(&self) -> Option<FastTransform<'_>> {
        let [Stage::Curves(curves), later @ ..] = &self.stages[..] else { return None };
        if later.iter().map(Stage::gain).product::<f64>() > MAX_GAIN {
            return None;
        }
        let curve = |index: usize, value| curves.get(index).map_or(value, |curve| curve.at(value));
        Some(FastTransform::new(curve, later.iter().flat_map(Stage::steps)))
    }
}

/// Parses only the tags that the conversion needs. The other tags are blanked first, so that a
/// corrupt description, for example, does not make the profile unusable.
fn parse(mut profile: Vec<u8>) -> Option<ColorProfile> {
    const NEEDED: [&[u8]; 8] =
        [b"A2B0", b"rXYZ", b"gXYZ", b"bXYZ", b"rTRC", b"gTRC", b"bTRC", b"kTRC"];

    let (count, entries) = profile.get_mut(TAG_TABLE..)?.split_first_chunk_mut()?;
    let entries =
        entries.as_chunks_mut::<12>().0.iter_mut().take(u32::from_be_bytes(*count) as usize);
    let mut missing = NEEDED.to_vec();
    for entry in entries {
        match missing.iter().position(|tag| entry.starts_with(tag)) {
            Some(index) => drop(missing.swap_remove(index)),
            None => entry.fill(0),
        }
    }
    ColorProfile::new_from_slice(&profile).ok()
}
