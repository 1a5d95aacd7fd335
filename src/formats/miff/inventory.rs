//! A MIFF frame's properties and profiles, as an [`Inventory`].

use super::dialect::Dialect;
use super::meaning::is_layout_key;
use super::profiles::name_in_key;
use crate::formats::codec::Report;
use crate::formats::inventory::{EmbeddedProfile, Inventory, LengthPlace, Property, PropertyKind};
use crate::input::Input;
use crate::text::decimals;
use crate::{Field, Profile, Result};

/// The keys that [`FrameInfo`](crate::FrameInfo) has members for.
pub(super) const FRAME_INFO_KEYS: [&str; 8] = [
    "resolution",
    "units",
    "orientation",
    "page",
    "delay",
    "ticks-per-second",
    "iterations",
    "dispose",
];
/// The gamma and chromaticities that ImageMagick writes for every sRGB picture.
const SRGB: [(&str, &[f64]); 5] = [
    ("gamma", &[0.4545]),
    ("red-primary", &[0.64, 0.33]),
    ("green-primary", &[0.3, 0.6]),
    ("blue-primary", &[0.15, 0.06]),
    ("white-point", &[0.3127, 0.329]),
];
pub(super) const COLOR_SPACE_PARAMETERS: [&str; 4] =
    ["reference-black", "reference-white", "film-gamma", "white-luminance"];

/// Lists the frame's properties and profiles. Without `needs_bytes`, the profiles' data is left
/// empty.
pub(crate) fn read(input: &mut Input, report: &Report, needs_bytes: bool) -> Result<Inventory> {
    let info = &report.info;
    let mut inventory = Inventory::default();
    // The profiles are in the order of the fields that announce them.
    let mut profiles = info.profiles.iter().peekable();
    for field in &info.fields {
        let named = profile_named_by(field);
        if profiles.next_if(|profile| named.as_ref() == Some(&profile.name)).is_none()
            && let Some(kind) = kind_of(field, report)
        {
            let is_montage = field.name.eq_ignore_ascii_case("montage");
            let name = if is_montage { "montage:geometry" } else { &field.name };
            inventory.properties.push(Property::new(kind, name, &field.value));
        }
    }
    if !info.tiles.is_empty() {
        let names: Vec<&str> = info.tiles.iter().map(|tile| &*tile.name).collect();
        let directory = Property::new(PropertyKind::Text, "montage:directory", names.join("\n"));
        inventory.properties.push(directory);
    }

    let is_recent = Dialect::of(&info.fields).is_recent_imagemagick();
    let length_place = Some(if is_recent { LengthPlace::Data } else { LengthPlace::Header });
    for &Profile { ref name, start, end, .. } in &info.profiles {
        if end > start {
            let bytes =
                input.take_range(start, if needs_bytes { end } else { start }, "a profile")?;
            let profile = EmbeddedProfile { name: name.clone(), bytes: bytes.into(), length_place };
            inventory.profiles.push(profile);
        }
    }
    Ok(inventory)
}

/// Returns the kind of property that a field is. Returns `None` if the field:
///
/// - states a default,
/// - only says how the frame is stored, or
/// - is already a member of `FrameInfo`.
fn kind_of(Field { name, value, .. }: &Field, report: &Report) -> Option<PropertyKind> {
    let key = name.to_ascii_lowercase();
    if let Some((_, usual)) = SRGB.iter().find(|&&(known, _)| known == key) {
        return (!is_default(value, usual)).then_some(PropertyKind::ColorSetting);
    }
    match key.as_str() {
        "type" | "quality" => None,
        "scene" if value.parse() == Ok(report.frame) => None,
        "rendering-intent" if value.eq_ignore_ascii_case("Perceptual") => None,
        "page" if report.info.page.is_none() => Some(PropertyKind::Text),
        "resolution" if report.info.resolution.is_none() && !is_default(value, &[0.0]) => {
            Some(PropertyKind::Text)
        }
        "montage" | "profile" | "color-profile" => Some(PropertyKind::Text),
        key if COLOR_SPACE_PARAMETERS.contains(&key) || key.starts_with("icc:") => {
            Some(PropertyKind::ColorSetting)
        }
        key if is_layout_key(key) || FRAME_INFO_KEYS.contains(&key) => None,
        key if is_setting(key) => Some(PropertyKind::Setting),
        _ => Some(PropertyKind::Text),
    }
}

/// Whether `value` has the `usual` numbers. A 0 matches any number, since it means that the writer
/// did not know the number.
fn is_default(value: &str, usual: &[f64]) -> bool {
    let mut stated = decimals(value);
    usual.iter().all(|usual| {
        stated.next().is_some_and(|stated| stated == 0.0 || (stated - usual).abs() < 5e-4)
    })
}

/// Whether ImageMagick or GraphicsMagick takes this key, in lower case, as a setting and not as
/// text.
pub(super) fn is_setting(key: &str) -> bool {
    const SETTINGS: [&str; 25] = [
        "background",
        "background-color",
        "bias",
        "border-color",
        "compose",
        "compress",
        "delay_units",
        "density",
        "gravity",
        "intensity",
        "intent",
        "interlace",
        "interpolate",
        "loop",
        "matte-color",
        "mattecolor",
        "opaque",
        "pixel-intensity",
        "quality",
        "rendering-intent",
        "scene",
        "storage-class",
        "tile-offset",
        "ttl",
        "type",
    ];
    SETTINGS.contains(&key) || SRGB.iter().any(|&(known, _)| known == key)
}

/// Returns the name of the profile that a field would announce, judging by its key and value.
fn profile_named_by(Field { name, value, .. }: &Field) -> Option<String> {
    if name.eq_ignore_ascii_case("profile") {
        return Some(value.to_ascii_lowercase());
    }
    name_in_key(name).filter(|_| value.parse::<u64>().is_ok())
}
