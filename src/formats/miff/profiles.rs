//! The embedded profiles (ICC, EXIF and so on). They lie between the header and the colormap, in
//! the order of their keys in the header.

use super::color_space::ColorSpace;
use super::header::{MiffHeader, number};
use super::meaning::FREE_FORM;
use crate::formats::codec::Report;
use crate::input::Input;
use crate::pixel::color::icc::{self, Transform};
use crate::{Field, Limits, Profile, Result, SectionKind};

const PART: &str = "a profile";
const OWN_DATA: &str = "Application-specific data";
const OLD_ICC_KEY: &str = "color-profile";

/// Which `profile-NAME=number` keys are taken to give a profile's length.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TrustedKeys {
    All,
    /// Only keys with a well-known profile name, which no one would use for a property. This
    /// excludes `color-profile`.
    Familiar,
}

/// Returns the profile's name, if `key` is `profile-NAME`, `profile:NAME` or `color-profile`.
pub(super) fn name_in_key(key: &str) -> Option<String> {
    if key.eq_ignore_ascii_case(OLD_ICC_KEY) {
        return Some("icc".into());
    }
    let (family, name) = key.split_once(['-', ':'])?;
    family.eq_ignore_ascii_case("profile").then(|| name.to_ascii_lowercase())
}

/// Returns the name and length of the profile that a field announces. A field whose value is not a
/// number, such as `profile-name=draft`, is a free-form property.
fn stated_length(field: &Field, trusted: TrustedKeys) -> Option<(String, u64)> {
    let name = name_in_key(&field.name)?;
    let is_familiar = purpose(&name).is_some() && !field.name.eq_ignore_ascii_case(OLD_ICC_KEY);
    let is_trusted = trusted == TrustedKeys::All || is_familiar;
    Some((name, number(field).ok().filter(|_| is_trusted)?))
}

/// Whether the header has a key that could be either a profile's length or a numeric property.
pub(super) fn has_unfamiliar_length(header: &MiffHeader) -> bool {
    let is_length = |field, trusted| stated_length(field, trusted).is_some();
    (header.fields.iter())
        .any(|field| is_length(field, TrustedKeys::All) && !is_length(field, TrustedKeys::Familiar))
}

/// Corrects the `meaning` of fields that are named like a profile's length but are properties.
pub(super) fn explain_look_alikes(fields: &mut [Field], trusted: TrustedKeys) {
    for field in fields {
        if name_in_key(&field.name).is_some() && stated_length(field, trusted).is_none() {
            field.meaning = Some(FREE_FORM.into());
        }
    }
}

/// Lists the profiles and moves past them.
pub(super) fn find(
    header: &MiffHeader,
    trusted: TrustedKeys,
    input: &mut Input,
    limits: &Limits,
    report: &mut Report,
) -> Result<()> {
    for field in header.fields {
        let (name, len) = match stated_length(field, trusted) {
            Some(stated) => stated,
            // Since 2018, the profile's length is not in the header, but in four big-endian bytes
            // before the profile.
            None if field.name.eq_ignore_ascii_case("profile")
                && header.dialect.is_recent_imagemagick() =>
            {
                let bytes = input.take(4, PART)?;
                let len = bytes.iter().fold(0, |len, &byte| len << 8 | u64::from(byte));
                report.add_section(SectionKind::ProfileLength, input.offset());
                (field.value.to_ascii_lowercase(), len)
            }
            None => continue,
        };
        let start = input.offset();
        if input.seems_to_hold(len)? {
            limits.check_profile(len, start)?;
        }
        input.skip(len, PART)?;
        report.add_section(SectionKind::Profile, input.offset());
        report.info.profiles.push(Profile { name, start, end: input.offset(), description: None });
    }
    Ok(())
}

/// Fills in each profile's description.
pub(super) fn describe(input: &mut Input, report: &mut Report) -> Result<()> {
    for profile in &mut report.info.profiles {
        let mut own = None;
        if profile.is_icc() {
            own = read_icc(profile, input)?.and_then(|bytes| icc::description(&bytes));
        }
        profile.description =
            Some(own.unwrap_or_else(|| purpose(&profile.name).unwrap_or(OWN_DATA).into()));
    }
    Ok(())
}

/// Returns the description for a well-known profile name. Names like `app1` are JPEG segments.
fn purpose(name: &str) -> Option<&'static str> {
    Some(match name {
        "icc" | "icm" => "ICC colour profile",
        "exif" => "EXIF camera data",
        "xmp" => "XMP metadata",
        "iptc" => "IPTC caption and credits",
        "8bim" => "Photoshop resources",
        _ if name.strip_prefix("app").is_some_and(|number| number.parse::<u8>().is_ok()) => {
            OWN_DATA
        }
        _ => return None,
    })
}

/// Applies the first ICC profile to `space`, or warns why it cannot be applied.
pub(super) fn apply_icc(
    space: &mut ColorSpace,
    input: &mut Input,
    report: &mut Report,
) -> Result<()> {
    let Some(profile) = report.info.profiles.iter().find(|profile| profile.is_icc()) else {
        return Ok(());
    };
    let transform = read_icc(profile, input)?.ok_or("is too large").and_then(Transform::new);
    let outcome = transform.and_then(|transform| {
        let device = transform.device;
        space.use_profile(transform).then_some(device).ok_or(icc::MISMATCH)
    });
    report.record_profile(profile.start, outcome);
    Ok(())
}

/// Returns the profile's bytes, or `None` if it is too large. Leaves the input where it was.
fn read_icc(&Profile { start, end, .. }: &Profile, input: &mut Input) -> Result<Option<Vec<u8>>> {
    if end - start >= icc::MAX_LEN {
        return Ok(None);
    }
    let resume = input.offset();
    let bytes = input.take_range(start, end, PART)?.to_vec();
    input.seek(resume);
    Ok(Some(bytes))
}
