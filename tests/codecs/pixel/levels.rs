//! Every stored value of each kind of sample, and the level that it becomes.

use std::io::Cursor;

use pixelrelic::{Decoder, Options, Samples};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

/// One row of grey samples of `LEN` bytes.
fn gray_row<const LEN: usize>(keys: &str, samples: impl Iterator<Item = [u8; LEN]>) -> Vec<u8> {
    let data: Vec<u8> = samples.flatten().collect();
    miff(IM7, &format!("{keys} columns={} rows=1 depth={}", data.len() / LEN, 8 * LEN), &data)
}

fn reds(file: &[u8]) -> Vec<u8> {
    pixels(file).iter().map(|&[red, ..]| red).collect()
}

#[test]
fn narrow_samples_repeat_their_bits() {
    for width in 1..8 {
        let values = 0..1u8 << width;
        let header = format!("x{}k{width} 0 0 {} 1", 8 - width, values.end);
        let repeated = |value| u8::from_str_radix(&format!("{value:0width$b}").repeat(8)[..8], 2);
        let expected: Vec<_> = values.clone().map(|value| repeated(value).unwrap()).collect();
        assert_eq!(reds(&plan9(&header, &values.collect::<Vec<_>>())), expected);
    }
}

#[test]
fn wide_samples_round_to_the_nearest_level() {
    let nearest = |value: u64, max: u64| ((2 * 255 * value + max) / (2 * max)) as u8;
    let file = gray_row("colorspace=Gray", (0..=u16::MAX).map(u16::to_be_bytes));
    assert!(reds(&file).into_iter().eq((0..=0xffff).map(|value| nearest(value, 0xffff))));

    let halfway_points = (0..255).map(|level| level * 0x101_0101 + 0x80_8080);
    let values = halfway_points.flat_map(|value: u32| [value, value + 1]).chain([u32::MAX]);
    let file = gray_row("colorspace=Gray endian=LSB", values.clone().map(u32::to_le_bytes));
    assert!(reds(&file).into_iter().eq(values.map(|value| nearest(value.into(), 0xffff_ffff))));
}

#[test]
fn every_half_agrees_with_the_half_crate() {
    let keys = "colorspace=Gray quantum:format=floating-point";
    let file = gray_row(keys, (0..=u16::MAX).map(u16::to_be_bytes));
    let mut decoder = Decoder::new(Cursor::new(file), Options::default()).unwrap();
    let plane = decoder.next_stored_frame().unwrap().unwrap().into_channel(0).unwrap().unwrap();
    let Samples::F32(singles) = plane.samples else { panic!("halves are read as singles") };
    assert_eq!(singles.len(), 1 << 16);
    for (bits, ours) in (0..=u16::MAX).zip(singles) {
        let theirs = half::f16::from_bits(bits).to_f32();
        assert!(ours.to_bits() == theirs.to_bits() || (ours.is_nan() && theirs.is_nan()));
    }
}

#[test]
#[expect(clippy::cast_sign_loss, reason = "the cast saturates, as a level does")]
fn linear_light_rounds_as_the_srgb_curve_does() {
    let steps = (-100..=70_000).map(|step| f64::from(step) / 65535.0);
    let lights = steps.chain([f64::NAN, f64::NEG_INFINITY, f64::INFINITY]);
    let curve = |light: f64| match light {
        ..=0.003_130_8 => 12.92 * light,
        _ => 1.055 * light.powf(1.0 / 2.4) - 0.055,
    };
    let keys = "colorspace=LinearGray quantum:format=floating-point";
    let file = gray_row(keys, lights.clone().map(f64::to_be_bytes));
    assert!(reds(&file).into_iter().eq(lights.map(|light| (255.0 * curve(light)).round() as u8)));
}
