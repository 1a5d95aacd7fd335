//! The header: lines of `name=value`, then an empty line.

use super::chan::ChanAttribute;
use super::meaning::meaning;
use crate::formats::codec::{MAX_RESYNC_MARK_LEN, Report};
use crate::input::Input;
use crate::raster::Raster;
use crate::text::{self, quote};
use crate::{Error, Field, Limits, Origin, Resolution, Result, SectionKind, Unit};

pub(super) const MAGIC: &[u8] = b"TYPE=";

/// The maximum bytes per pixel. This is far more than any program wrote, yet it keeps a band (the
/// pixels that are decoded at once) small.
const MAX_PIXEL_LEN: usize = 4096;

/// The value of the `TYPE` attribute.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PixelEncoding {
    Dump,
    Runcode,
    Pico,
    Ccir601,
    Bilevel(Bilevel),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bilevel {
    Bitmap,
    Binary,
    Rle,
    Fax(FaxCoding),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FaxCoding {
    Group3,
    /// A tag bit says whether each row is coded in one dimension or two.
    Group3Mixed,
    Group4,
}

impl PixelEncoding {
    fn named(name: &[u8]) -> Option<Self> {
        Some(match name {
            b"dump" => Self::Dump,
            b"runcode" => Self::Runcode,
            b"pico" => Self::Pico,
            b"ccir601" => Self::Ccir601,
            b"bitmap" => Self::Bilevel(Bilevel::Bitmap),
            b"binary" => Self::Bilevel(Bilevel::Binary),
            b"rle" => Self::Bilevel(Bilevel::Rle),
            b"ccitt-g31" => Self::Bilevel(Bilevel::Fax(FaxCoding::Group3)),
            b"ccitt-g32" => Self::Bilevel(Bilevel::Fax(FaxCoding::Group3Mixed)),
            b"ccitt-g4" => Self::Bilevel(Bilevel::Fax(FaxCoding::Group4)),
            _ => return None,
        })
    }

    fn compression(self) -> Option<&'static str> {
        match self {
            Self::Runcode | Self::Bilevel(Bilevel::Rle) => Some("RLE"),
            Self::Bilevel(Bilevel::Fax(FaxCoding::Group3)) => Some("CCITT Group 3"),
            Self::Bilevel(Bilevel::Fax(FaxCoding::Group3Mixed)) => Some("CCITT Group 3 2-D"),
            Self::Bilevel(Bilevel::Fax(FaxCoding::Group4)) => Some("CCITT Group 4"),
            _ => None,
        }
    }
}

pub(super) struct PicfileHeader {
    pub(super) encoding: PixelEncoding,
    pub(super) width: u32,
    pub(super) height: u32,
    /// The x coordinate of the first column.
    pub(super) left: i64,
    /// Whether this is a fax whose `WINDOW` runs from y = 0 to -1, and so gives no height. The fax
    /// receiver wrote its header before the page arrived.
    pub(super) is_height_unknown: bool,
    pub(super) is_received_fax: bool,
    pub(super) chan: ChanAttribute,
    pub(super) has_colormap: bool,
}

/// Whether `bytes` starts with a picfile header. Configuration files start with `TYPE=` too, so an
/// unknown type is accepted only with a `WINDOW` line.
pub(super) fn sniff(bytes: &[u8]) -> bool {
    let Some(rest) = bytes.strip_prefix(MAGIC) else { return false };
    let mut lines = rest.split(|&byte| byte == b'\n').take_while(|line| !line.is_empty());
    lines.next().and_then(PixelEncoding::named).is_some()
        || lines.any(|line| line.starts_with(b"WINDOW="))
}

pub(super) fn has_resync_mark(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) && sniff(&bytes[..bytes.len().min(MAX_RESYNC_MARK_LEN)])
}

