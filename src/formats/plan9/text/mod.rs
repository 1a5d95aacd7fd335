//! Faces (small portraits of users), icons and cursors as hexadecimal text, as in
//! [face(6)](http://man.aiju.de/6/face) and bitfile(9.5). Each C declaration is one frame.
//!
//! Words are big-endian with the leftmost pixel in the highest bits. Pixels are inverted, as in a
//! Plan 9 image with an old header, so 0 is white. Pictures are opaque, as Plan 9's `tweak` shows
//! them.

mod listing;
mod search;
mod shape;

use std::cell::Cell;

use super::chan::ChanDescriptor;
use super::scanner::{TextEncoding, TextScanner};
use crate::formats::codec::{Body, Codec, Frames, MAX_SNIFF_LEN, Next, OpenFrame, Report};
use crate::input::Input;
use crate::progress::Progress;
use crate::raster::{Buffer, PIXEL_DATA, PixelData, Raster};
use crate::{Error, Field, Format, Limits, Options, Result, SectionKind, Warning};
use listing::{Listing, ListingStop};
use search::SearchResult;
use shape::PictureShape;

pub(crate) const CODEC: Codec = Codec {
    format: Format::Plan9Text,
    sniff: |bytes| search::first_picture(&TextScanner::at_start(bytes)).start.is_some(),
    body: Body::Frames(Frames {
        read_header,
        read_trailer,
        // No resync mark is needed. A declaration that counts as a frame can only be damaged by
        // truncation, so no frame ever follows a damaged one.
        has_resync_mark: |_| false,
        share_a_page: false,
    }),
};

/// The approximate number of bytes of source code that one call of `read_trailer` searches.
const SEARCH_STEP: u64 = 24 << 10;

const FACE: &str =
    "A square picture in which 0 is white; its size and depth follow from its words.";
const ICON: &str = "A picture in which 0 is white, with one bit for each pixel.";
const CURSOR: &str = "One mask, or the mask to paint white above the mask to paint black.";

fn read_header(input: &mut Input, options: &Options, report: &mut Report) -> Result<OpenFrame> {
    input.wait_for_end()?;
    if input.offset() == 0 {
        let text = TextScanner::at_start(input.peek(MAX_SNIFF_LEN)?);
        let after_bom = text.offset();
        let found = search::first_picture(&text);
        if found.start > Some(after_bom) {
            skip_code(&found, false, input, report);
        }
    }
    let start = input.offset();
    let encoding = TextEncoding::of_file(input)?;
    let max_fields = options.limits.max_fields;
    let scan =
        |text: &[u8]| Listing::scan(&mut TextScanner::new(text, encoding, start), max_fields);
    let text = input
        .peek_header(&options.limits, |text| scan(text).stop.is_final(start + text.len() as u64))?;
    let mut listing = scan(text);
    let scanned = text.len() as u64;
    if listing.stop.is_out_of_text() && scanned < input.remaining() {
        return Err(input.unfinished_header(&options.limits));
    }
    options.limits.check_fields(listing.fields.len() as u64, start)?;
    report.info.fields.append(&mut listing.fields);
    report.info.comments = Field::comments(&report.info.fields);
    report.add_section(SectionKind::Header, listing.bytes.start);

    let error = match listing.stop {
        ListingStop::Stray(offset) => {
            Error::corrupt(offset, "the text holds something other than a hexadecimal word")
        }
        _ => input.truncated(PIXEL_DATA),
    };
    let Some(shape) = PictureShape::of(&listing) else {
        let words = listing.words.len();
        let lines = listing.lines.len();
        let cause = format!("{words} words on {lines} lines make no face, icon or cursor");
        let is_stopped = matches!(listing.stop, ListingStop::Stray(_)) || listing.depth > 0;
        return Err(if is_stopped { error } else { Error::corrupt(listing.bytes.start, cause) });
    };
    describe(&listing, shape, report);

    let len = listing.word_len;
    let bytes = listing.words.iter().flat_map(|word| word.to_be_bytes().into_iter().skip(4 - len));
    let bytes: Vec<_> = bytes.collect();
    let error = (8 * bytes.len() < shape.bits()).then_some(error);
    if error.is_none() {
        report.warn(ending_warning(&listing));
    }
    input.seek(listing.bytes.start);
    let chan = ChanDescriptor::inverted(shape.depth, start);
    Ok(OpenFrame {
        raster: Raster::of_bits(shape.width as u32, shape.height as u32, shape.depth),
        data: Box::new(Words { bytes, delivered: 0, error, end: listing.bytes.end }),
        channels: chan.channels(),
        layout: chan.layout(),
    })
}

