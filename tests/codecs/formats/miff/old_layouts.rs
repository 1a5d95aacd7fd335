//! Layouts that old writers used under the same headers as today's.

use std::io::{self, Cursor};

use pixelrelic::ErrorKind::{Corrupt, Truncated};
use pixelrelic::convert::Conversion;
use pixelrelic::encoding::MiffCompression;
use pixelrelic::steps::{Goal, Output, Reader};
use pixelrelic::{Limit, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;
use crate::trickle::{Trickle, check_streaming};

const WIDTH: usize = 12;
const HEIGHT: usize = 9;
const SIZE: &str = "columns=12 rows=9";
/// How a header with a palette starts. Without `colorspace`, it is in GraphicsMagick's order.
const PALETTE: &str = "version=1.0 class=PseudoClass colors=256";
/// The gamma that ImageMagick has written since 2012.
const RECENT: &str = "gamma=0.454545";

/// A picture whose first two rows are blank, so that they fit any layout.
fn levels() -> Vec<u8> {
    [vec![0; 2 * WIDTH], noise(WIDTH * (HEIGHT - 2))].concat()
}

/// The alpha that the tests give to a pixel of this level.
fn alpha_of(level: u8) -> u8 {
    level / 2 + 100
}

fn expected(has_alpha: bool) -> Vec<Rgba> {
    let pixel = |level| [level, level, level, if has_alpha { alpha_of(level) } else { 255 }];
    levels().into_iter().map(pixel).collect()
}

/// Stores each pixel as `pixel` has it, and `padding` after each row.
fn rows(pixel: impl Fn(u8) -> Vec<u8>, padding: &[u8]) -> Vec<u8> {
    let row = |row: &[u8]| [row.iter().flat_map(|&level| pixel(level)).collect(), padding.to_vec()];
    levels().chunks(WIDTH).flat_map(row).flatten().collect()
}

/// A colormap in which entry `i` is grey `i`.
fn gray_ramp(sample_len: usize) -> Vec<u8> {
    (0..=255).flat_map(|level| vec![level; 3 * sample_len]).collect()
}

/// Builds the frame uncompressed, in Zip and in BZip.
fn compressions(dialect: &str, keys: &str, colormap: &[u8], rows: &[u8]) -> [Vec<u8>; 3] {
    let frame = |name: &str, data: &[u8]| {
        let data = [colormap, data].concat();
        match dialect {
            PALETTE => miff(&format!("{dialect} compression={name}"), keys, &data),
            _ => miff(dialect, &format!("{keys} compression={name}"), &data),
        }
    };
    let zipped = chunked(&zlib(rows), 40);
    [frame("None", rows), frame("Zip", &zipped), frame("BZip", &chunked(&bzip([rows]), 40))]
}

/// Checks the frame alone, before another, as a stream, and kept in another compression.
#[track_caller]
fn check(frame: &[u8], expected: &[Rgba]) {
    assert_eq!(pixels(frame), expected);
    let sequence = [frame, frame, &tiny_miff(IM7, "", &[1, 2, 3])].concat();
    assert_eq!(pixels(&sequence), [expected, expected, &[rgb(1, 2, 3)]].concat());
    check_streaming(&sequence, Options::default());
    for compression in [None, Some(MiffCompression::None), Some(MiffCompression::Zip)] {
        let mut conversion = Conversion::to(as_miff(compression));
        conversion.keep = true;
        let converted = pixelrelic::convert(Cursor::new(frame), &conversion).unwrap();
        assert_eq!(pixels(&converted.bytes), expected);
    }
}

#[track_caller]
fn check_sound(frame: &[u8], expected: &[Rgba]) {
    assert_eq!(inspect(frame).warnings, []);
    check(frame, expected);
}

/// Returns each of `sample_lens` with and without alpha, and the header keys for that combination.
fn variants(sample_lens: [usize; 2]) -> impl Iterator<Item = (usize, bool, String)> {
    sample_lens.into_iter().flat_map(|len| {
        [(false, "False"), (true, "True")].map(|(has_alpha, matte)| {
            (len, has_alpha, format!("{SIZE} depth={} matte={matte}", 8 * len))
        })
    })
}

fn gray_pixel(level: u8, gray_len: usize, alpha_len: usize) -> Vec<u8> {
    [vec![level; gray_len], vec![alpha_of(level); alpha_len]].concat()
}

#[test]
fn gray_rows_may_be_padded_or_have_three_samples_a_pixel() {
    for (len, has_alpha, keys) in variants([1, 2]) {
        let alpha_len = if has_alpha { len } else { 0 };
        let announced = rows(|level| gray_pixel(level, len, alpha_len), &[]);
        let padded = rows(|level| gray_pixel(level, len, alpha_len), &vec![0; 2 * len * WIDTH]);
        let tripled = rows(|level| gray_pixel(level, 3 * len, alpha_len), &[]);
        for rows in [announced, padded, tripled] {
            for (dialect, gamma) in [(IM6, ""), (IM6, RECENT), (GM, "")] {
                let keys = format!("{keys} colorspace=Gray {gamma}");
                for frame in compressions(dialect, &keys, &[], &rows) {
                    check_sound(&frame, &expected(has_alpha));
                }
            }
        }
    }
}

#[test]
fn padded_rows_of_one_gray_are_not_taken_for_three_samples() {
    let gradient =
        (1..=HEIGHT as u8).map(|level| [[level; WIDTH], [0; WIDTH], [0; WIDTH]].concat());
    let frame =
        miff(IM6, &format!("{SIZE} colorspace=Gray"), &gradient.flatten().collect::<Vec<_>>());
    let expected: Vec<_> = (1..=HEIGHT as u8).flat_map(|level| [gray(level); WIDTH]).collect();
    check_sound(&frame, &expected);
}

#[test]
fn gray_runs_may_have_three_samples() {
    let keys = format!("{SIZE} colorspace=Gray compression=RLE");
    check_sound(
        &miff(IM6, &keys, &rows(|level| vec![level, level, level, 0], &[])),
        &expected(false),
    );
}

#[test]
fn a_blank_gray_frame_is_told_by_its_length() {
    for level in [0, 255] {
        for samples in [1, 3] {
            let rows = vec![level; samples * WIDTH * HEIGHT];
            for frame in compressions(IM6, &format!("{SIZE} colorspace=Gray"), &[], &rows) {
                check_sound(&frame, &[gray(level); WIDTH * HEIGHT]);
            }
        }
    }
}

#[test]
fn a_picture_that_only_looks_like_an_old_layout_is_read_as_announced() {
    let enlarged = noise(WIDTH * HEIGHT / 3).into_iter().flat_map(|level| [level; 3]).collect();
    let ruled = [vec![9; WIDTH], vec![0; 2 * WIDTH]].concat().repeat(HEIGHT / 3);
    for levels in [enlarged, ruled] {
        let expected: Vec<_> = levels.iter().copied().map(gray).collect();
        let frames = compressions(IM6, &format!("{SIZE} colorspace=Gray"), &[], &levels);
        for frame in &frames {
            check_sound(frame, &expected);
        }
        assert_eq!(pixels(&[&frames[0][..], &[0; 400]].concat()), expected);
    }
}

#[test]
fn a_cut_frame_in_an_old_layout_is_truncated_and_keeps_its_rows() {
    let keys = format!("{SIZE} colorspace=Gray");
    let frame = miff(IM6, &keys, &rows(|level| vec![level], &[0; 2 * WIDTH]));
    let cut = &frame[..frame.len() - 40];
    refusal(cut, Truncated, "pixel data");
    let picture = pictures(cut, partial()).unwrap().remove(0);
    assert_eq!(rows_kept(&picture, &pixelrelic::decode(&frame).unwrap(), [0; 4]), Some(HEIGHT - 2));

    let followed = [&frame[..], &[1, 2, 3]].concat();
    assert_eq!(pixels(&followed), expected(false));
    assert_eq!(sole_warning(&followed, "3 bytes are left over"), frame.len());
}

#[test]
fn deep_palette_indexes_may_be_wide_little_endian_or_padded() {
    for (len, has_alpha, keys) in variants([2, 4]) {
        let channels = 1 + usize::from(has_alpha);
        let narrow = |level| gray_pixel(level, 1, channels - 1);
        let alpha = |level| vec![alpha_of(level); len * (channels - 1)];
        let big = rows(|level| [vec![0; len - 1], vec![level], alpha(level)].concat(), &[]);
        let little = rows(|level| [vec![level], vec![0; len - 1], alpha(level)].concat(), &[]);
        let padded = rows(narrow, &noise((len - 1) * channels * WIDTH));
        for rows in [&rows(narrow, &[]), &big, &little, &padded] {
            for frame in compressions(PALETTE, &keys, &gray_ramp(len), rows) {
                check_sound(&frame, &expected(has_alpha));
            }
        }
        let keys = format!("{keys} class=PseudoClass colorspace=sRGB");
        for rows in [big, little] {
            for frame in compressions("version=1.0 colors=256", &keys, &gray_ramp(len), &rows) {
                check_sound(&frame, &expected(has_alpha));
            }
        }
    }
}

#[test]
fn runs_may_hold_wide_indexes() {
    let data = [gray_ramp(2), rows(|level| vec![0, level, 0], &[])].concat();
    let frame = miff(&format!("{PALETTE} compression=RLE"), &format!("{SIZE} depth=16"), &data);
    check_sound(&frame, &expected(false));
}

#[test]
fn one_bad_index_is_damage_and_not_another_layout() {
    let mut indexes = rows(|level| vec![0, level], &[]);
    indexes[2 * (5 * WIDTH + 3)] = 1;
    let keys = format!("{SIZE} depth=16 colorspace=sRGB");
    refusal(&miff(PALETTE, &keys, &[gray_ramp(2), indexes].concat()), Corrupt, "pixel 3,5");
}

/// One run for each pixel, under a header in GraphicsMagick's order.
fn runs(pixels: &[Rgba]) -> Vec<u8> {
    let packets = pixels.iter().flat_map(|pixel| [&pixel[..], &[0]].concat());
    let keys = format!("columns={WIDTH} rows={}", pixels.len() / WIDTH);
    miff("version=1.0 matte=True compression=RLE", &keys, &packets.collect::<Vec<_>>())
}

#[test]
fn runs_that_would_hide_a_picture_hold_opacity() {
    // The top twentieth of the picture is translucent.
    let picture = [vec![[9, 9, 9, 55]; 200 * WIDTH], expected(false).repeat(420)].concat();
    let stored: Vec<_> = picture.iter().map(|&[r, g, b, alpha]| [r, g, b, !alpha]).collect();
    check(&runs(&stored), &picture);
    sole_warning(&runs(&stored), "read as opacity");

    let keys = format!("{SIZE} colorspace=Gray matte=True compression=RLE");
    let tripled = miff(GM, &keys, &rows(|level| vec![level, level, level, 0, 0], &[]));
    assert_eq!(pixels(&tripled), expected(false));
}

#[test]
fn other_runs_with_transparent_pixels_hold_alpha() {
    let mut marked_canvas = vec![[0; 4]; WIDTH * HEIGHT];
    marked_canvas[40..45].copy_from_slice(&[[9, 9, 9, 0], gray(1), gray(2), gray(3), gray(4)]);
    let mut cut_out: Vec<_> = levels().into_iter().map(|level| [level, 0, 0, 0]).collect();
    cut_out[60..80].fill(WHITE);
    let mut framed_mark = [[0; 4], [255, 255, 255, 0], [0; 4]].repeat(WIDTH * HEIGHT / 3);
    framed_mark[50] = rgb(255, 0, 0);
    for picture in [vec![[0; 4]; WIDTH * HEIGHT], marked_canvas, cut_out, framed_mark] {
        check_sound(&runs(&picture), &picture);
    }
}

#[test]
fn floats_are_obeyed_under_a_header_in_any_order() {
    let little: Vec<_> = [0.2f32, 1.0, 0.0].into_iter().flat_map(f32::to_le_bytes).collect();
    for dialect in [HISTORIC, GM] {
        assert_eq!(miff_pixel(dialect, SINGLES, &singles(&[0.2, 1.0, 0.0])), rgb(51, 255, 0));
        assert_eq!(miff_pixel(dialect, &format!("{SINGLES} endian=LSB"), &little), rgb(51, 255, 0));
        // Half as many bytes are a truncated frame, not the 16-bit samples of a historic one.
        refusal(&tiny_miff(dialect, SINGLES, &[0; 6]), Truncated, "pixel data");
    }
    let palette = "class=PseudoClass depth=16 quantum:format=floating-point";
    assert_eq!(miff_pixel(GM, palette, &[9]), gray(9));
}

#[test]
fn todays_frames_are_painted_before_half_of_them_has_arrived() {
    let size = "columns=300 rows=100";
    let grain = noise(30_000);
    let gradient: Vec<u8> = (0..100).flat_map(|level| [level; 300]).collect();
    let gray_frame =
        |keys, levels: &[u8]| miff(IM6, &format!("{size} colorspace=Gray {keys}"), levels);
    let palette_frame = |keys, indexes: Vec<u8>| {
        miff(PALETTE, &format!("{size} depth=16 {keys}"), &[gray_ramp(2), indexes].concat())
    };
    let frames = [
        gray_frame("", &grain),
        gray_frame("compression=Zip", &chunked(&zlib(&grain), 300)),
        gray_frame(RECENT, &gradient),
        gray_frame(RECENT, &vec![0; 30_000]),
        palette_frame("", gradient.clone()),
        palette_frame("colorspace=sRGB", gradient.iter().flat_map(|&index| [0, index]).collect()),
        runs(&grain.iter().copied().map(gray).collect::<Vec<_>>()),
    ];
    for frame in frames {
        let mut stream = Trickle::new(&frame[..frame.len() / 2], 700);
        stream.end_error = Some(io::ErrorKind::WouldBlock);
        let (mut reader, _) = Reader::new(stream.open(Options::default()).unwrap()).unwrap();
        assert!(stream.complete(|| reader.poll_frame(Goal::Exactly(0), Output::Rgba)).unwrap());
        assert!(stream.complete(|| reader.poll()).is_err(), "no whole band has come");
        assert!(reader.preview().unwrap().pixels() > 10_000);
    }
}

#[test]
fn a_limit_bounds_the_trials_of_frames_that_are_only_skipped() {
    let keys = "columns=300 rows=300 colorspace=Gray compression=Zip";
    let file = miff(IM6, keys, &chunked(&zlib(&vec![0; 90_000]), 300)).repeat(20);
    let limited = options(|options| options.limits.max_decoded_bytes = 400_000);
    assert!(pictures(&file[..file.len() / 20], limited).is_ok());
    let error = pixelrelic::inspect(Cursor::new(file), limited).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::MaxDecodedBytes));
}
