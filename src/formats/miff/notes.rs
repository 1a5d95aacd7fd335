//! A MIFF frame's properties and profiles, to and from [`Notes`].

use std::fmt::Write;

use super::dialect::Dialect;
use super::meaning::is_of_layout;
use super::metadata::ORIENTATIONS;
use super::profiles::name_in_key;
use super::syntax::starts_with_id;
use crate::encoding::Annex;
use crate::formats::codec::Report;
use crate::formats::notes::{Embedded, NameRules, Notes, Property, STAND_IN, joined};
use crate::input::Input;
use crate::text::decimals;
use crate::{Field, FrameInfo, Profile, Result};

/// The keys that [`FrameInfo`] has members for.
const PLACE_AND_TIME: [&str; 8] = [
    "resolution",
    "units",
    "orientation",
    "page",
    "delay",
    "ticks-per-second",
    "iterations",
    "dispose",
];
/// What ImageMagick says of every sRGB picture.
const SRGB: [(&str, &[f64]); 5] = [
    ("gamma", &[0.4545]),
    ("red-primary", &[0.64, 0.33]),
    ("green-primary", &[0.3, 0.6]),
    ("blue-primary", &[0.15, 0.06]),
    ("white-point", &[0.3127, 0.329]),
];
const COLOR_SPACE_PARAMETERS: [&str; 4] =
    ["reference-black", "reference-white", "film-gamma", "white-luminance"];

const NAMES: NameRules = NameRules {
    allows: |character| !character.is_control() && !"={}\"\\".contains(character),
    reserves: is_reserved,
};

pub(crate) fn read(input: &mut Input, report: &Report, wants_bytes: bool) -> Result<Notes> {
    let mut notes = Notes::default();
    // The profiles are in the order of the fields that announce them.
    let mut profiles = report.info.profiles.iter().peekable();
    for field in &report.info.fields {
        let named = profile_named_by(field);
        if profiles.next_if(|profile| named.as_ref() == Some(&profile.name)).is_none() {
            notes.properties.extend(property(field, report));
        }
    }
    if !report.info.tiles.is_empty() {
        let names: Vec<&str> = report.info.tiles.iter().map(|tile| &*tile.name).collect();
        notes.properties.push(Property::new("montage:directory", names.join("\n")));
    }
    for &Profile { ref name, start, end, .. } in &report.info.profiles {
        let bytes = input.take_range(start, if wants_bytes { end } else { start }, "a profile")?;
        notes
            .profiles
            .extend((end > start).then(|| Embedded { name: name.clone(), bytes: bytes.into() }));
    }
    Ok(notes)
}

/// None for a field that only says how the frame is stored, or what goes without saying.
fn property(Field { name, value, .. }: &Field, report: &Report) -> Option<Property> {
    let (info, key) = (&report.info, name.to_ascii_lowercase());
    let plain = Property::new(name, value);
    let of_color = Property { is_of_color: true, ..plain.clone() };
    if let Some((_, usual)) = SRGB.iter().find(|&&(known, _)| known == key) {
        let is_near = |(stated, usual): (f64, &f64)| stated == 0.0 || (stated - usual).abs() < 5e-4;
        return (!decimals(value).zip(*usual).all(is_near)).then_some(of_color);
    }
    match key.as_str() {
        "type" | "quality" => None,
        "scene" if value.parse() == Ok(report.frame) => None,
        "rendering-intent" if value.eq_ignore_ascii_case("Perceptual") => None,
        "montage" => Some(Property::new("montage:geometry", value)),
        "page" if info.page.is_none() => Some(plain),
        "profile" | "color-profile" => Some(plain),
        key if COLOR_SPACE_PARAMETERS.contains(&key) || key.starts_with("icc:") => Some(of_color),
        key if is_of_layout(key) || PLACE_AND_TIME.contains(&key) => None,
        _ => Some(plain),
    }
}

fn profile_named_by(Field { name, value, .. }: &Field) -> Option<String> {
    if name.eq_ignore_ascii_case("profile") {
        return Some(value.to_ascii_lowercase());
    }
    name_in_key(name).filter(|_| value.parse::<u64>().is_ok())
}

/// Spells `notes` for a frame that comes from `source`. Adds to `altered` the names of those that
/// MIFF cannot hold as they are.
pub(crate) fn spell(notes: &Notes, source: &FrameInfo, altered: &mut Vec<String>) -> Annex {
    let Annex { mut lines, mut data } = Annex::default();
    let turn = source.orientation.filter(|&turn| turn > 1 && !source.is_turned);
    if let Some(turn) = turn {
        _ = writeln!(lines, "orientation={}", ORIENTATIONS[usize::from(turn) - 1]);
    }
    // Each program takes the other's profiles for pixels.
    let states_length =
        source.dialect.is_some() && !Dialect::of(&source.fields).is_recent_imagemagick();
    for profile @ Embedded { bytes, .. } in &notes.profiles {
        if states_length {
            _ = writeln!(lines, "profile-{}={}", profile.safe_name(altered), bytes.len());
        } else {
            _ = writeln!(lines, "profile={}", profile.safe_name(altered));
            data.extend((bytes.len() as u32).to_be_bytes());
        }
        data.extend(bytes);
    }
    for Property { name, value, .. } in joined(&NAMES.apply(&notes.properties, altered)) {
        let safe = safe_value(&value);
        _ = writeln!(lines, "{name}={{{safe}}}");
        altered.extend((safe != value).then_some(name));
    }
    Annex { lines, data }
}

fn is_reserved(name: &str) -> bool {
    let key = name.to_ascii_lowercase();
    let is_parameter = COLOR_SPACE_PARAMETERS.contains(&key.as_str());
    (is_of_layout(&key) && !is_parameter)
        || PLACE_AND_TIME.contains(&key.as_str())
        || name_in_key(&key).is_some()
}

/// ImageMagick 7 ends a value at either brace, and GraphicsMagick has no escape for them.
/// ImageMagick takes a last backslash for an escape. Control characters and the start of a header
/// could pass for the end of this one.
fn safe_value(value: &str) -> String {
    let safe = |(at, character): (usize, char)| match character {
        '{' | '}' => STAND_IN,
        '\\' if at + 1 == value.len() => STAND_IN,
        '=' if at >= 2 && starts_with_id(&value.as_bytes()[at - 2..]) => STAND_IN,
        '\t' | '\n' | '\r' => character,
        _ if character.is_ascii_control() => STAND_IN,
        _ => character,
    };
    value.char_indices().map(safe).collect()
}