impl PicfileHeader {
    pub(super) fn read(input: &mut Input, limits: &Limits, report: &mut Report) -> Result<Self> {
        let start = input.offset();
        read_fields(input, limits, &mut report.info.fields)?;
        report.add_section(SectionKind::Header, input.offset());

        // If an attribute's name repeats, the first attribute is used.
        let find = |name: &str| report.info.fields.iter().find(|field| field.name == name);
        let require = |name| {
            find(name).ok_or_else(|| Error::corrupt(start, format!("the header has no {name}")))
        };

        let kind = require("TYPE")?;
        let encoding = PixelEncoding::named(kind.value.as_bytes()).ok_or_else(|| {
            Error::unsupported(kind.start, &format!("the picfile type {}", quote(&kind.value)))
        })?;
        let window = require("WINDOW")?;
        let [x0, y0, x1, y1] = corners(window)?;
        let (width, height) = Raster::check_size(x0.abs_diff(x1), y0.abs_diff(y1), window.start)?;
        let is_height_unknown =
            matches!(encoding, PixelEncoding::Bilevel(Bilevel::Fax(_))) && (y0, y1) == (0, -1);
        report.info.width = width;
        report.info.height = height;
        let left = x0.min(x1);
        let top = if is_height_unknown { 0 } else { y0.min(y1) };
        report.info.origin =
            left.try_into().ok().zip(top.try_into().ok()).map(|(x, y)| Origin { x, y });
        report.info.compression = encoding.compression().map(Into::into);
        report.info.resolution = resolution(find("RES"), find("FDCS"));

        let pixel_len = pixel_len(encoding, find("NCHAN"), find("CHAN"))?;
        Ok(Self {
            encoding,
            width,
            height,
            left,
            is_height_unknown,
            is_received_fax: is_height_unknown || find("FDCS").is_some(),
            chan: ChanAttribute::new(find("CHAN"), pixel_len, start),
            has_colormap: find("CMAP").is_some(),
        })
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
        if line == b"\r" {
            return Err(Error::converted_to_crlf(start));
        }
        let Some(equals) = line.iter().position(|&byte| byte == b'=') else {
            return Err(Error::corrupt(start, "a header line has no \"=\""));
        };
        let name = text::decode(&line[..equals]);
        let value = text::decode(&line[equals + 1..]);
        limits.check_fields(fields.len() as u64 + 1, start)?;
        let meaning = meaning(&name);
        fields.push(Field::new(name, value, start..end, meaning));
        start = end + 1;
    }
    Err(input.unfinished_header(limits))
}

/// Parses `WINDOW`. Its two corners may come in either order, which does not mirror the picture.
fn corners(window: &Field) -> Result<[i64; 4]> {
    let mut numbers = integers(&window.value);
    let [Some(x0), Some(y0), Some(x1), Some(y1)] = [(); 4].map(|()| numbers.next()) else {
        let cause = format!("WINDOW is {}, not four integers", quote(&window.value));
        return Err(Error::corrupt(window.start, cause));
    };
    Ok([x0, y0, x1, y1])
}

/// Returns the resolution from `RES`, or else from the fax settings in `FDCS`. A fax has 204 pixels
/// per inch across. The first number in `FDCS` selects normal or fine vertical resolution.
fn resolution(stated: Option<&Field>, fax_settings: Option<&Field>) -> Option<Resolution> {
    let unit = Some(Unit::Inch);
    stated.and_then(|field| Resolution::parse(&field.value, unit)).or_else(|| {
        let y = match integers(&fax_settings?.value).next()? {
            0 => 98.0,
            1 => 196.0,
            _ => return None,
        };
        Some(Resolution { x: 204.0, y, unit })
    })
}

/// Returns the bytes per pixel. `NCHAN` takes precedence over the length of `CHAN`.
fn pixel_len(
    encoding: PixelEncoding,
    nchan: Option<&Field>,
    chan: Option<&Field>,
) -> Result<usize> {
    let is_bilevel = matches!(encoding, PixelEncoding::Bilevel(_));
    let (len, offset) = match (nchan, chan) {
        (Some(nchan), _) => {
            let len = integers(&nchan.value).next().and_then(|len| u64::try_from(len).ok());
            let is_possible = |&len: &u64| len == 1 || (len > 1 && !is_bilevel);
            let impossible =
                || format!("NCHAN is {}, which this TYPE cannot have", quote(&nchan.value));
            (
                len.filter(is_possible).ok_or_else(|| Error::corrupt(nchan.start, impossible()))?,
                nchan.start,
            )
        }
        (None, Some(chan)) if !is_bilevel => (chan.value.chars().count().max(1) as u64, chan.start),
        _ => return Ok(1),
    };
    let too_long =
        || Error::unsupported(offset, &format!("a pixel of more than {MAX_PIXEL_LEN} bytes"));
    usize::try_from(len).ok().filter(|&len| len <= MAX_PIXEL_LEN).ok_or_else(too_long)
}

/// Returns the decimal integers that `text` starts with, parsed as `atoi` would parse them.
fn integers(mut text: &str) -> impl Iterator<Item = i64> {
    std::iter::from_fn(move || {
        text = text.trim_start_matches([' ', '\t']);
        let sign = usize::from(text.starts_with(['+', '-']));
        let digits = text.bytes().skip(sign).take_while(u8::is_ascii_digit).count();
        let (number, rest) = text.split_at(sign + digits);
        text = rest;
        number.parse().ok()
    })
}
