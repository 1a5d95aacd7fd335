//! Reading PNG.

use pixelrelic::convert::LossKind::{Blended, Damage, Frames, Metadata};
use pixelrelic::convert::{ConvertError, Converted, Target};
use pixelrelic::{ErrorKind, Limit, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::support::*;
use crate::conversion_invariants::check_converting;
use crate::pixel::icc::swapped_profile;
use crate::support::*;

type Chunks<'a> = [(&'a str, &'a [u8])];

/// Builds a PNG. `layout` is the depth, the colour type and the interlacing.
pub(super) fn png(
    [width, height]: [u32; 2],
    [depth, color, interlace]: [u8; 3],
    chunks: &Chunks,
) -> Vec<u8> {
    let header =
        [&width.to_be_bytes()[..], &height.to_be_bytes(), &[depth, color, 0, 0, interlace]]
            .concat();
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (kind, data) in [("IHDR", &header[..])].iter().chain(chunks).chain(&[("IEND", &[][..])]) {
        let mut crc = flate2::Crc::new();
        let body = [kind.as_bytes(), data].concat();
        crc.update(&body);
        file.extend(
            [&(data.len() as u32).to_be_bytes()[..], &body, &crc.sum().to_be_bytes()].concat(),
        );
    }
    file
}

/// Builds a PNG of one grey pixel, with `chunks` before the pixel data.
pub(super) fn dot_with(chunks: &Chunks) -> Vec<u8> {
    png([1, 1], [8, 0, 0], &[chunks, &[("IDAT", &zlib(&[0, 9]))]].concat())
}

fn read(file: &[u8]) -> (Vec<Rgba>, usize) {
    let Converted { bytes, warnings, .. } = plain(file, Miff::default());
    (pixels(&bytes), warnings.len())
}

/// Builds the data of an `fcTL` chunk for a frame of one row. `ways` is its dispose and blend
/// operations.
fn frame_control(number: u32, [width, x]: [u32; 2], ways: [u8; 2]) -> Vec<u8> {
    let fields = [number, width, 1, x, 0, 7 << 16].into_iter().flat_map(u32::to_be_bytes);
    fields.chain(ways).collect()
}

fn frame_data(number: u8, row: &[u8]) -> Vec<u8> {
    [&[0, 0, 0, number][..], &zlib(&[&[0], row].concat())].concat()
}

/// Builds a grey APNG with alpha, whose still picture is not a frame. The second frame blends with
/// the page, and the third overwrites it.
fn animation() -> Vec<u8> {
    png(
        [2, 1],
        [8, 4, 0],
        &[
            ("acTL", &[0, 0, 0, 3, 0, 0, 0, 0]),
            ("IDAT", &zlib(&[0, 1, 255, 1, 255])),
            ("fcTL", &frame_control(0, [2, 0], [0, 0])),
            ("fdAT", &frame_data(1, &[100, 255, 100, 255])),
            ("fcTL", &frame_control(2, [1, 1], [2, 1])),
            ("fdAT", &frame_data(3, &[200, 51])),
            ("fcTL", &frame_control(4, [1, 0], [0, 0])),
            ("fdAT", &frame_data(5, &[200, 51])),
        ],
    )
}

#[test]
fn what_libpng_and_browsers_open_is_opened() {
    let surplus = png([1, 1], [8, 0, 0], &[("IDAT", &zlib(&[&[0, 9][..], &[5; 9999]].concat()))]);
    assert_eq!(read(&surplus), (vec![gray(9)], 0));
    assert_eq!(read(&dot_with(&[("tRNS", &[0, 9, 0])])), (vec![gray(9)], 1));
    let indexed = |chunks: &Chunks| {
        png(
            [3, 1],
            [2, 3, 0],
            &[&[("PLTE", &[1, 2, 3, 4, 5, 6][..])], chunks, &[("IDAT", &zlib(&[0, 0b0001_1100]))]]
                .concat(),
        )
    };
    assert_eq!(read(&indexed(&[("tRNS", &[7])])), (vec![[1, 2, 3, 7], rgb(4, 5, 6), BLACK], 1));
    assert_eq!(read(&indexed(&[("tRNS", &[7; 3])])), (vec![rgb(1, 2, 3), rgb(4, 5, 6), BLACK], 2));
}

#[test]
fn sixteen_bits_and_a_key_colour_are_kept() {
    let rows = zlib(&[&[0][..], &words(&[1, 2, 3, 1, 2, 4])].concat());
    let file = png([2, 1], [16, 2, 0], &[("tRNS", &words(&[1, 2, 3])), ("IDAT", &rows)]);
    assert_eq!(
        rgba16(&exact(&file, Miff::default()), Options::default()),
        [1, 2, 3, 0, 1, 2, 4, u16::MAX]
    );
}

#[test]
fn a_profile_is_applied_only_with_keep_and_where_it_cannot_go_along() {
    let profile = [&b"name\0\0"[..], &zlib(&swapped_profile())].concat();
    let file = png([1, 1], [8, 2, 0], &[("iCCP", &profile), ("IDAT", &zlib(&[0, 200, 0, 0]))]);
    let dropped = plain(&file, Plan9::default());
    assert_eq!((pixels(&dropped.bytes), kinds(&dropped)), (vec![rgb(200, 0, 0)], vec![Metadata]));
    assert_near(&pixels(&kept(&file, Plan9::default()).bytes), &[rgb(0, 200, 0)], "applied");
}

#[test]
fn each_kind_of_text_is_read_and_any_other_chunk_is_named() {
    let file = dot_with(&[
        ("tEXt", b"Title\0caf\xe9"),
        ("zTXt", &[&b"Author\0\0"[..], &zlib(b"me")].concat()),
        ("iTXt", "Comment\0\0\0\0\0été".as_bytes()),
        ("sBIT", &[5]),
        ("zTXt", b"Damaged\0\0words"),
    ]);
    let converted = kept(&file, Miff::default());
    let in_french = dot_with(&[("iTXt", b"Title\0\0\0fr\0\0chien")]);
    assert_eq!(kinds(&kept(&in_french, Miff::default())), [Metadata]);
    let values = ["Title", "Author", "Comment"].map(|name| field(&converted.bytes, name));
    assert_eq!(values, ["café", "me", "été"]);
    assert_eq!(messages(&converted), ["metadata is dropped: a \"sBIT\" chunk, a \"zTXt\" chunk"]);
}

#[test]
fn an_animation_is_composed_and_its_still_picture_is_apart() {
    assert_eq!(read(&animation()).0, [gray(1); 2]);
    let converted = kept(&animation(), Miff::default());
    let expected = [gray(100), gray(100), gray(100), gray(120), [200, 200, 200, 51], gray(100)];
    assert_eq!(
        (pixels(&converted.bytes), kinds(&converted)),
        (expected.into(), vec![Blended, Metadata])
    );
}

#[test]
fn the_still_picture_loses_every_frame_that_it_is_not() {
    let count = ("acTL", &[0, 0, 0, 1, 0, 0, 0, 0][..]);
    let control = frame_control(0, [1, 0], [0, 0]);
    let same = dot_with(&[count, ("fcTL", &control)]);
    assert_eq!(kinds(&plain(&same, Miff::default())), []);
    let still = zlib(&[0, 9]);
    let chunks = [count, ("IDAT", &still), ("fcTL", &control), ("fdAT", &frame_data(1, &[5]))];
    assert_eq!(kinds(&plain(&png([1, 1], [8, 0, 0], &chunks), Miff::default())), [Frames]);
}

#[test]
fn a_first_frame_of_another_size_than_the_still_picture_is_refused() {
    let chunks = [
        ("acTL", &[0, 0, 0, 2, 0, 0, 0, 0][..]),
        ("fcTL", &frame_control(0, [1, 0], [0, 0])),
        ("IDAT", &zlib(&[0, 1, 2])),
    ];
    let file = png([2, 1], [8, 0, 0], &chunks);
    let still = plain(&file, Miff::default());
    assert_eq!((pixels(&still.bytes), kinds(&still)), (vec![gray(1), gray(2)], vec![Frames]));
    let outcome = attempt(&file, Miff::default(), |conversion| conversion.keep = true);
    let Err(ConvertError::Read(error)) = outcome else {
        panic!("the frame was read");
    };
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Corrupt, Some(53)));
}

