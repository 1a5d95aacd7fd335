//! Decides which listings (lists of hexadecimal words) are pictures.
//!
//! Source code is full of cipher, CRC and character tables. So the less distinctive a listing's
//! shape is, the less other text is allowed around it:
//!
//! - A `Cursor` or `Texture` declaration may be anywhere in a program. The first such declaration
//!   must be within the bytes that format detection examines.
//! - Any other declaration must have the size of a cursor or of a 48 x 48 face. The file must hold
//!   only such arrays and comments.
//! - Words without a declaration may come with comments if they have one of those sizes, or are
//!   16-bit words that make a square.
//! - Words without a declaration that have any other size may come only with commas. Unless they
//!   make a square, each word must have its leading zeros.
//! - A 48 x 48 face with a line for each row may also follow preprocessor lines.

use super::listing::{self, Form, Listing, ListingStop};
use super::shape::{self, FACE_SIDE, LARGE_CURSOR_SIDE, PictureShape, SHORT};
use crate::formats::plan9::scanner::{TextScanner, is_line_end};

/// The minimum number of words from which an incomplete picture is recognised.
const MIN_WORDS: usize = 8;
const MAX_FACE_BITS: usize = 8 * FACE_SIDE * FACE_SIDE;
const MAX_CURSOR_BITS: usize = 2 * LARGE_CURSOR_SIDE * LARGE_CURSOR_SIDE;

/// The outcome of a search.
#[derive(Default)]
pub(super) struct SearchResult {
    /// The file offset at which the picture's text starts, if a picture was found.
    pub(super) start: Option<u64>,
    /// Whether the picture's words end before the searched text does.
    pub(super) is_closed: bool,
    /// The offset of the first `Cursor` or `Texture` that was skipped because it makes no picture.
    pub(super) skipped_at: Option<u64>,
    /// The offset at which the search paused, if it did. [`next_typed`] can continue from there.
    pub(super) paused_at: Option<u64>,
}

impl SearchResult {
    fn at(start: u64, listing: &Listing) -> Self {
        Self { start: Some(start), is_closed: !listing.stop.is_out_of_text(), ..Self::default() }
    }
}

/// Finds the first picture of a file.
pub(super) fn first_picture(text: &TextScanner) -> SearchResult {
    let listing = Listing::scan(&mut text.clone(), 0);
    let is_face = !listing.is_declared()
        && PictureShape::of(&listing).is_some_and(PictureShape::is_usual_face);
    let allows_any_text_after = is_face || listing.form == Form::Typed;
    let is_picture = may_be_picture(&listing)
        && (allows_any_text_after || only_arrays_follow(&listing, text.clone()));
    if is_picture || is_damaged_face(text.clone()) {
        return SearchResult::at(text.offset(), &listing);
    }
    if text.contains_nul() { SearchResult::default() } else { next_typed(text.clone(), u64::MAX) }
}

/// Finds a picture other than the file's first. With `is_program`, only a `Cursor` or `Texture`
/// counts. The search pauses at the first token at or after the offset `pause_at`.
pub(super) fn next_picture(text: &TextScanner, is_program: bool, pause_at: u64) -> SearchResult {
    let listing = Listing::scan(&mut text.clone(), 0);
    let is_picture = match listing.form {
        Form::Typed => may_be_picture(&listing),
        _ => !is_program && is_further_array(&listing),
    };
    if is_picture {
        SearchResult::at(text.offset(), &listing)
    } else {
        next_typed(text.clone(), pause_at)
    }
}

/// Whether `listing` would be a picture in a file of its own.
fn may_be_picture(listing: &Listing) -> bool {
    let is_typed = listing.form == Form::Typed;
    let Some(shape) = PictureShape::of(listing) else {
        return is_typed && is_truncated(listing) && listing.bits() < MAX_CURSOR_BITS;
    };
    let is_whole = shape.bits() == listing.bits();
    if is_typed || (is_whole && shape.is_usual_face()) {
        true
    } else if listing.has_directives {
        false
    } else if is_whole && !matches!(listing.stop, ListingStop::Stray(_)) {
        is_untyped_picture(listing, shape)
    } else {
        // The listing is truncated or has stray text, so its true size is unknown. Accept it only
        // if its rows are those of a face, or clearly those of an icon.
        let is_face = shape.is_usual_face() && listing.words.len() >= MIN_WORDS;
        is_plain(listing) && (is_face || (is_truncated(listing) && !listing.has_short_words))
    }
}

