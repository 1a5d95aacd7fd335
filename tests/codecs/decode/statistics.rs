//! The statistics of stored channels.

use std::io::Cursor;

use pixelrelic::{ChannelStatistics, Decoder, Options};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

fn statistics(file: &[u8], options: Options) -> pixelrelic::Result<Vec<ChannelStatistics>> {
    Decoder::new(Cursor::new(file), options)?.next_stored_frame()?.unwrap().into_statistics()
}

/// Returns each channel's statistics, as text.
fn measured(file: &[u8], options: Options) -> Vec<String> {
    let line = |one: ChannelStatistics| {
        let measures = [one.min, one.max, one.mean, one.standard_deviation];
        format!(
            "{} {measures:.3?} {:?}",
            one.channel.name,
            [one.nan, one.infinite, one.below, one.above]
        )
    };
    statistics(file, options).unwrap().into_iter().map(line).collect()
}

#[test]
fn samples_are_measured_in_their_own_units() {
    let file = miff(
        IM7,
        "columns=3 rows=1 depth=16 colorspace=Gray matte=True",
        &words(&[46, 9, 328, 9, 190, 9]),
    );
    assert_eq!(
        measured(&file, Options::default()),
        [
            "gray [46.000, 328.000, 188.000, 141.011] [0, 0, 0, 0]",
            "alpha [9.000, 9.000, 9.000, 0.000] [0, 0, 0, 0]"
        ]
    );
    // The bits before and after the picture are not pixels.
    let bits = plan9("k2 1 0 3 2", &[0b1101_0111, 0b1110_1011]);
    assert_eq!(
        measured(&bits, Options::default()),
        ["gray [1.000, 2.000, 1.500, 0.577] [0, 0, 0, 0]"]
    );
}

#[test]
fn floats_that_are_out_of_range_or_no_numbers_are_counted() {
    let gray = |samples: &[f32]| {
        let keys = format!("columns={} rows=1 colorspace=Gray {SINGLES}", samples.len());
        measured(&miff(IM7, &keys, &singles(samples)), Options::default()).remove(0)
    };
    let samples = [f32::NAN, -1.0, f32::NEG_INFINITY, 1.0, 4.0, 4.0, f32::INFINITY];
    assert_eq!(gray(&samples), "gray [-1.000, 4.000, 2.000, 2.449] [1, 2, 1, 2]");
    assert_eq!(gray(&[f32::NAN]), "gray [NaN, NaN, NaN, NaN] [1, 0, 0, 0]");
}

#[test]
fn a_small_spread_of_large_values_survives_many_bands() {
    let rows = (0..200_000u32).flat_map(|row| (4_000_000_000 + 2 * (row / 100_000)).to_be_bytes());
    let file =
        miff(IM7, "columns=1 rows=200000 depth=32 colorspace=Gray", &rows.collect::<Vec<_>>());
    let expected = "gray [4000000000.000, 4000000002.000, 4000000001.000, 1.000] [0, 0, 0, 0]";
    assert_eq!(measured(&file, Options::default()), [expected]);
}

#[test]
fn an_index_outside_the_colormap_is_damage_and_still_counts() {
    let keys = "columns=2 rows=1 class=PseudoClass colors=2";
    let file = miff(GM, keys, &[0, 0, 0, 9, 9, 9, 1, 7]);
    let error = statistics(&file, Options::default()).unwrap_err();
    assert_eq!(error.offset(), Some(file.len() as u64 - 1));
    assert_eq!(measured(&file, partial()), ["index [1.000, 7.000, 4.000, 4.243] [0, 0, 0, 0]"]);
}

#[test]
fn lost_rows_do_not_count() {
    let cut = plan9("k8 0 0 2 2", &[10, 20, 30]);
    assert_eq!(measured(&cut, partial()), ["gray [10.000, 20.000, 15.000, 7.071] [0, 0, 0, 0]"]);
    assert!(statistics(&cut, Options::default()).is_err());
}

#[test]
fn doubles_whose_squares_would_overflow_have_a_deviation() {
    for huge in [1e200, f64::MAX / 2.0] {
        let data = [huge, -huge].map(f64::to_be_bytes).concat();
        let keys = "columns=2 rows=1 colorspace=Gray depth=64 quantum:format=floating-point";
        let measures = statistics(&miff(IM7, keys, &data), Options::default()).unwrap().remove(0);
        let ratio = measures.standard_deviation / huge;
        assert!((ratio - 2_f64.sqrt()).abs() < 1e-12 && measures.mean == 0.0, "{measures:?}");
    }
}