#[test]
fn an_animations_text_is_written_once() {
    let mut file = animation();
    let text = dot_with(&[("tEXt", b"label\0once")]);
    file.splice(33..33, text[33..55].iter().copied());
    let labels: Vec<_> = inspect(&kept(&file, Miff::default()).bytes)
        .frames
        .into_iter()
        .map(|frame| frame.label)
        .collect();
    assert_eq!(labels, [Some("once".into()), None, None]);
}

#[test]
fn the_rows_before_a_cut_are_kept() {
    let rows: Vec<u8> = noise(4000).chunks(100).flat_map(|row| [&[0], row].concat()).collect();
    let file = png([100, 40], [8, 0, 0], &[("IDAT", &zlib(&rows))]);
    let whole = pixelrelic::decode(&plain(&file, Miff::default()).bytes).unwrap();
    let converted = attempt(&file[..file.len() / 2], Miff::default(), |conversion| {
        conversion.reading.partial = true;
    })
    .unwrap();
    let kept = rows_kept(&pixelrelic::decode(&converted.bytes).unwrap(), &whole, [0; 4]);
    assert!(matches!(kept, Some(18..=20)) && kinds(&converted) == [Damage], "{kept:?}");
}

#[test]
fn limits_hold() {
    let error = |file: &[u8]| match attempt(file, Target::Png, |conversion| conversion.keep = true)
    {
        Err(ConvertError::Read(error)) => (error.kind(), error.limit()),
        other => panic!("{other:?}"),
    };
    let claiming = |side| png([side, side], [16, 6, 1], &[("IDAT", &zlib(&[0; 9]))]);
    assert_eq!(error(&claiming(99_999)), (ErrorKind::Limit, Some(Limit::MaxPixels)));
    assert_eq!(error(&claiming(9_999)), (ErrorKind::Truncated, None));

    let bomb = zlib(&b"a".repeat(100_000));
    let file = dot_with(&[
        ("iCCP", &[b"a\0\0", &bomb[..]].concat()),
        ("zTXt", &[b"a\0\0", &bomb[..]].concat()),
    ]);
    let converted = attempt(&file, Miff::default(), |conversion| {
        conversion.keep = true;
        conversion.reading.limits.max_header_bytes = 50_000;
        conversion.reading.limits.max_profile_bytes = 50_000;
    });
    assert_eq!(
        messages(&converted.unwrap()),
        ["metadata is dropped: a \"iCCP\" chunk, a \"zTXt\" chunk"]
    );
}

