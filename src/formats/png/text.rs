//! Text chunks, and the profiles that are stored in them.

use png::Info;

use crate::input::min_len;
use crate::text;

/// The start of ImageMagick's keyword for a profile. The profile's name follows it.
pub(super) const RAW_PROFILE: &str = "Raw profile type ";
pub(super) const XMP: &str = "XML:com.adobe.xmp";

pub(super) struct Text {
    pub(super) keyword: String,
    pub(super) value: String,
    /// Whether an `iTXt` names a language or translates its keyword.
    pub(super) has_language: bool,
}

/// Returns the text of the only chunk in `info`. The length of decompressed text is subtracted from
/// `budget`, and may not exceed it.
pub(super) fn read(mut info: Info, budget: &mut u64) -> Option<Text> {
    // ImageMagick and others put UTF-8 where the standard has Latin-1, so decode the original bytes
    // again.
    let reread =
        |latin1: &str| text::decode(&latin1.chars().map(|byte| byte as u8).collect::<Vec<_>>());
    if let Some(chunk) = info.uncompressed_latin1_text.pop() {
        let keyword = reread(&chunk.keyword);
        return Some(Text { keyword, value: reread(&chunk.text), has_language: false });
    }
    // Empty the budget first, so that it stays used up if decompression fails.
    let remaining = std::mem::take(budget);
    let max_len = min_len(usize::MAX, remaining);
    let text = if let Some(mut chunk) = info.compressed_latin1_text.pop() {
        chunk.decompress_text_with_limit(max_len).ok()?;
        let value = reread(&chunk.get_text().ok()?);
        Text { keyword: reread(&chunk.keyword), value, has_language: false }
    } else {
        let mut chunk = info.utf8_text.pop()?;
        chunk.decompress_text_with_limit(max_len).ok()?;
        let has_language = !(chunk.language_tag.is_empty() && chunk.translated_keyword.is_empty());
        Text { keyword: reread(&chunk.keyword), value: chunk.get_text().ok()?, has_language }
    };
    *budget = remaining.saturating_sub(text.value.len() as u64);
    Some(text)
}

/// Formats a profile as ImageMagick's text: its name, its length, and lines of hexadecimal.
pub(super) fn format_raw_profile(name: &str, bytes: &[u8]) -> String {
    let lines: Vec<String> = bytes.chunks(36).map(text::hex).collect();
    format!("\n{name}\n{:8}\n{}\n", bytes.len(), lines.join("\n"))
}

/// Parses a profile's bytes from ImageMagick's hexadecimal text. This is the inverse of
/// [`format_raw_profile`].
pub(super) fn parse_raw_profile(text: &str) -> Option<Vec<u8>> {
    let mut words = text.strip_prefix('\n')?.split_once('\n')?.1.split_ascii_whitespace();
    let len: usize = words.next()?.parse().ok()?;
    let digits = words.flat_map(str::chars).map(|digit| Some(digit.to_digit(16)? as u8));
    let digits: Vec<u8> = digits.collect::<Option<_>>()?;
    let bytes: Vec<u8> = digits.as_chunks().0.iter().map(|[high, low]| high << 4 | low).collect();
    (bytes.len() == len && len > 0).then_some(bytes)
}
