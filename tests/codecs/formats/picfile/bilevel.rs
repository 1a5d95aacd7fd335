//! Faxes and bcp's other black and white types. Code words are those of ITU-T T.4.

use pixelrelic::ErrorKind::{Corrupt, Truncated};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

const EOL: &str = "000000000001";

/// Two rows, `..###...` and `...###..`, as runs.
const RUNS: [&str; 2] = ["0111 10 1000", "1000 10 0111"];
/// The same rows in two-dimensional codes. The first is coded against a white row: horizontal, then
/// vertical 0. The second is right 1, right 1, vertical 0.
const CHANGES: [&str; 2] = ["001 0111 10 1", "011 011 1"];
const PICTURE: &str = "..###......###..";

fn high_first(bits: &str) -> Vec<u8> {
    let bits: Vec<_> = bits.bytes().filter(|&bit| bit != b' ').collect();
    let byte =
        |bits: &[u8]| bits.iter().zip((0..8).rev()).map(|(bit, place)| (bit - b'0') << place).sum();
    bits.chunks(8).map(byte).collect()
}

fn low_first(bits: &str) -> Vec<u8> {
    high_first(bits).into_iter().map(u8::reverse_bits).collect()
}

fn drawn(file: &[u8]) -> String {
    pixels(file).into_iter().map(|pixel| if pixel == BLACK { '#' } else { '.' }).collect()
}

