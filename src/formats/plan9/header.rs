//! The image header: an optional `compressed` line, the channels and the rectangle.

use super::chan::ChanDescriptor;
use super::column;
use crate::formats::codec::Report;
use crate::input::Input;
use crate::raster::Raster;
use crate::text::{self, may_start_with};
use crate::{Error, Field, FrameInfo, Origin, Result, SectionKind};

pub(super) const COMPRESSED: &[u8] = b"compressed\n";
const COMPRESSED_CRLF: &[u8] = b"compressed\r\n";
const COLUMNS: usize = 5;
pub(super) const MAX_LEN: usize = COMPRESSED.len() + COLUMNS * column::LEN;

const PART: &str = "the header";
const CHAN: &str = "chan";
const LDEPTH: &str = "ldepth";
const COMPRESSED_MEANING: &str = "The rows are packed in blocks of LZ77 codes.";
const CHAN_MEANING: &str = "Each channel and its bits, from the pixel's highest bits to its lowest: \
    r, g and b colour, k grey, m colormap index, a alpha, x padding.";
const LDEPTH_MEANING: &str =
    "The base-2 logarithm of the bits per pixel; in this old form of header, 0 is white.";
const CORNERS: [(&str, &str); 4] = [
    ("min.x", "The x coordinate of the leftmost column."),
    ("min.y", "The y coordinate of the top row."),
    ("max.x", "The x coordinate just past the rightmost column."),
    ("max.y", "The y coordinate just past the bottom row."),
];

pub(super) struct Plan9Header {
    pub(super) compressed: bool,
    pub(super) chan: ChanDescriptor,
    pub(super) raster: Raster,
    /// The y coordinate of the first row.
    pub(super) top: i32,
}

/// Whether `bytes` starts with a header, or could be a truncated one.
pub(super) fn may_start(bytes: &[u8]) -> bool {
    match bytes.strip_prefix(COMPRESSED).or(bytes.strip_prefix(COMPRESSED_CRLF)) {
        Some(rest) => rest.first().is_none_or(|&byte| byte == b' ') || may_start_columns(rest),
        None => may_start_with(bytes, COMPRESSED) || may_start_columns(bytes),
    }
}

fn may_start_columns(bytes: &[u8]) -> bool {
    let mut columns = bytes.chunks(column::LEN).take(COLUMNS);
    columns.next().is_some_and(may_be_chan) && columns.all(column::may_be_number)
}

/// Whether `column` may be a channel descriptor or an ldepth (log2 of the bits per pixel). Plan 9's
/// libraries require a space at the end of this column, and read an ldepth only from its eleventh
/// byte. Applying those rules here also rejects Plan 9's colormap and keyboard map files, which are
/// columns of numbers too.
fn may_be_chan(column: &[u8]) -> bool {
    const LDEPTH_AT: usize = column::LEN - 2;
    let is_pair =
        |pair: &[u8]| pair[0].is_ascii_lowercase() && pair[1..].iter().all(u8::is_ascii_digit);
    let has_space = match column.get(column::LEN - 1) {
        Some(&last) => last == b' ',
        // A truncated column is too little evidence of a header, unless it starts with a space.
        None => column.starts_with(b" "),
    };
    has_space
        && match column::word(column) {
            None | Some([]) => false,
            Some([digit]) if digit.is_ascii_digit() => column.get(LDEPTH_AT) == Some(digit),
            Some([_]) => column[0] == b' ',
            Some(word) => word.chunks(2).all(is_pair),
        }
}

/// Whether a file that starts like an old header is only text, such as the acme editor's list of
/// its windows. In such a file, the five numbers describe no image, and nothing but text follows
/// them.
pub(super) fn is_table_of_numbers(bytes: &[u8]) -> bool {
    const MAX_LDEPTH: i64 = 3;
    let columns = bytes.chunks(column::LEN).take(COLUMNS);
    let numbers: Vec<i64> = columns.map_while(column::number).collect();
    let [ldepth, left, top, right, bottom] = numbers[..] else { return false };
    let is_image = ldepth <= MAX_LDEPTH && left < right && top < bottom;
    !is_image && text::is_plain_so_far(bytes)
}

/// Whether `bytes` starts with a complete header. A header does not count if a compressed block
/// follows it but it lacks the `compressed` line. Such a header belongs to a compressed image that
/// has lost that line.
pub(super) fn has_resync_mark(bytes: &[u8]) -> bool {
    let compressed = bytes.strip_prefix(COMPRESSED);
    let Some((columns, data)) = compressed.unwrap_or(bytes).split_at_checked(COLUMNS * column::LEN)
    else {
        return false;
    };
    column::are_aligned(columns)
        && may_start_columns(columns)
        && (compressed.is_some() || !starts_block(data))
}