fn describe(listing: &Listing, shape: PictureShape, report: &mut Report) {
    let PictureShape { width, height, depth, doubt } = shape;
    report.info.width = width as u32;
    report.info.height = height as u32;
    let (name, meaning) = match (shape.is_cursor(), shape.is_square()) {
        (true, _) => ("cursor", CURSOR),
        (_, true) => ("face", FACE),
        _ => ("icon", ICON),
    };
    let value = format!("{width} by {height}, {depth}-bit");
    report.info.fields.push(Field::new(name, value, listing.bytes.clone(), meaning));
    report.warn(doubt.map(|cause| Warning::guessed(listing.bytes.start, cause)));
}

/// Returns a warning if stray text follows a complete picture, or its closing brace is missing.
fn ending_warning(listing: &Listing) -> Option<Warning> {
    match listing.stop {
        ListingStop::Stray(offset) => {
            Some(Warning::ignored(offset, "the text after the words is ignored"))
        }
        _ if listing.depth > 0 => {
            Some(Warning::irregular(listing.bytes.end, "the text ends before its closing brace"))
        }
        _ => None,
    }
}

/// Searches the text after a picture for another picture, [`SEARCH_STEP`] bytes per call.
fn read_trailer(input: &mut Input, limits: &Limits, report: &mut Report) -> Result<Next> {
    let start = input.offset();
    let encoding = TextEncoding::of_file(input)?;
    let is_resumed = start > report.sections_end();
    let is_program = listing::was_typed(&report.info.fields);
    let search = |text: &[u8]| {
        let mut scanner = TextScanner::new(text, encoding, start);
        scanner.skip_blanks();
        let after_blanks = scanner.offset();
        let pause_at = start + SEARCH_STEP;
        let found = if is_resumed {
            search::next_typed(scanner, pause_at)
        } else {
            search::next_picture(&scanner, is_program, pause_at)
        };
        (after_blanks, found)
    };
    // Holds the search result once `is_enough` has seen enough text, to avoid searching that text
    // twice.
    let conclusive = Cell::new(None);
    let is_enough = |text: &[u8]| {
        let (after_blanks, found) = search(text);
        let is_conclusive = found.is_closed || found.paused_at.is_some();
        conclusive.set(is_conclusive.then_some((after_blanks, found)));
        is_conclusive
    };
    let text = input.peek_header(limits, is_enough)?;
    let end = start + text.len() as u64;
    let (after_blanks, found) = conclusive.take().unwrap_or_else(|| search(text));
    if !is_resumed {
        input.seek(after_blanks);
        report.add_section(SectionKind::Padding, after_blanks);
    }
    skip_code(&found, is_resumed, input, report);
    if found.start.is_some() {
        return Ok(Next::Frame);
    }
    if let Some(offset) = found.paused_at {
        input.seek(offset);
        return Ok(Next::Searching);
    }
    // Once all the remaining source code has been searched, skip it without a warning.
    if end == input.len() {
        input.seek(end);
        report.add_section(SectionKind::TrailingBytes, end);
    }
    Ok(Next::Nothing)
}

/// Moves to the picture that the search found, if any. Also warns if the search skipped a `Cursor`
/// or `Texture` declaration.
fn skip_code(found: &SearchResult, is_resumed: bool, input: &mut Input, report: &mut Report) {
    let cause = "a Cursor or Texture is skipped, since its data does not form a picture";
    // Warn at most once between two pictures, however many steps the search takes.
    let has_warned = is_resumed
        && report.warnings.last().is_some_and(|last| last.offset >= Some(report.sections_end()));
    let skipped_at = found.skipped_at.filter(|_| !has_warned);
    report.warn(skipped_at.map(|offset| Warning::ignored(offset, cause)));
    if let Some(start) = found.start {
        input.seek(start);
        report.add_section(SectionKind::SourceCode, start);
    }
}

/// The pixel data of a [`Listing`]. It is already in memory, since all the words had to be parsed
/// to find the picture's size.
struct Words {
    bytes: Vec<u8>,
    /// How many of `bytes` have been copied to the caller.
    delivered: usize,
    /// The error to return when `bytes` runs out, if there are too few words for the picture.
    error: Option<Error>,
    /// The file offset at which the listing ends.
    end: u64,
}

impl PixelData for Words {
    fn read(&mut self, _: &mut Input, buffer: &mut Buffer) -> Result<()> {
        self.delivered += buffer.push(&self.bytes[self.delivered..]);
        self.error.clone().filter(|_| !buffer.is_full()).map_or(Ok(()), Err)
    }

    fn skip(&mut self, input: &mut Input) -> Result<Progress> {
        input.seek(self.end);
        self.error.clone().map_or(Ok(Progress::DONE), Err)
    }

    fn max_expansion(&self) -> u64 {
        // At best, the two characters "0," stand for a word of four bytes.
        2
    }
}