#[test]
fn cut_and_scrambled_files_hold_the_invariants() {
    let interlaced = png([3, 3], [4, 3, 1], &[("PLTE", &noise(30)), ("IDAT", &zlib(&[0; 20]))]);
    let mut random = fastrand::Rng::with_seed(1);
    for file in [animation(), interlaced] {
        (0..file.len()).for_each(|len| check_converting(&file[..len]));
        for _ in 0..200 {
            let mut scrambled = file.clone();
            scrambled[random.usize(..file.len())] = random.u8(..);
            crate::invariants::fix_checksums(&mut scrambled);
            scrambled.resize(file.len() + random.usize(..64), 0);
            check_converting(&scrambled);
        }
    }
}

#[test]
fn a_profile_costs_an_animation_the_same_however_many_frames_it_has() {
    let with_frames = |count: u32, profile: &[u8]| {
        let mut chunks = vec![
            ("acTL", [count.to_be_bytes(), [0; 4]].concat()),
            ("iCCP", [b"name\0\0", profile].concat()),
            ("fcTL", frame_control(0, [1, 0], [0, 0])),
            ("IDAT", zlib(&[0, 1, 2, 3])),
        ];
        for number in 1..count {
            chunks.push(("fcTL", frame_control(2 * number - 1, [1, 0], [0, 0])));
            chunks.push(("fdAT", [&(2 * number).to_be_bytes()[..], &zlib(&[0, 4, 5, 6])].concat()));
        }
        let borrowed: Vec<_> = chunks.iter().map(|(kind, data)| (*kind, &data[..])).collect();
        png([1, 1], [8, 2, 0], &borrowed)
    };
    let mut large = swapped_profile();
    large.resize(560_000, 0);
    let result = exact(&with_frames(300, &zlib(&large)), Target::Png);
    assert_eq!(chunk(&result, "acTL")[..4], 300_u32.to_be_bytes());

    let damaged = kept(&with_frames(12, b"not deflate"), Target::Png);
    assert_eq!((kinds(&damaged), damaged.warnings.len()), (vec![Metadata], 1));
}

#[test]
fn an_unknown_critical_chunk_is_unsupported() {
    let outcome = attempt(&dot_with(&[("CgBI", &[1, 2])]), Miff::default(), |_| {});
    let Err(ConvertError::Read(error)) = outcome else { panic!("the file was read") };
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Unsupported, Some(33)));
}
