//! Files that are cut short or scrambled.

use std::io::Cursor;

use pixelrelic::ErrorKind::{Truncated, UnknownFormat};
use pixelrelic::Options;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::conversion_invariants::check_converting;
use crate::invariants::{check_decoding, check_inspecting};
use crate::support::*;

#[test]
fn a_cut_is_located_at_its_byte_and_costs_no_row_that_came_whole() {
    for (name, file) in specimens() {
        let whole = pixelrelic::decode(file).unwrap();
        let data = whole.info.sections.iter().find(|section| section.name == "pixel data").unwrap();
        let mut max_rows = 0;
        for len in (0..file.len()).step_by(7).chain([file.len() - 1]) {
            match pixelrelic::decode(&file[..len]) {
                Ok(picture) => assert!(picture.rgba == whole.rgba, "{name} at {len}"),
                Err(error) if error.kind() == UnknownFormat => assert!(len < data.start as usize),
                Err(error) => assert_eq!(
                    (error.kind(), error.offset()),
                    (Truncated, Some(len as u64)),
                    "{name}: {error}"
                ),
            }
            if len >= data.start as usize {
                let cut = pictures(&file[..len], partial()).unwrap().remove(0);
                let rows = rows_kept(&cut, &whole, [0; 4]).unwrap();
                assert!(rows >= max_rows, "{name} at {len}");
                assert!(cut.rgba == whole.rgba || !cut.warnings.is_empty(), "{name} at {len}");
                max_rows = rows;
            }
        }
        assert!(max_rows + 1 >= whole.info.height as usize, "{name}");
    }
}

#[test]
fn a_cut_planar_picture_keeps_the_rows_that_have_every_plane() {
    let file = picfile("pico", "WINDOW=0 0 1 2\nCHAN=rgb", &[1, 4, 2, 5, 3]);
    assert_eq!(pictures(&file, partial()).unwrap()[0].rgba, [rgb(1, 2, 3), [0; 4]].concat());
}

#[test]
fn damage_in_a_later_header_spares_the_frames_before_it() {
    let frames = [
        plan9("k8 0 0 1 1", &[5]),
        picfile("dump", "WINDOW=0 0 1 1", &[5]),
        miff(GM, "columns=1 rows=1", &[5; 3]),
    ];
    for frame in frames {
        let file = [&frame[..], &frame[..20]].concat();
        assert_eq!(pixelrelic::decode(&file).unwrap().rgba, gray(5));
        refusal(&file, Truncated, "the header");

        let [picture] = &pictures(&file, partial()).unwrap()[..] else {
            panic!("expected one frame")
        };
        assert_eq!(picture.rgba, gray(5));
        assert_eq!(picture.warnings[0].offset, Some(file.len() as u64));
    }
}

#[test]
fn partial_inspection_keeps_the_fields_before_the_damage() {
    let file = b"TYPE=dump\nWINDOW=0 0 1 1\nCH";
    assert_eq!(
        pixelrelic::inspect(Cursor::new(file), Options::default()).unwrap_err().kind(),
        Truncated
    );
    let info = pixelrelic::inspect(Cursor::new(file), partial()).unwrap();
    assert_eq!(fields(&info.frames[0]), [("TYPE", "dump"), ("WINDOW", "0 0 1 1")]);
    assert_eq!(info.warnings[0].offset, Some(27));
}

#[test]
fn the_invariants_hold_for_scrambled_files() {
    let mut random = fastrand::Rng::with_seed(3);
    for (_, sound) in specimens() {
        for _ in 0..60 {
            let mut file = sound.repeat(random.usize(1..=2));
            for _ in 0..random.usize(1..4) {
                let reach = if random.bool() { file.len().min(200) } else { file.len() };
                let at = random.usize(..reach);
                match random.u8(..4) {
                    0 => file[at] = random.u8(..),
                    1 => file[at] = *random.choice(b"0129 -={}:\n").unwrap(),
                    2 => file.insert(at, random.u8(..)),
                    _ => drop(file.remove(at)),
                }
            }
            check_decoding(&file);
            check_converting(&file);
            check_inspecting(&file);
        }
    }
}
