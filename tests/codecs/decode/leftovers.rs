//! Bytes after the last frame.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

fn frames() -> [Vec<u8>; 4] {
    [
        plan9("k8 0 0 2 1", &[1, 2]),
        picfile("dump", "WINDOW=0 0 2 1", &[1, 2]),
        miff(GM, "columns=2 rows=1 colorspace=Gray", &[1, 2]),
        miff(GM, "columns=2 rows=1 colorspace=Gray compression=Zip", &chunked(&zlib(&[1, 2]), 9)),
    ]
}

#[test]
fn bytes_that_may_be_pixels_cost_a_warning() {
    let leftovers: [&[u8]; 5] = [&[3], &[0; 4], b"AAAA", &noise(200), &vec![b'\n'; 70_000]];
    for frame in frames() {
        for leftover in leftovers {
            let file = [&frame, leftover].concat();
            assert_eq!(pixels(&file), [gray(1), gray(2)]);
            assert_eq!(sole_warning(&file, &format!("{} byte", leftover.len())), frame.len());
            assert_eq!(pictures(&file, partial()).unwrap()[0].warnings, inspect(&file).warnings);
        }
    }
}

#[test]
fn a_frame_behind_stray_bytes_is_pointed_out() {
    for frame in frames() {
        let file = [&frame[..], b"?\x01?", &frame].concat();
        assert_eq!(sole_warning(&file, "another frame"), frame.len() + 3);
        assert_eq!(pictures(&file, partial()).unwrap().len(), 2);
    }
}

#[test]
fn lines_of_text_and_the_filling_of_a_block_are_harmless() {
    for frame in frames() {
        let fill = |byte| vec![byte; 512 - frame.len()];
        for leftover in [b"\n", &b"\r\n-- \r\nme\r\n\x1a"[..], &fill(0), &fill(0x1a)] {
            assert_eq!(sound_pixels(&[&frame, leftover].concat()), [gray(1), gray(2)]);
        }
    }
}