/// Whether `bytes` starts with the two numeric columns of a compressed block's header.
pub(super) fn starts_block(bytes: &[u8]) -> bool {
    bytes.get(..2 * column::LEN).is_some_and(|header| {
        column::are_aligned(header) && header.chunks(column::LEN).all(column::may_be_number)
    })
}

impl Plan9Header {
    pub(super) fn read(input: &mut Input, report: &mut Report) -> Result<Self> {
        let start = input.offset();
        if input.peek(COMPRESSED_CRLF.len())? == COMPRESSED_CRLF {
            return Err(Error::converted_to_crlf(start + COMPRESSED.len() as u64 - 1));
        }
        let compressed = input.peek(COMPRESSED.len())? == COMPRESSED;
        if compressed {
            input.advance(COMPRESSED.len());
            report.info.compression = Some("LZ77".into());
            let bytes = start..input.offset();
            report.info.fields.push(Field::new(
                "compressed",
                "yes".into(),
                bytes,
                COMPRESSED_MEANING,
            ));
        }

        let chan_start = input.offset();
        let word = text::decode(input.take(column::LEN as u64, PART)?.trim_ascii());
        let chan = ChanDescriptor::parse(&word, chan_start);
        let is_old = word.len() == 1;
        let (name, meaning) = if is_old { (LDEPTH, LDEPTH_MEANING) } else { (CHAN, CHAN_MEANING) };
        report.info.dialect = is_old.then_some("old header".into());
        report.info.fields.push(Field::new(name, word, chan_start..input.offset(), meaning));

        let rectangle_start = input.offset();
        let mut corners = [0; 4];
        for (corner, label) in corners.iter_mut().zip(CORNERS) {
            *corner = column::read_number_field(input, report, PART, label)?;
        }
        report.add_section(SectionKind::Header, input.offset());

        let [left, top, right, bottom] = corners;
        if right < left || bottom < top {
            return Err(Error::corrupt(
                rectangle_start,
                "the rectangle has a negative width or height",
            ));
        }
        let (width, height) = Raster::check_size(
            right.abs_diff(left).into(),
            bottom.abs_diff(top).into(),
            rectangle_start,
        )?;
        report.info.width = width;
        report.info.height = height;
        report.info.origin = Some(Origin { x: left, y: top });

        let chan = chan?;
        let raster = raster(corners, chan.depth());
        Ok(Self { compressed, chan, raster, top })
    }
}

/// Returns the channel descriptor or the ldepth from a parsed header's fields.
pub(super) fn descriptor_of(info: &FrameInfo) -> Option<&str> {
    let field = info.fields.iter().find(|field| [CHAN, LDEPTH].contains(&field.name.as_str()))?;
    Some(&field.value)
}

/// Whether a parsed header is an old 8-bit one, whose colours the `first_edition` option changes.
pub(super) fn may_be_first_edition(info: &FrameInfo) -> bool {
    let chan = descriptor_of(info).and_then(|descriptor| ChanDescriptor::parse(descriptor, 0).ok());
    chan.is_some_and(|chan| chan.is_old_index())
}

pub(super) fn raster([left, top, right, bottom]: [i32; 4], bits_per_pixel: usize) -> Raster {
    let width = right.abs_diff(left);
    let height = bottom.abs_diff(top);
    let depth = bits_per_pixel as u32;
    let lead = (i64::from(left) * i64::from(depth)).rem_euclid(8).unsigned_abs() as u32 / depth;
    Raster { width, height, bits_per_pixel, stride: stride(left, right, depth), lead }
}

/// Returns the number of bytes in a row. Byte boundaries are aligned to x = 0, not to the left
/// edge.
fn stride(left: i32, right: i32, depth: u32) -> u64 {
    let [first_bit, end_bit] = [left, right].map(|x| i64::from(x) * i64::from(depth));
    let bytes = (end_bit + 7).div_euclid(8).abs_diff(first_bit.div_euclid(8));
    // Not in the manual: libdraw rounds a right edge that is left of zero the wrong way, and so
    // reads and writes one more byte in every row.
    let has_extra_byte = end_bit <= -8 && end_bit.rem_euclid(8) != 1;
    bytes + u64::from(has_extra_byte)
}
