//! Converts the `sRGB`, `tIME` and `bKGD` chunks to and from the properties that represent them in
//! an inventory.

use png::ColorType;

use super::preamble::Preamble;

pub(super) const INTENT: &str = "rendering-intent";
pub(super) const TIME: &str = "png:tIME";
pub(super) const BACKGROUND: &str = "png:bKGD";

/// MIFF's names for the rendering intents, in the order of their numbers in `sRGB`.
pub(super) const INTENTS: [&str; 4] = ["Perceptual", "Relative", "Saturation", "Absolute"];

pub(super) fn intent_number(name: &str) -> Option<u8> {
    INTENTS.iter().position(|known| known.eq_ignore_ascii_case(name)).map(|number| number as u8)
}

/// Formats the data of `tIME` as ISO 8601.
pub(super) fn format_time(data: &[u8]) -> Option<String> {
    let &[high, low, month, day, hour, minute, second] = data else { return None };
    let year = u16::from_be_bytes([high, low]);
    Some(format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z"))
}

/// Parses an ISO 8601 time into the data of `tIME`. This is the inverse of [`format_time`].
pub(super) fn parse_time(text: &str) -> Option<Vec<u8>> {
    let mut parts = text.strip_suffix('Z')?.split(['-', 'T', ':']);
    let year: u16 = parts.next()?.parse().ok()?;
    let mut data = year.to_be_bytes().to_vec();
    for part in parts {
        data.push(part.parse().ok()?);
    }
    Some(data)
}

/// Formats the data of `bKGD` as `#rrrrggggbbbb`. The data's meaning depends on the PNG's colour
/// type and depth.
pub(super) fn format_background(data: &[u8], preamble: &Preamble) -> Option<String> {
    let max_level = u16::MAX >> (16 - preamble.depth as u8);
    let widen = |&bytes: &[u8; 2]| {
        let level = u16::from_be_bytes(bytes);
        (level <= max_level).then(|| level * (u16::MAX / max_level))
    };
    let [red, green, blue] = match data.as_chunks() {
        ([], &[index]) if preamble.color_type == ColorType::Indexed => {
            let [rgb @ .., _] = *preamble.palette.get(usize::from(index))?;
            rgb.map(|level| u16::from(level) * 257)
        }
        _ if preamble.color_type == ColorType::Indexed => return None,
        ([gray], []) if preamble.is_gray() => [widen(gray)?; 3],
        ([red, green, blue], []) if !preamble.is_gray() => {
            [widen(red)?, widen(green)?, widen(blue)?]
        }
        _ => return None,
    };
    Some(format!("#{red:04x}{green:04x}{blue:04x}"))
}

/// Parses `#rrrrggggbbbb` into 16-bit red, green and blue.
pub(super) fn parse_background(text: &str) -> Option<[u16; 3]> {
    let levels = u64::from_str_radix(text.strip_prefix('#')?, 16).ok()?;
    Some([32, 16, 0].map(|shift| (levels >> shift) as u16))
}
