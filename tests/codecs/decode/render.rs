//! Turning frames, and composing them on their page.

use std::io::Cursor;

use pixelrelic::{Decoder, ErrorKind, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

const CLEAR: Rgba = [0; 4];

fn composed() -> Options {
    options(|options| options.coalesce = true)
}

/// One row of pixels.
fn layer(keys: &str, row: &[Rgba]) -> Vec<u8> {
    miff(GM, &format!("columns={} rows=1 matte=True {keys}", row.len()), row.as_flattened())
}

fn compose(layers: &[Vec<u8>]) -> Vec<Vec<Rgba>> {
    let pictures = pictures(&layers.concat(), composed()).unwrap();
    pictures.iter().map(|picture| picture.rgba.as_chunks().0.to_vec()).collect()
}

#[test]
fn the_eight_orientations_are_those_of_exif() {
    let cases = [
        ("TopLeft", 3, [1, 2, 3, 4, 5, 6]),
        ("TopRight", 3, [3, 2, 1, 6, 5, 4]),
        ("BottomRight", 3, [6, 5, 4, 3, 2, 1]),
        ("bottom-left", 3, [4, 5, 6, 1, 2, 3]),
        ("LeftTop", 2, [1, 4, 2, 5, 3, 6]),
        ("RightTop", 2, [4, 1, 5, 2, 6, 3]),
        ("RightBottom", 2, [6, 3, 5, 2, 4, 1]),
        ("LeftBottom", 2, [3, 6, 2, 5, 1, 4]),
    ];
    for (number, (name, width, levels)) in (1..).zip(cases) {
        let keys = format!("columns=3 rows=2 colorspace=Gray orientation={name}");
        let file = miff(IM6, &keys, &[1, 2, 3, 4, 5, 6]);
        let picture = pixelrelic::decode(&file).unwrap();
        assert_eq!((picture.info.width, picture.info.height), (width, 6 / width), "{name}");
        assert_eq!(picture.rgba, levels.map(gray).concat(), "{name}");

        let stored = pictures(&file, options(|options| options.orient = false)).unwrap().remove(0);
        assert_eq!(stored.rgba, [1, 2, 3, 4, 5, 6].map(gray).concat());
        assert_eq!(
            (stored.info.orientation, &stored.info),
            (Some(number), &inspect(&file).frames[0])
        );
    }
}

#[test]
fn a_turned_frame_still_comes_in_whole_rows_from_the_top() {
    let width = 300;
    let height = 400;
    let levels = noise(width * height);
    let keys = format!("columns={width} rows={height} colorspace=Gray orientation=RightTop");
    let mut decoder =
        Decoder::new(Cursor::new(miff(GM, &keys, &levels)), Options::default()).unwrap();
    let mut frame = decoder.next_frame().unwrap().unwrap();
    let mut appended = Vec::new();
    while let Some(band) = frame.next_band().unwrap() {
        appended.extend(band.rgba.iter().step_by(4).copied());
    }
    let column = |x| levels.iter().copied().skip(x).step_by(width).rev();
    assert!(appended.into_iter().eq((0..width).flat_map(column)));
}

#[test]
fn a_frame_of_any_shape_is_turned_whole() {
    let names = ["TopRight", "BottomRight", "LeftTop", "RightTop", "RightBottom", "LeftBottom"];
    let sides = [1, 3, 4, 5, 8, 11];
    for (name, (width, height)) in names.into_iter().flat_map(|name| {
        sides.into_iter().flat_map(move |width| sides.map(|height| (name, (width, height))))
    }) {
        let keys = format!("columns={width} rows={height} colorspace=Gray orientation={name}");
        let file = miff(GM, &keys, &(0..width * height).collect::<Vec<u8>>());
        let expected = (0..width * height).map(|number| {
            let across = if name.starts_with(['L', 'R']) { height } else { width };
            let column = number % across;
            let row = number / across;
            let (x, y) = match name {
                "TopRight" => (width - 1 - column, row),
                "BottomRight" => (width - 1 - column, height - 1 - row),
                "LeftTop" => (row, column),
                "RightTop" => (row, height - 1 - column),
                "RightBottom" => (width - 1 - row, height - 1 - column),
                _ => (width - 1 - row, column),
            };
            gray(y * width + x)
        });
        assert_eq!(
            pixelrelic::decode(&file).unwrap().rgba,
            expected.flatten().collect::<Vec<_>>(),
            "{keys}"
        );
    }
}

#[test]
fn a_cut_frame_is_turned_as_far_as_it_goes() {
    let file = miff(GM, "columns=1 rows=2 colorspace=Gray orientation=BottomLeft", &[9]);
    assert_eq!(pictures(&file, partial()).unwrap()[0].rgba, [CLEAR, gray(9)].concat());
    refusal(&file, ErrorKind::Truncated, "the pixel data");
}

#[test]
fn each_disposal_decides_what_the_next_frame_is_drawn_on() {
    let [a, b, c] = [1, 2, 3].map(gray);
    for (dispose, left) in [("None", b), ("Undefined", b), ("Background", CLEAR), ("Previous", a)] {
        let frames = compose(&[
            layer("page=3x1", &[a, a]),
            layer(&format!("page=9x9+1+0 dispose={dispose}"), &[b]),
            layer("page=+1+0", &[CLEAR, c]),
        ]);
        assert_eq!(frames, [[a, a, CLEAR], [a, b, CLEAR], [a, left, c]], "{dispose}");
    }
}

#[test]
fn what_lies_off_the_page_is_left_out() {
    let row = [1, 2, 3, 4].map(gray);
    let places =
        ["2x1-1+0 dispose=3", "+2+0 dispose=2", "-4+0 dispose=3", "+0-1", "+0+2147483647", "+1+0"];
    let mut frames = compose(&places.map(|place| layer(&format!("page={place}"), &row)));
    assert_eq!(frames.remove(0), row[1..3]);
    assert_eq!(frames.pop().unwrap(), [CLEAR, row[0]]);
    assert_eq!(frames, [[CLEAR; 2]; 4]);
}

#[test]
fn without_a_page_the_first_frame_sets_the_size() {
    assert_eq!(
        compose(&[layer("page=+1+0", &[WHITE]), layer("", &[BLACK; 3])]),
        [[CLEAR, WHITE], [BLACK; 2]]
    );
}

#[test]
fn partly_transparent_pixels_blend() {
    let frames = compose(&[
        layer("", &[[200, 0, 0, 255], [200, 0, 0, 102]]),
        layer("", &[[0, 100, 0, 51]; 2]),
    ]);
    assert_eq!(frames[1], [[160, 20, 0, 255], [123, 38, 0, 133]]);
}

#[test]
fn a_frame_that_is_passed_over_is_drawn_all_the_same() {
    let file =
        [layer("page=2x1", &[WHITE]), layer("page=+1+0 orientation=TopRight", &[BLACK])].concat();
    let mut decoder = Decoder::new(Cursor::new(file), composed()).unwrap();
    decoder.next_frame().unwrap();
    let second = decoder.next_frame().unwrap().unwrap().into_picture().unwrap();
    assert_eq!(second.rgba, [BLACK, WHITE].concat());
}

#[test]
fn a_page_counts_against_the_pixel_limit_only_when_it_is_made() {
    let file = layer("page=9138213x9138208+0+0", &[WHITE]);
    assert_eq!(pictures(&file, composed()).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(pixels(&file), [WHITE]);
}

#[test]
fn the_other_formats_have_no_page() {
    let frames = compose(&[plan9("k8 0 0 1 1", &[1]), plan9("k8 0 0 2 1", &[2, 3])]);
    assert_eq!(frames, [vec![gray(1)], vec![gray(2), gray(3)]]);
}
