//! A frame's header as fields, and typed access to them.

use super::dialect::Dialect;
use super::meaning::meaning;
use super::syntax::{self, HeaderStop, Item};
use crate::input::Input;
use crate::raster::Raster;
use crate::text::{self, quote};
use crate::{Error, Field, Limits, Result};

/// A frame's parsed header. Keys and enumerated values are compared without regard to case.
pub(super) struct MiffHeader<'a> {
    pub(super) fields: &'a [Field],
    pub(super) dialect: Dialect,
    pub(super) start: u64,
    /// Whether every line ends in CRLF.
    pub(super) has_crlf: bool,
}

impl<'a> MiffHeader<'a> {
    /// Reads the header into `fields`. If the header is damaged, `fields` keeps what was parsed.
    pub(super) fn read(
        input: &mut Input,
        limits: &Limits,
        fields: &'a mut Vec<Field>,
    ) -> Result<Self> {
        let start = input.offset();
        let text = input
            .peek_header(limits, |text| syntax::parse(text, false, 0).1 != HeaderStop::OutOfText)?;
        let (items, stop) = syntax::parse(text, true, limits.max_fields);
        limits.check_fields(items.len() as u64, start)?;
        fields.extend(items.into_iter().map(|item| field(item, text, start)));
        let (len, has_crlf) = match stop {
            HeaderStop::End(len) => (len, text::is_all_crlf(&text[..len])),
            HeaderStop::Binary(at) => {
                return Err(Error::corrupt(start + at as u64, "the header runs into binary data"));
            }
            HeaderStop::OutOfText => return Err(input.unfinished_header(limits)),
        };
        input.advance(len - 1);
        // The header ends one byte after its final colon, or two if that byte was a line feed that
        // became CRLF.
        let last_len = if has_crlf && input.peek(2)? == b"\r\n" { 2 } else { 1 };
        input.advance(last_len);

        let dialect = Dialect::of(fields);
        for field in fields.iter_mut() {
            dialect.unescape(&mut field.value);
        }
        let header = Self { fields, dialect, start, has_crlf };
        let id = header.require("id")?;
        if !syntax::is_known_id(id.value.as_bytes()) {
            return Err(invalid(id, "ImageMagick"));
        }
        Ok(header)
    }

    /// Returns the field with this key. If the key repeats, the first field is used, since modern
    /// writers put their own keys ahead of any that they copy from their input. In a historic
    /// header the last field is used, as it was by the readers of that time.
    pub(super) fn get(&self, key: &str) -> Option<&'a Field> {
        let mut matches = self.fields.iter().filter(|field| field.name.eq_ignore_ascii_case(key));
        if self.dialect == Dialect::Historic { matches.next_back() } else { matches.next() }
    }

    pub(super) fn value(&self, key: &str) -> Option<&'a str> {
        self.get(key).map(|field| field.value.as_str())
    }

    pub(super) fn is(&self, key: &str, value: &str) -> bool {
        self.value(key).is_some_and(|stated| stated.eq_ignore_ascii_case(value))
    }

    pub(super) fn number_or(&self, key: &str, default: u64) -> Result<u64> {
        self.get(key).map_or(Ok(default), number)
    }

    /// Whether compressed data is split into chunks, as it is from version 1.0 on.
    pub(super) fn has_chunks(&self) -> bool {
        self.value("version").is_some_and(|version| version.contains(|c| matches!(c, '1'..='9')))
    }

    pub(super) fn size(&self) -> Result<(u32, u32)> {
        let columns = self.require("columns")?;
        let rows = self.require("rows")?;
        Raster::check_size(number(columns)?, number(rows)?, columns.start)
    }

    fn require(&self, key: &str) -> Result<&'a Field> {
        self.get(key)
            .ok_or_else(|| Error::corrupt(self.start, format!("the header has no \"{key}\"")))
    }
}

fn field(item: Item, text: &[u8], offset: u64) -> Field {
    let name = if item.key.is_empty() { "comment".into() } else { text::decode(&text[item.key]) };
    let bytes = offset + item.whole.start as u64..offset + item.whole.end as u64;
    let meaning = meaning(&name);
    Field::new(name, text::decode(&text[item.value]), bytes, meaning)
}

pub(super) fn number(field: &Field) -> Result<u64> {
    field.value.parse().map_err(|_| invalid(field, "a whole number"))
}

/// Returns the error for a field whose value is not what was `expected`.
pub(super) fn invalid(field: &Field, expected: &str) -> Error {
    Error::corrupt(
        field.start,
        format!("{} is {}, not {expected}", quote(&field.name), quote(&field.value)),
    )
}
