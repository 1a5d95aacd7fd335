//! Which hexadecimal words are a picture. Source code is full of cipher, CRC and character tables,
//! so the less that a shape proves, the less other text it may come with.

use super::listing::{Form, Listing, Stop, TYPES};
use super::shape::{self, FACE_SIDE, LARGE_CURSOR_SIDE, SHORT, Shape};
use crate::plan9::scanner::{Scanner, is_line_end};

/// Fewer words than this say nothing about a picture that is cut.
const FEWEST_WORDS: usize = 8;
const LARGEST_CURSOR_BITS: usize = 2 * LARGE_CURSOR_SIDE * LARGE_CURSOR_SIDE;

/// The outcome of a search.
#[derive(Default)]
pub(super) struct Found {
    /// Where the picture's text starts.
    pub(super) start: Option<u64>,
    /// Whether its words end before the text does.
    pub(super) is_closed: bool,
    /// The first `Cursor` or `Texture` on the way that could not be read.
    pub(super) passed_over: Option<u64>,
}

/// Finds the first picture of a file.
pub(super) fn first_picture(text: &Scanner) -> Found {
    let listing = Listing::scan(&mut text.clone(), 0);
    if is_picture(&listing, text, usize::MAX) || is_damaged_face(text.clone()) {
        return Found::at(text.offset(), &listing);
    }
    if text.holds_zero() { Found::default() } else { next_typed(text.clone()) }
}

/// Finds a further picture, which has to be declared.
pub(super) fn next_picture(text: &Scanner) -> Found {
    let listing = Listing::scan(&mut text.clone(), 0);
    // Looking on to the end of the file from each of its arrays would take quadratic time.
    if listing.is_declared() && is_picture(&listing, text, 2) {
        return Found::at(text.offset(), &listing);
    }
    next_typed(text.clone())
}

impl Found {
    fn at(start: u64, listing: &Listing) -> Self {
        Self { start: Some(start), is_closed: !listing.stop.is_out_of_text(), passed_over: None }
    }
}

/// Whether `listing` is a picture, given up to `reach` of the declarations that follow it in `text`.
fn is_picture(listing: &Listing, text: &Scanner, reach: usize) -> bool {
    let is_face_file =
        !listing.is_declared() && Shape::of(listing).is_some_and(Shape::is_usual_face);
    may_be_picture(listing)
        && (listing.form == Form::Typed
            || is_face_file
            || only_pictures_follow(listing, text.clone(), reach))
}

/// Whether `listing` would be a picture in a file of its own.
fn may_be_picture(listing: &Listing) -> bool {
    let is_cut = listing.stop.is_out_of_text() && listing.words.len() >= FEWEST_WORDS;
    let Some(shape) = Shape::of(listing) else {
        return listing.form == Form::Typed && is_cut && listing.bits() < LARGEST_CURSOR_BITS;
    };
    let is_whole = shape.bits() == listing.bits();
    if listing.form == Form::Typed || (is_whole && shape.is_usual_face()) {
        return true;
    }
    if listing.has_directives {
        return false;
    }
    let is_plain = listing.has_commas && !listing.has_comments;
    let is_stray = matches!(listing.stop, Stop::Stray(_));
    if !is_whole || is_stray {
        let is_cut_face = shape.is_usual_face() && listing.words.len() >= FEWEST_WORDS;
        return is_plain && (is_cut_face || (is_cut && !listing.has_short_words));
    }
    let has_usual_size = Shape::cursor(listing).or(Shape::reflowed_face(listing)).is_some();
    match listing.form {
        _ if has_usual_size => true,
        Form::Array => false,
        _ if shape.is_square() => is_plain || listing.word_len == SHORT,
        form => form == Form::Bare && is_plain && !listing.has_short_words,
    }
}

fn only_pictures_follow(first: &Listing, mut text: Scanner, reach: usize) -> bool {
    let mut end = end_before_more(first);
    for _ in 0..reach {
        let Some(offset) = end else { break };
        text.seek(offset);
        let next = Listing::scan(&mut text, 0);
        let is_blank = next.form == Form::Bare && next.words.is_empty();
        if is_blank && next.stop.is_out_of_text() {
            break;
        }
        if !(next.is_declared() && may_be_picture(&next)) {
            return false;
        }
        end = end_before_more(&next);
    }
    true
}

/// Where the words end, if more text follows them than the rest of a word that is cut.
fn end_before_more(listing: &Listing) -> Option<u64> {
    (!listing.stop.is_out_of_text()).then_some(listing.bytes.end)
}

/// A face with a title, a slip or a broken line is still a face, and its fault can be located.
fn is_damaged_face(mut text: Scanner) -> bool {
    const MOST_SLIPS: usize = 3;
    let (whole, mut rows, mut lines) = (text.clone(), 0, 0);
    for _ in 0..=MOST_SLIPS {
        let listing = Listing::scan(&mut text, 0);
        let is_row = |&&words: &&usize| shape::face_depth(listing.word_len, words).is_some();
        rows += listing.lines.iter().filter(is_row).count();
        lines += listing.lines.len();
        if listing.is_declared() || lines > FACE_SIDE + MOST_SLIPS {
            break;
        }
        if listing.stop.is_out_of_text() {
            return rows >= FACE_SIDE - MOST_SLIPS && !whole.holds_zero();
        }
        text.skip_line();
    }
    false
}

/// Looks through a program for a `Cursor` or a `Texture`.
fn next_typed(mut text: Scanner) -> Found {
    let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let mut passed_over = None;
    loop {
        text.skip_filler();
        let start = text.offset();
        if TYPES.iter().any(|name| text.clone().eat(name)) {
            let listing = Listing::scan(&mut text.clone(), 1);
            if listing.form == Form::Typed && may_be_picture(&listing) {
                return Found { passed_over, ..Found::at(start, &listing) };
            }
            // A function that takes or returns one has a brace too.
            let is_initialised = listing.fields.iter().any(|field| field.value.ends_with('='));
            passed_over =
                passed_over.or((listing.form == Form::Typed && is_initialised).then_some(start));
        }
        match text.bump() {
            None => return Found { passed_over, ..Found::default() },
            // A string may hold what would open a comment.
            Some(b'"') => {
                text.skip_while(|byte| byte != b'"' && !is_line_end(byte));
                text.bump();
            }
            Some(first) if is_in_name(first) => text.skip_while(is_in_name),
            Some(_) => {}
        }
    }
}