fn pages() -> [(&'static str, String); 7] {
    let [first, second] = RUNS;
    let closing = EOL.repeat(6);
    [
        ("ccitt-g4", CHANGES.concat()),
        ("ccitt-g4", CHANGES.concat() + EOL + EOL),
        ("ccitt-g31", format!("{EOL}{first}{EOL}{second}")),
        ("ccitt-g31", format!("{EOL}{EOL}{first}{}{EOL}{second}000{closing}", "0".repeat(200))),
        ("ccitt-g32", format!("{EOL}1{first}{EOL}0{}{closing}", CHANGES[1])),
        ("ccitt-g32", format!("{EOL}0{}{EOL}1{second}", CHANGES[0])),
        ("ccitt-g32", format!("{EOL}1{first}{EOL}1{second}{}", format!("{EOL}1").repeat(6))),
    ]
}

#[test]
fn every_coding_reads_in_either_bit_order_with_or_without_a_height() {
    for (kind, bits) in pages() {
        for attributes in ["WINDOW=0 0 8 2", "WINDOW=0 0 8 -1", "WINDOW=5 5 13 7\nFDCS=0"] {
            for data in [high_first(&bits), low_first(&bits)] {
                assert_eq!(
                    drawn(&picfile(kind, attributes, &data)),
                    PICTURE,
                    "{kind} {attributes} {bits}"
                );
            }
        }
    }
}

#[test]
fn a_page_follows_any_ending() {
    let pages = pages().map(|(kind, bits)| picfile(kind, "WINDOW=0 0 8 2", &low_first(&bits)));
    assert_eq!(drawn(&pages.concat()), PICTURE.repeat(pages.len()));
}

#[test]
fn pass_mode_steps_over_a_run_above_and_a_row_may_start_black() {
    // Pass, then vertical 0; then horizontal with no white and two black, and vertical 0.
    let bits = format!("{} 0001 1 001 00110101 11 1", CHANGES[0]);
    assert_eq!(
        drawn(&picfile("ccitt-g4", "WINDOW=0 0 8 3", &low_first(&bits))),
        "..###...........##......"
    );
}

#[test]
fn long_runs_repeat_the_largest_make_up_code_and_span_bands() {
    let longest = "000000011111";
    let bits = format!("{EOL}{}0111{}10 1011", longest.repeat(25), longest.repeat(30));
    let white = 25 * 2560 + 2;
    let black = 30 * 2560 + 3;
    let file =
        picfile("ccitt-g31", &format!("WINDOW=0 0 {} 1", white + black + 4), &low_first(&bits));
    assert!(drawn(&file) == ".".repeat(white) + &"#".repeat(black) + "....");
}

#[test]
fn a_damaged_fax_is_named_and_keeps_the_rows_before() {
    let cases = [
        ("ccitt-g4", "011 011 011", Corrupt, "longer than the picture is wide"),
        ("ccitt-g4", "0000010 111111111111", Corrupt, "moves backwards"),
        ("ccitt-g4", "0000001 111111111111", Corrupt, "extension"),
        ("ccitt-g4", "001 000000001 11111111", Corrupt, "invalid code"),
        ("ccitt-g4", &EOL.repeat(2), Truncated, "before its last row"),
        ("ccitt-g4", "001", Truncated, "the pixel data"),
        ("ccitt-g31", RUNS[1], Corrupt, "end-of-line"),
    ];
    for (kind, more, error, words) in cases {
        let first =
            if kind == "ccitt-g4" { CHANGES[0].into() } else { format!("{EOL}{}", RUNS[0]) };
        let file = picfile(kind, "WINDOW=0 0 8 9", &low_first(&(first + more)));
        refusal(&file, error, words);
        let rgba = pictures(&file, partial()).unwrap().remove(0).rgba;
        assert_eq!(rgba[4..12], [WHITE, BLACK].concat());
        assert_eq!(rgba[32..36], [0; 4]);
    }
}

/// Decodes `file` with `partial`, and returns its pixels as text. A lost pixel is a space.
fn rescued(file: &[u8]) -> String {
    let mark = |pixel: &Rgba| match *pixel {
        BLACK => '#',
        WHITE => '.',
        _ => ' ',
    };
    let pictures = pictures(file, partial()).unwrap();
    pictures.iter().flat_map(|picture| picture.rgba.as_chunks().0).map(mark).collect()
}

#[test]
fn group_3_resumes_at_the_next_row() {
    let [first, second] = RUNS;
    // A row that is too long; one that is too short; one whose last code takes zeros of the next
    // EOL. Then rows that start with zeros: too few for an EOL, and enough.
    for bad in ["10100 1111", "0111", "0111 1", "00000000 11111", "000000000000 1 10100 1111"] {
        for fill in (0..8).map(|count| "0".repeat(count)) {
            let bits = format!("{fill}{EOL}{first}{EOL}{bad}{EOL}{second}{EOL}{first}");
            let expected = "..###...        ...###....###...";
            let known = picfile("ccitt-g31", "WINDOW=0 0 8 4", &low_first(&bits));
            assert_eq!(rescued(&known), expected, "{bits}");
            let received = picfile("ccitt-g31", "WINDOW=0 0 8 -1", &high_first(&bits));
            assert_eq!(rescued(&received), expected, "{bits}");
        }
    }
}

#[test]
fn a_fault_in_the_first_row_does_not_hide_the_bit_order() {
    let bits = format!("{EOL}10100 1111") + &format!("{EOL}{}", RUNS[0]).repeat(9);
    for data in [high_first(&bits), low_first(&bits)] {
        let file = picfile("ccitt-g31", "WINDOW=0 0 8 10", &data);
        assert_eq!(rescued(&file), " ".repeat(8) + &PICTURE[..8].repeat(9));
    }
}

#[test]
fn bytes_after_a_closed_page_add_no_rows() {
    let row = format!("{EOL}{}", RUNS[0]);
    let bits = format!("{row}{}111 1111{row}", EOL.repeat(6));
    assert_eq!(drawn(&picfile("ccitt-g31", "WINDOW=0 0 8 -1", &high_first(&bits))), PICTURE[..8]);
}

#[test]
fn rows_that_lean_on_a_damaged_one_are_lost_with_it() {
    let [first, second] = RUNS;
    let change = CHANGES[1];
    let bits = format!("{EOL}1{second}{EOL}1 10100 1111{EOL}0{change}{EOL}1{first}{EOL}0{change}");
    let file = picfile("ccitt-g32", "WINDOW=0 0 8 5", &low_first(&bits));
    assert_eq!(rescued(&file), format!("...###..{}{PICTURE}", " ".repeat(16)));
}

#[test]
fn a_damaged_page_takes_no_rows_from_the_next() {
    for (kind, bits) in pages() {
        let sound = picfile(kind, "WINDOW=0 0 8 2", &low_first(&bits));
        let damaged = picfile(kind, "WINDOW=0 0 8 2", &[0x40, 0xff, 0xff]);
        assert_eq!(rescued(&[damaged, sound].concat()), " ".repeat(16) + PICTURE, "{kind}");
    }
}

#[test]
fn a_cut_page_in_the_unlikely_order_keeps_its_rows() {
    let data = high_first(&format!("{EOL}{}", RUNS[0]).repeat(20));
    let file = picfile("ccitt-g31", "WINDOW=0 0 8 99", &data);
    refusal(&file, Truncated, "the pixel data");
    let rgba = pictures(&file, partial()).unwrap().remove(0).rgba;
    assert_eq!(rgba[19 * 32..][4..12], [WHITE, BLACK].concat());
}

#[test]
fn a_page_in_the_unlikely_order_that_is_cut_in_its_first_row_is_truncated() {
    let data = high_first(&format!("{EOL}{}", "0111 10 ".repeat(9)));
    refusal(&picfile("ccitt-g31", "WINDOW=0 0 99 9", &data), Truncated, "the pixel data");
}

#[test]
fn a_received_fax_is_as_high_as_its_good_rows_and_the_damaged_one() {
    let bits = format!("{EOL}{}{EOL}{}{EOL}10100 1111", RUNS[0], RUNS[1]);
    let file = picfile("ccitt-g31", "WINDOW=0 0 8 -1\nFDCS=0,3,0", &high_first(&bits));
    refusal(&file, Corrupt, "longer");
    let info = pictures(&file, partial()).unwrap().remove(0).info;
    assert_eq!(info.height, 3);
    assert_eq!(info.resolution.map(|resolution| (resolution.x, resolution.y)), Some((204.0, 98.0)));
    refusal(&picfile("ccitt-g31", "WINDOW=0 0 8 -1", &[]), Truncated, "the pixel data");
}

#[test]
fn binary_rows_are_whole_bytes_with_the_lowest_bit_leftmost() {
    assert_eq!(drawn(&picfile("binary", "WINDOW=0 0 3 2", &[0b1111_1001, 0b110])), "#...##");
}

#[test]
fn rle_lists_black_runs_and_leaves_white_rows_out() {
    let records: [&[u8]; 3] = [&[2, 0x80, 199, 2, 1, 9], &[0], &[0, 2, 1, 0x80, 201, 1]];
    for length in [u16::to_le_bytes, u16::to_be_bytes] {
        let data =
            records.map(|record| [&length(record.len() as u16)[..], record].concat()).concat();
        let file = picfile("rle", "WINDOW=200 0 204 6", &data);
        assert_eq!(drawn(&file.repeat(2)), "#.##.............#......".repeat(2));
    }
    assert_eq!(drawn(&picfile("rle", "WINDOW=0 0 2 1", &[])), "..");
}

#[test]
fn a_bad_rle_record_is_named() {
    let file = |data| picfile("rle", "WINDOW=0 0 4 2", data);
    assert_eq!(refusal(&file(&[4, 0, 1, 1, 1, 1]), Corrupt, "match its length"), 25);
    refusal(&file(&[5, 0, 0, 2, 1, 1, 1]), Corrupt, "below the last row");
    refusal(&file(&[3, 0, 1, 1]), Truncated, "the pixel data");
}
