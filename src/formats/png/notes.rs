//! A PNG's text, profiles and other chunks, as [`Notes`]. They are the same for every frame.

use png::Info;

use super::chunk::{Chunk, SIGNATURE};
use super::color;
use super::preamble::{Preamble, parse_chunk, read_profile};
use super::write::{RAW_PROFILE, XMP};
use crate::formats::notes::{EXIF_PREFIX, Embedded, Notes, Property, without_exif_prefix};
use crate::input::{Input, clamp};
use crate::{Limits, Page, Result, text};

/// Each costs a call of the `png` crate.
const MOST_CHUNKS: usize = 10_000;

/// What is damaged or too long is listed among the others, and is no error.
pub(crate) fn read(input: &mut Input, limits: &Limits, animates: bool) -> Result<Notes> {
    let preamble = Preamble::read(input, limits)?;
    let mut reader = Reader { notes: Notes::default(), room: limits.max_header_bytes };
    let (mut count, mut frames) = (0, 0);
    input.seek(SIGNATURE.len() as u64);
    loop {
        let chunk = match Chunk::peek(input) {
            Ok(chunk) if chunk.kind != *b"IEND" => chunk,
            Err(error) if !error.is_damage() => return Err(error),
            _ => break,
        };
        let is_early = chunk.start < preamble.end;
        let is_taken = match &chunk.kind {
            b"IHDR" | b"PLTE" => is_early,
            b"tRNS" => is_early && preamble.warning.is_none(),
            b"acTL" => is_early && preamble.animation.is_some(),
            b"pHYs" => is_early && preamble.resolution.is_some(),
            b"IDAT" if animates && preamble.animation.is_some() && !preamble.is_still_a_frame => {
                reader.note_other("the still picture that stands in for the animation".into());
                true
            }
            b"IDAT" => true,
            b"fcTL" | b"fdAT" => {
                frames += u64::from(chunk.kind == *b"fcTL");
                preamble.animation.is_some_and(|animation| frames <= animation.num_frames.into())
            }
            b"iCCP" if preamble.profile.is_some_and(|first| first.start == chunk.start) => {
                let profile = read_profile(chunk, input, limits)?;
                profile.map(|bytes| reader.add_profile("icc", bytes)).is_some()
            }
            _ if count == MOST_CHUNKS || chunk.len > reader.room => false,
            _ => {
                (count, reader.room) = (count + 1, reader.room - chunk.len);
                chunk.read_if_sound(input)?.and_then(|data| reader.include(chunk, data)).is_some()
            }
        };
        if !is_taken {
            reader.note_other(format!("a {} chunk", text::quote(&text::decode(&chunk.kind))));
        }
        input.seek(chunk.end());
    }
    Ok(reader.notes)
}

struct Reader {
    notes: Notes,
    /// How many more bytes may be held.
    room: u64,
}

impl Reader {
    /// None for a chunk that is unknown or makes no sense.
    fn include(&mut self, chunk: Chunk, data: &[u8]) -> Option<()> {
        let signed = |at: usize| data.as_chunks().0.get(at).copied().map(i32::from_be_bytes);
        match (&chunk.kind, data) {
            (b"tEXt" | b"zTXt" | b"iTXt", _) => {
                let (name, value) = self.text_of(parse_chunk(chunk.kind, data, 0)?)?;
                self.add_text(name, value);
            }
            (b"eXIf", _) => self.add_profile("exif", [EXIF_PREFIX, data].concat()),
            // Its last byte is 0 for pixels.
            (b"oFFs", [_, _, _, _, _, _, _, _, 0]) => {
                let page = self.notes.page.get_or_insert_default();
                (page.x, page.y) = (signed(0)?, signed(1)?);
            }
            // ImageMagick's own chunk for a page.
            (b"caNv", _) => {
                let [width, height] = [signed(0)?, signed(1)?].map(i32::cast_unsigned);
                self.notes.page = Some(Page { width, height, x: signed(2)?, y: signed(3)? });
            }
            (b"sRGB" | b"gAMA" | b"cHRM", _) => {
                self.notes
                    .properties
                    .extend(color::properties(&parse_chunk(chunk.kind, data, 0)?)?);
            }
            (b"tIME", &[high, low, month, day, hour, minute, second]) => {
                let year = u16::from_be_bytes([high, low]);
                let time =
                    format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z");
                self.notes.properties.push(Property::new("png:tIME", time));
            }
            // What it means depends on the layout, so its bytes are kept.
            (b"bKGD", _) if data.len() <= 6 => {
                self.notes.properties.push(Property::new("png:bKGD", text::hex(data)));
            }
            _ => return None,
        }
        Some(())
    }

