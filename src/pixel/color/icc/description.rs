//! Reads the name of an ICC profile.

use super::TAG_TABLE;
use crate::text;

/// Returns the text of the `desc` tag. A version 2 profile has one ASCII string. A version 4
/// profile has a list of translations, and the first is used.
pub(crate) fn description(profile: &[u8]) -> Option<String> {
    let entries = profile.get(TAG_TABLE + 4..)?.as_chunks::<12>().0;
    let entry = entries
        .iter()
        .take(number(profile, TAG_TABLE)?)
        .find(|entry| entry.starts_with(b"desc"))?;
    let tag = profile.get(number(entry, 4)?..)?;
    let text = match tag.first_chunk()? {
        b"desc" => text::decode(tag.get(12..)?.get(..number(tag, 8)?)?),
        b"mluc" => {
            let bytes = tag.get(number(tag, 24)?..)?.get(..number(tag, 20)?)?;
            let units = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair));
            char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        }
        _ => return None,
    };
    text.split('\0').next().map(str::trim_ascii).filter(|text| !text.is_empty()).map(Into::into)
}

fn number(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.get(offset..)?.first_chunk()?) as usize)
}
