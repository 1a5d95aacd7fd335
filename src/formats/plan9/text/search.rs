//! Which hexadecimal words are a picture. Source code is full of cipher, CRC and character tables,
//! so the less that a shape proves, the less other text it may come with.

use super::listing::{self, Form, Listing, Stop};
use super::shape::{self, FACE_SIDE, LARGE_CURSOR_SIDE, SHORT, Shape};
use crate::formats::plan9::scanner::{Scanner, is_line_end};

/// Fewer words than this say nothing about a picture that is cut.
const FEWEST_WORDS: usize = 8;
const LARGEST_FACE_BITS: usize = 8 * FACE_SIDE * FACE_SIDE;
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
    /// Where the search has paused, if it has. It can go on from there with [`next_typed`].
    pub(super) paused_at: Option<u64>,
}

impl Found {
    fn at(start: u64, listing: &Listing) -> Self {
        Self { start: Some(start), is_closed: !listing.stop.is_out_of_text(), ..Self::default() }
    }
}

/// Finds the first picture of a file.
pub(super) fn first_picture(text: &Scanner) -> Found {
    let listing = Listing::scan(&mut text.clone(), 0);
    let is_face = !listing.is_declared() && Shape::of(&listing).is_some_and(Shape::is_usual_face);
    let needs_no_company = is_face || listing.form == Form::Typed;
    let is_picture = may_be_picture(&listing)
        && (needs_no_company || only_arrays_follow(&listing, text.clone()));
    if is_picture || is_damaged_face(text.clone()) {
        return Found::at(text.offset(), &listing);
    }
    if text.holds_zero() { Found::default() } else { next_typed(text.clone(), u64::MAX) }
}

/// Finds a further picture. In a program, only a type makes one. `pause_at` is as for [`next_typed`].
pub(super) fn next_picture(text: &Scanner, is_program: bool, pause_at: u64) -> Found {
    let listing = Listing::scan(&mut text.clone(), 0);
    let is_picture = match listing.form {
        Form::Typed => may_be_picture(&listing),
        _ => !is_program && is_further_array(&listing),
    };
    if is_picture { Found::at(text.offset(), &listing) } else { next_typed(text.clone(), pause_at) }
}

/// Whether `listing` would be a picture in a file of its own.
fn may_be_picture(listing: &Listing) -> bool {
    let is_typed = listing.form == Form::Typed;
    let Some(shape) = Shape::of(listing) else {
        return is_typed && is_cut(listing) && listing.bits() < LARGEST_CURSOR_BITS;
    };
    let is_whole = shape.bits() == listing.bits();
    if is_typed || (is_whole && shape.is_usual_face()) {
        true
    } else if listing.has_directives {
        false
    } else if is_whole && !matches!(listing.stop, Stop::Stray(_)) {
        is_sound_picture(listing, shape)
    } else {
        // Damage hides the true size, so only rows that are a face's or plainly an icon's count.
        let is_face = shape.is_usual_face() && listing.words.len() >= FEWEST_WORDS;
        is_plain(listing) && (is_face || (is_cut(listing) && !listing.has_short_words))
    }
}

/// For words without a type that fill `shape` exactly.
fn is_sound_picture(listing: &Listing, shape: Shape) -> bool {
    let has_usual_size = Shape::cursor(listing).or(Shape::reflowed_face(listing)).is_some();
    match listing.form {
        _ if has_usual_size => true,
        Form::Array => false,
        _ if shape.is_square() => is_plain(listing) || listing.word_len == SHORT,
        form => form == Form::Bare && is_plain(listing) && !listing.has_short_words,
    }
}

fn is_plain(listing: &Listing) -> bool {
    listing.has_commas && !listing.has_comments
}

fn is_cut(listing: &Listing) -> bool {
    listing.stop.is_out_of_text() && listing.words.len() >= FEWEST_WORDS
}

/// After a picture, a short array that is cut off is taken for another.
fn is_further_array(listing: &Listing) -> bool {
    let is_short_and_cut = listing.stop.is_out_of_text() && listing.bits() < LARGEST_FACE_BITS;
    may_be_picture(listing) || (listing.is_declared() && is_short_and_cut)
}

/// Whether the rest of the text holds nothing but comments and pictures without a type.
fn only_arrays_follow(first: &Listing, mut text: Scanner) -> bool {
    let (mut stop, mut end) = (first.stop, first.bytes.end);
    while !stop.is_out_of_text() {
        text.seek(end);
        let next = Listing::scan(&mut text, 0);
        let is_blank =
            next.form == Form::Bare && next.words.is_empty() && next.stop.is_out_of_text();
        if !is_blank && (next.form == Form::Typed || !is_further_array(&next)) {
            return false;
        }
        (stop, end) = (next.stop, next.bytes.end);
    }
    true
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

/// Looks through a program for a `Cursor` or a `Texture`. It pauses at the first token from the
/// offset `pause_at` on.
pub(super) fn next_typed(mut text: Scanner, pause_at: u64) -> Found {
    let mut passed_over = None;
    let mut no_declaration_before = 0;
    loop {
        text.skip_filler();
        let start = text.offset();
        if text.peek().is_none() {
            return Found { passed_over, ..Found::default() };
        }
        if start >= pause_at {
            return Found { passed_over, paused_at: Some(start), ..Found::default() };
        }
        if start < no_declaration_before {
            skip_token(&mut text);
            continue;
        }
        if let Err(offset) = listing::check_typed_declaration(&text) {
            no_declaration_before = offset;
            skip_token(&mut text);
            continue;
        }

        let listing = Listing::scan(&mut text, 1);
        if may_be_picture(&listing) {
            return Found { passed_over, ..Found::at(start, &listing) };
        }
        // A function that takes or returns a cursor has a brace too.
        let is_initialised = listing.fields.iter().any(|field| field.value.ends_with('='));
        passed_over = passed_over.or(is_initialised.then_some(start));
        match listing.stop {
            Stop::Closed => text.seek(listing.bytes.end),
            Stop::Stray(offset) => text.seek(offset),
            Stop::LastLine | Stop::MidLine => {}
        }
    }
}

/// Moves past a name, a literal or a sign.
fn skip_token(text: &mut Scanner) {
    let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    match text.bump() {
        // A literal may hold what would open a comment.
        Some(quote @ (b'"' | b'\'')) => {
            while let Some(next) = text.bump().filter(|&next| next != quote && !is_line_end(next)) {
                if next == b'\\' {
                    text.bump();
                }
            }
        }
        Some(first) if is_in_name(first) => text.skip_while(is_in_name),
        _ => {}
    }
}
