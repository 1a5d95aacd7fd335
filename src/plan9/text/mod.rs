//! Faces and cursors as hexadecimal text, as in face(6). Several C declarations are several frames.
//!
//! Words are big-endian with the leftmost pixel highest, and inverted as in an old image.

mod listing;
mod shape;

use super::chan::Chan;
use super::scanner::{Encoding, Scanner};
use crate::codec::{Body, Codec, Frames, MARK_LEN, Next, Pixels, Report};
use crate::input::Input;
use crate::stored::{Buffer, PIXEL_DATA, PixelData, Progress, Raster};
use crate::{Error, Field, Format, Limits, Options, Result, Warning};
use listing::{Listing, Stop};
use shape::Shape;

pub(crate) const CODEC: Codec = Codec {
    format: Format::Plan9Text,
    sniff,
    body: Body::Frames(Frames { read_header, read_trailer, is_marked, share_a_page: false }),
};

/// How far to look for the next declaration and its first words.
const LOOK_AHEAD: usize = 16 << 10;

const FACE: &str =
    "A square picture in which 0 is white; its size and depth follow from its words.";
const CURSOR: &str = "One mask, or the mask to paint white above the mask to paint black.";

/// A face with a title or a slip in its first lines is still a face, and its fault can be located.
fn sniff(bytes: &[u8]) -> bool {
    const MOST_SLIPS: usize = 3;
    let mut scanner = Scanner::at_start(bytes);
    for slips in 0..=MOST_SLIPS {
        let listing = Listing::scan(&mut scanner, 0);
        if listing.is_declared {
            return slips == 0 && is_picture(&listing);
        }
        if is_picture(&listing) {
            return true;
        }
        scanner.skip_line();
    }
    false
}

/// Source code is full of hexadecimal tables, so a whole declaration must have a picture's shape.
fn is_picture(listing: &Listing) -> bool {
    const FEWEST_WORDS: usize = 8;
    let may_be_damaged =
        listing.has_commas && (!listing.is_declared || listing.stop == Stop::OutOfText);
    listing.words.len() >= FEWEST_WORDS && (may_be_damaged || Shape::of(listing).is_some())
}

fn read_header(input: &mut Input, options: &Options, report: &mut Report) -> Result<Pixels> {
    let (start, encoding) = (input.offset(), Encoding::of_file(input)?);
    let most_fields = options.limits.max_fields;
    let scan = |text: &[u8]| Listing::scan(&mut Scanner::new(text, encoding, start), most_fields);
    // Without a semicolon, only more text can tell that a closing brace was the last.
    let text = input.peek_header(&options.limits, |text| scan(text).stop == Stop::Closed)?;
    let (mut listing, scanned) = (scan(text), text.len() as u64);
    if listing.stop == Stop::OutOfText && scanned < input.remaining() {
        return Err(input.unfinished_header(&options.limits));
    }
    options.limits.check_fields(listing.fields.len() as u64, start)?;
    report.info.fields.append(&mut listing.fields);
    report.info.comments = Field::comments(&report.info.fields);
    report.section("header", listing.bytes.start);

    let fault = match listing.stop {
        Stop::Stray(offset) => {
            Error::corrupt(offset, "the text holds something other than a hexadecimal word")
        }
        Stop::Closed | Stop::OutOfText => input.truncated(PIXEL_DATA),
    };
    let Some(shape) = Shape::of(&listing) else {
        let (words, lines) = (listing.words.len(), listing.lines.len());
        let cause =
            format!("{words} words on {lines} lines make neither a square face nor a cursor");
        let is_stray = matches!(listing.stop, Stop::Stray(_));
        return Err(if is_stray { fault } else { Error::corrupt(listing.bytes.start, cause) });
    };
    describe(&listing, shape, report);

    let len = listing.word_len;
    let bytes = listing.words.iter().flat_map(|word| word.to_be_bytes().into_iter().skip(4 - len));
    let bytes: Vec<_> = bytes.collect();
    let fault = (8 * bytes.len() < shape.bits()).then_some(fault);
    if fault.is_none() {
        report.warnings.extend(loose_end(&listing));
    }
    input.seek(listing.bytes.start);
    let chan = Chan::inverted(shape.depth, start);
    Ok(Pixels {
        raster: Raster::of_bits(shape.width as u32, shape.height as u32, shape.depth),
        data: Box::new(Words { bytes, handed_on: 0, fault, end: listing.bytes.end }),
        channels: chan.channels(),
        layout: chan.layout(),
    })
}

fn describe(listing: &Listing, shape: Shape, report: &mut Report) {
    let Shape { width, height, depth, is_guess } = shape;
    (report.info.width, report.info.height) = (width as u32, height as u32);
    let (name, meaning) = if shape.is_cursor() { ("cursor", CURSOR) } else { ("face", FACE) };
    let value = format!("{width} by {height}, {depth}-bit");
    report.info.fields.push(Field::new(name, value, listing.bytes.clone(), meaning));
    if is_guess {
        let cause = "the lines are not rows, so the size is guessed from the number of words";
        report.warnings.push(Warning::new(listing.bytes.start, cause));
    }
}

fn loose_end(listing: &Listing) -> Option<Warning> {
    match listing.stop {
        Stop::Stray(offset) => Some(Warning::new(offset, "the text after the words is ignored")),
        Stop::OutOfText if listing.depth > 0 => {
            Some(Warning::new(listing.bytes.end, "the text ends before its closing brace"))
        }
        _ => None,
    }
}

fn read_trailer(input: &mut Input, _: &Limits, report: &mut Report) -> Result<Next> {
    let (start, encoding) = (input.offset(), Encoding::of_file(input)?);
    let mut scanner = Scanner::new(input.peek(LOOK_AHEAD)?, encoding, start);
    scanner.skip_blanks();
    let (after_blanks, next) = (scanner.offset(), Listing::scan(&mut scanner, 0));
    input.seek(after_blanks);
    report.section("padding", after_blanks);
    Ok(if next.is_declared && is_picture(&next) { Next::Frame } else { Next::Nothing })
}

/// A declaration at the start of a line, with the line break before it.
fn is_marked(bytes: &[u8]) -> bool {
    matches!(bytes, [b'\n' | b'\r', first, ..] if first.is_ascii_alphabetic()) && {
        let listing = Listing::scan(&mut Scanner::at_start(&bytes[..bytes.len().min(MARK_LEN)]), 0);
        listing.is_declared && is_picture(&listing)
    }
}

/// The words, which had to be read to find the shape.
struct Words {
    bytes: Vec<u8>,
    handed_on: usize,
    /// Why there are too few.
    fault: Option<Error>,
    end: u64,
}

impl PixelData for Words {
    fn read(&mut self, _: &mut Input, buffer: &mut Buffer) -> Result<()> {
        self.handed_on += buffer.push(&self.bytes[self.handed_on..]);
        self.fault.clone().filter(|_| !buffer.is_full()).map_or(Ok(()), Err)
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        input.seek(self.end);
        self.fault.clone().map_or(Ok(Progress::Done), Err)
    }

    fn max_expansion(&self) -> u64 {
        // "0," can be a word of four bytes.
        2
    }
}