    fn text_of(&mut self, mut info: Info) -> Option<(String, String)> {
        // ImageMagick and others put UTF-8 where the standard has Latin-1.
        let reread =
            |latin1: &str| text::decode(&latin1.chars().map(|byte| byte as u8).collect::<Vec<_>>());
        let most = clamp(usize::MAX, self.room);
        // Text that proves too long has cost as much as all that there was room for.
        let room = std::mem::take(&mut self.room);
        let (name, value) = if let Some(mut chunk) = info.compressed_latin1_text.pop() {
            chunk.decompress_text_with_limit(most).ok()?;
            (reread(&chunk.keyword), reread(&chunk.get_text().ok()?))
        } else if let Some(mut chunk) = info.utf8_text.pop() {
            chunk.decompress_text_with_limit(most).ok()?;
            if !(chunk.language_tag.is_empty() && chunk.translated_keyword.is_empty()) {
                self.note_other("the language of a text".into());
            }
            (reread(&chunk.keyword), chunk.get_text().ok()?)
        } else {
            self.room = room;
            let chunk = info.uncompressed_latin1_text.pop()?;
            return Some((reread(&chunk.keyword), reread(&chunk.text)));
        };
        self.room = room.saturating_sub(value.len() as u64);
        Some((name, value))
    }

    fn add_text(&mut self, name: String, value: String) {
        match name.strip_prefix(RAW_PROFILE).zip(raw_profile(&value)) {
            Some((name, bytes)) => self.add_profile(&name.to_ascii_lowercase(), bytes),
            None if name == XMP => self.add_profile("xmp", value.into()),
            None => {
                // Text that is stored in two ways is listed once.
                let property = Property::new(name, value);
                if self.notes.properties.last() != Some(&property) {
                    self.notes.properties.push(property);
                }
            }
        }
    }

    /// One that is stored in two ways is listed once.
    fn add_profile(&mut self, name: &str, bytes: Vec<u8>) {
        let bare = without_exif_prefix(&bytes);
        let is_same =
            |other: &Embedded| other.name == name && without_exif_prefix(&other.bytes) == bare;
        if !self.notes.profiles.iter().any(is_same) {
            self.notes.profiles.push(Embedded { name: name.into(), bytes });
        }
    }

    fn note_other(&mut self, what: String) {
        const MOST: usize = 100;
        if self.notes.others.len() < MOST && !self.notes.others.contains(&what) {
            self.notes.others.push(what);
        }
    }
}

/// ImageMagick's way to hold any profile: its name, its length, and lines of hexadecimal.
fn raw_profile(text: &str) -> Option<Vec<u8>> {
    let mut words = text.strip_prefix('\n')?.split_once('\n')?.1.split_ascii_whitespace();
    let len: usize = words.next()?.parse().ok()?;
    let digits = words.flat_map(str::chars).map(|digit| Some(digit.to_digit(16)? as u8));
    let digits: Vec<u8> = digits.collect::<Option<_>>()?;
    let bytes: Vec<u8> = digits.as_chunks().0.iter().map(|[high, low]| high << 4 | low).collect();
    (bytes.len() == len).then_some(bytes)
}
