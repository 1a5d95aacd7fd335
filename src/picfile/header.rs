//! The header: lines of `name=value`, then an empty line.

use super::chan::Chan;
use super::meaning::meaning;
use crate::codec::Report;
use crate::input::Input;
use crate::stored::Raster;
use crate::text::{self, quote};
use crate::{Error, Field, Limits, Result};

pub(super) const MAGIC: &[u8] = b"TYPE=";

/// Far more than any program wrote, and few enough for a band to stay small.
const MAX_PIXEL_LEN: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Dump,
    Runcode,
    Pico,
    Bitmap,
}

impl Encoding {
    fn named(name: &[u8]) -> Option<Self> {
        match name {
            b"dump" => Some(Self::Dump),
            b"runcode" => Some(Self::Runcode),
            b"pico" => Some(Self::Pico),
            b"bitmap" => Some(Self::Bitmap),
            _ => None,
        }
    }
}

pub(super) struct Header {
    pub(super) encoding: Encoding,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) chan: Chan,
    pub(super) has_colormap: bool,
}

/// Configuration files start with `TYPE=` too, so an unfamiliar type needs a window to count.
pub(super) fn sniff(bytes: &[u8]) -> bool {
    let Some(rest) = bytes.strip_prefix(MAGIC) else { return false };
    let mut lines = rest.split(|&byte| byte == b'\n').take_while(|line| !line.is_empty());
    lines.next().and_then(Encoding::named).is_some()
        || lines.any(|line| line.starts_with(b"WINDOW="))
}

impl Header {
    pub(super) fn read(input: &mut Input, limits: &Limits, report: &mut Report) -> Result<Self> {
        let start = input.offset();
        read_fields(input, limits, &mut report.info.fields)?;
        report.section("header", input.offset());

        // Where a name repeats, the first counts.
        let find = |name: &str| report.info.fields.iter().find(|field| field.name == name);
        let require = |name| {
            find(name).ok_or_else(|| Error::corrupt(start, format!("the header has no {name}")))
        };

        let kind = require("TYPE")?;
        let encoding = Encoding::named(kind.value.as_bytes()).ok_or_else(|| {
            Error::unsupported(kind.start, &format!("the picfile type {}", quote(&kind.value)))
        })?;
        let (width, height) = size(require("WINDOW")?)?;
        (report.info.width, report.info.height) = (width, height);

        let pixel_len = pixel_len(encoding, find("NCHAN"), find("CHAN"))?;
        let chan = Chan::new(find("CHAN"), pixel_len, start);
        Ok(Self { encoding, width, height, chan, has_colormap: find("CMAP").is_some() })
    }
}

fn read_fields(input: &mut Input, limits: &Limits, fields: &mut Vec<Field>) -> Result<()> {
    let mut start = input.offset();
    let text = input.peek_header(limits, |text| text.windows(2).any(|pair| pair == b"\n\n"))?;
    for line in
        text.split_inclusive(|&byte| byte == b'\n').map_while(|line| line.strip_suffix(b"\n"))
    {
        let end = start + line.len() as u64;
        if line.is_empty() {
            input.seek(end + 1);
            return Ok(());
        }
        let Some(equals) = line.iter().position(|&byte| byte == b'=') else {
            return Err(Error::corrupt(start, "a header line has no \"=\""));
        };
        let (name, value) = (text::decode(&line[..equals]), text::decode(&line[equals + 1..]));
        fields.push(Field { meaning: meaning(&name).map(Into::into), name, value, start, end });
        start = end + 1;
    }
    Err(input.unfinished_header(limits))
}

/// Corners may come in either order, which does not mirror the picture.
fn size(window: &Field) -> Result<(u32, u32)> {
    let mut numbers = integers(&window.value);
    let [Some(left), Some(top), Some(right), Some(bottom)] = [(); 4].map(|()| numbers.next())
    else {
        let cause = format!("WINDOW is {}, not four integers", quote(&window.value));
        return Err(Error::corrupt(window.start, cause));
    };
    Raster::check_size(left.abs_diff(right), top.abs_diff(bottom), window.start)
}

fn pixel_len(encoding: Encoding, nchan: Option<&Field>, chan: Option<&Field>) -> Result<usize> {
    let (len, offset) = match (nchan, chan) {
        (Some(nchan), _) => {
            let len = integers(&nchan.value).next().and_then(|len| u64::try_from(len).ok());
            let is_possible = |&len: &u64| len == 1 || (len > 1 && encoding != Encoding::Bitmap);
            let impossible =
                || format!("NCHAN is {}, which this TYPE cannot have", quote(&nchan.value));
            (
                len.filter(is_possible).ok_or_else(|| Error::corrupt(nchan.start, impossible()))?,
                nchan.start,
            )
        }
        (None, Some(chan)) if encoding != Encoding::Bitmap => {
            (chan.value.chars().count().max(1) as u64, chan.start)
        }
        _ => return Ok(1),
    };
    let too_long =
        || Error::unsupported(offset, &format!("a pixel of more than {MAX_PIXEL_LEN} bytes"));
    usize::try_from(len).ok().filter(|&len| len <= MAX_PIXEL_LEN).ok_or_else(too_long)
}

/// The decimal integers that `text` starts with, found as `atoi` would find them.
fn integers(mut text: &str) -> impl Iterator<Item = i64> {
    std::iter::from_fn(move || {
        text = text.trim_start_matches([' ', '\t']);
        let sign = usize::from(text.starts_with(['+', '-']));
        let digits = text[sign..].bytes().take_while(u8::is_ascii_digit).count();
        let (number, rest) = text.split_at(sign + digits);
        text = rest;
        number.parse().ok()
    })
}