/// Whether a listing is a picture, given that it is not a `Cursor` or `Texture` and that its words
/// fill `shape` exactly.
fn is_untyped_picture(listing: &Listing, shape: PictureShape) -> bool {
    let has_usual_size =
        PictureShape::cursor(listing).or(PictureShape::reflowed_face(listing)).is_some();
    match listing.form {
        _ if has_usual_size => true,
        Form::Array => false,
        _ if shape.is_square() => is_plain(listing) || listing.word_len == SHORT,
        form => form == Form::Bare && is_plain(listing) && !listing.has_short_words,
    }
}

/// Whether the words have commas between them, and no comments.
fn is_plain(listing: &Listing) -> bool {
    listing.has_commas && !listing.has_comments
}

/// Whether the text ends inside the listing, after enough words to recognise a picture.
fn is_truncated(listing: &Listing) -> bool {
    listing.stop.is_out_of_text() && listing.words.len() >= MIN_WORDS
}

/// Whether `listing` counts as a picture when it follows another picture. A truncated array counts
/// if it is smaller than the largest face.
fn is_further_array(listing: &Listing) -> bool {
    let is_short_and_truncated = listing.stop.is_out_of_text() && listing.bits() < MAX_FACE_BITS;
    may_be_picture(listing) || (listing.is_declared() && is_short_and_truncated)
}

/// Whether the rest of the text holds only comments and further pictures, none of which is a
/// `Cursor` or `Texture`.
fn only_arrays_follow(first: &Listing, mut text: TextScanner) -> bool {
    let mut stop = first.stop;
    let mut end = first.bytes.end;
    while !stop.is_out_of_text() {
        text.seek(end);
        let next = Listing::scan(&mut text, 0);
        let is_blank =
            next.form == Form::Bare && next.words.is_empty() && next.stop.is_out_of_text();
        if !is_blank && (next.form == Form::Typed || !is_further_array(&next)) {
            return false;
        }
        stop = next.stop;
        end = next.bytes.end;
    }
    true
}

/// Whether the text is a 48 x 48 face without a declaration, and with up to three bad lines, such
/// as a title or a line with a typo. Recognising such a face lets the error give the offset of the
/// bad text.
fn is_damaged_face(mut text: TextScanner) -> bool {
    const MAX_BAD_LINES: usize = 3;
    let whole = text.clone();
    let mut rows = 0;
    let mut lines = 0;
    for _ in 0..=MAX_BAD_LINES {
        let listing = Listing::scan(&mut text, 0);
        let is_row = |&&words: &&usize| shape::face_depth(listing.word_len, words).is_some();
        rows += listing.lines.iter().filter(is_row).count();
        lines += listing.lines.len();
        if listing.is_declared() || lines > FACE_SIDE + MAX_BAD_LINES {
            break;
        }
        if listing.stop.is_out_of_text() {
            return rows >= FACE_SIDE - MAX_BAD_LINES && !whole.contains_nul();
        }
        text.skip_line();
    }
    false
}

/// Searches C source for a `Cursor` or a `Texture`. The search pauses at the first token at or
/// after the offset `pause_at`.
pub(super) fn next_typed(mut text: TextScanner, pause_at: u64) -> SearchResult {
    let mut skipped_at = None;
    let mut no_declaration_before = 0;
    loop {
        text.skip_filler();
        let start = text.offset();
        if text.peek().is_none() {
            return SearchResult { skipped_at, ..SearchResult::default() };
        }
        if start >= pause_at {
            return SearchResult { skipped_at, paused_at: Some(start), ..SearchResult::default() };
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
            return SearchResult { skipped_at, ..SearchResult::at(start, &listing) };
        }
        // Warn only about a variable. A function that takes or returns a cursor also has a brace,
        // but no `=`.
        let is_initialised = listing.fields.iter().any(|field| field.value.ends_with('='));
        skipped_at = skipped_at.or(is_initialised.then_some(start));
        match listing.stop {
            ListingStop::Closed => text.seek(listing.bytes.end),
            ListingStop::Stray(offset) => text.seek(offset),
            ListingStop::LastLine | ListingStop::MidLine => {}
        }
    }
}

/// Skips an identifier, a string or character literal, or one other character.
fn skip_token(text: &mut TextScanner) {
    let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    match text.bump() {
        // Skip a literal whole, since it may contain `/*` or `//`.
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
