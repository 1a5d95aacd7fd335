//! `keep`, from a format to itself.

use std::io::Cursor;

use pixelrelic::convert::LossKind::{Damage, Layout};
use pixelrelic::convert::{FrameChoice, Target};
use pixelrelic::encoding::MiffCompression::{self, Rle, Zip};
use pixelrelic::encoding::PicfileType::{Bitmap, Dump, Runcode};
use pixelrelic::{Decoder, Format, Options, Samples};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::support::*;
use crate::support::*;

fn planes(file: &[u8]) -> Vec<Samples> {
    let plane = |index| {
        let mut decoder = Decoder::new(Cursor::new(file), Options::default()).unwrap();
        decoder.next_stored_frame().unwrap().unwrap().into_channel(index).unwrap()
    };
    (0..).map_while(plane).map(|plane| plane.samples).collect()
}

fn as_picfile(kind: pixelrelic::encoding::PicfileType) -> Picfile {
    let mut options = Picfile::default();
    options.kind = Some(kind);
    options
}

#[test]
fn without_options_every_encoding_is_copied() {
    for (name, file) in specimens() {
        let target: Target = match inspect(file).format {
            Format::Plan9 => Plan9::default().into(),
            Format::Picfile => Picfile::default().into(),
            _ => Miff::default().into(),
        };
        assert!(exact(file, target.clone()) == file, "{name}");
        assert!(exact(&gzip(file), target) == file, "{name}");
    }
}

#[test]
fn a_miff_in_another_compression_has_the_same_header_tables_and_samples() {
    let free = "label={a\\} b}  montage=1x1+0+0  x:y=1";
    for (dialect, keys, data) in [
        (
            IM7,
            format!("{SINGLES} colorspace=CMYK number-meta-channels=1 endian=LSB"),
            singles(&[4.0, f32::NAN, 0.1, 0.2, 0.3]),
        ),
        (
            IM6,
            "depth=16 colorspace=Lab compression=JPEG profile=xmp".into(),
            [&[0, 0, 0, 1, 7][..], &words(&[1, 2, 3])].concat(),
        ),
        (
            GM,
            "class=PseudoClass colors=2 depth=16 profile-exif=2".into(),
            [&[7, 7][..], &words(&[1, 2, 3, 4, 5, 6]), &[1]].concat(),
        ),
    ] {
        let file =
            tiny_miff(dialect, &format!("{keys} {free}"), &[&b"tile\n\0"[..], &data].concat());
        let zipped = exact(&file, as_miff(Some(Zip)));
        for result in [&zipped, &exact(&zipped, as_miff(Some(MiffCompression::None)))] {
            let [before, after] = [&file, result].map(|file| inspect(file).frames.remove(0));
            let others = |frame| {
                fields(frame)
                    .into_iter()
                    .filter(|field| field.0 != "compression")
                    .collect::<Vec<_>>()
            };
            assert_eq!(
                (others(&after), &after.dialect, &after.tiles),
                (others(&before), &before.dialect, &before.tiles)
            );
            assert_eq!(format!("{:?}", planes(result)), format!("{:?}", planes(&file)));
            assert_eq!(rgba16(result, Options::default()), rgba16(&file, Options::default()));
        }
        assert_eq!(field(&zipped, "compression"), "Zip");
    }
}

#[test]
fn what_runs_mean_is_kept_when_they_are_left() {
    // ImageMagick 6's runs store opacity instead of alpha, and ignore the endian and float keys.
    let keys = "depth=16 matte=True endian=LSB quantum:format=floating-point compression=RLE";
    let file = tiny_miff(IM6, keys, &[words(&[1, 2, 3, 4]), vec![0]].concat());
    assert_eq!(rgba16(&exact(&file, as_miff(Some(Zip))), Options::default()), [1, 2, 3, 65_531]);
}

#[test]
fn samples_become_runs_only_where_every_reader_takes_them() {
    let inks = tiny_miff(IM7, "colorspace=CMYK", &[1, 2, 3, 4]);
    assert_eq!(planes(&exact(&inks, as_miff(Some(Rle)))), planes(&inks));
    let indexed = tiny_miff(IM7, "class=PseudoClass colors=1 label=a", &[1, 2, 3, 0]);
    let converted = kept(&indexed, as_miff(Some(Rle)));
    assert_eq!((kinds(&converted), pixels(&converted.bytes)), (vec![Layout], vec![rgb(1, 2, 3)]));
    assert_eq!(field(&converted.bytes, "label"), "a");
}

#[test]
fn a_picfile_keeps_its_attributes_colormap_and_channels_in_another_type() {
    let attributes = "COMMAND=make\nWINDOW=3 4 5 5\nCOMMAND= input\nCHAN=mz...\nCMAP=\nODD=x";
    let file = picfile("dump", attributes, &noise(768 + 10));
    let runs = exact(&file, as_picfile(Runcode));
    assert_eq!((field(&runs, "TYPE"), exact(&runs, as_picfile(Dump))), ("runcode".into(), file));

    let fax = include_bytes!("../../fixtures/picfile/g4-offset.pic");
    let bitmap = exact(fax, as_picfile(Bitmap));
    assert_eq!((planes(&bitmap), field(&bitmap, "WINDOW")), (planes(fax), field(fax, "WINDOW")));
}

#[test]
fn a_plan_9_image_keeps_its_chan_origin_samples_and_glyphs() {
    let compressed = |is| {
        let mut options = Plan9::default();
        options.compressed = Some(is);
        options
    };
    // Colour above its alpha, and an old header.
    for file in
        [plan9("a8r8g8b8 3 -7 4 -6", &[200, 100, 50, 9]), plan9("1 1 0 4 1", &[0b0001_1011])]
    {
        let packed = exact(&file, compressed(true));
        assert!(packed.starts_with(b"compressed\n"));
        assert_eq!(exact(&packed, compressed(false)), file);
    }
    let subfont = include_bytes!("../../fixtures/plan9/strip.subfont");
    for options in [compressed(true), compressed(false), as_plan9("r8g8b8", None)] {
        let result = exact(subfont, options);
        assert_eq!(
            (inspect(&result).subfont, pixels(&result)),
            (inspect(subfont).subfont, pixels(subfont))
        );
    }
}

#[test]
fn damage_is_found_and_with_partial_gives_a_sound_file() {
    let cut = miff(IM7, "columns=1 rows=2 depth=16 colorspace=Gray", &words(&[300]));
    let stray = tiny_miff(IM7, "class=PseudoClass colors=1", &[1, 2, 3, 9]);
    for file in [&cut, &stray] {
        assert!(attempt(file, Miff::default(), |conversion| conversion.keep = true).is_err());
    }
    let converted = attempt(&cut, Miff::default(), |conversion| {
        conversion.keep = true;
        conversion.reading.partial = true;
    });
    let converted = converted.unwrap();
    assert_eq!(
        (kinds(&converted), planes(&converted.bytes)),
        (vec![Damage], vec![Samples::U16(vec![300, 0])])
    );

    // The rows of these two files cannot be rewritten, so the frames are decoded.
    let historic = miff(HISTORIC, "columns=1 rows=2", &[1, 2, 3]);
    for (file, expected) in [(stray, vec![[0; 4]]), (historic, vec![rgb(1, 2, 3), [0; 4]])] {
        let converted = attempt(&file, Miff::default(), |conversion| {
            conversion.keep = true;
            conversion.reading.partial = true;
        });
        let converted = converted.unwrap();
        assert_eq!((kinds(&converted), converted.warnings.len()), (vec![Damage], 1));
        assert_eq!(sound_pixels(&converted.bytes), expected);
    }
}

#[test]
fn bytes_that_hide_the_next_frame_are_not_copied() {
    let frame = plan9_literal(2, &[1, 2]);
    let file = [&frame[..], b"?", &frame].concat();
    let converted = attempt(&file, Plan9::default(), |conversion| {
        conversion.keep = true;
        conversion.frames = FrameChoice::All;
        conversion.reading.partial = true;
    });
    let converted = converted.unwrap();
    assert_eq!(planes(&converted.bytes[converted.bytes.len() / 2..]), planes(&frame));
    assert!(messages(&converted)[0].contains("the bytes between frames"));
}

#[test]
fn the_first_editions_colours_are_written_out() {
    let file = plan9("3 0 0 1 1", &[0b0001_1111]);
    let converted = attempt(&file, Plan9::default(), |conversion| {
        conversion.keep = true;
        conversion.reading.first_edition = true;
    });
    assert_eq!(pixels(&converted.unwrap().bytes), [rgb(255, 0, 0)]);
}
