//! Random runs, planes and LZ77 codes, at every length and alignment. They test the SIMD loops,
//! natively and as WebAssembly, against a plain expansion.

use fastrand::Rng;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::support::*;

fn bytes(random: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| random.u8(..)).collect()
}

/// Returns a run length: mostly 1, as in a photograph, and otherwise up to `max`.
fn run_len(random: &mut Rng, max: usize) -> usize {
    let longest = [1, 1, 1, 1, 1, 1, 5, 40, 256][random.usize(..9)];
    random.usize(1..=longest.min(max))
}

/// Returns a picfile's attributes for `count` channels of one byte each.
fn chan(count: usize) -> String {
    format!("NCHAN={count}\nCHAN={}", &"rgbacdefhijklnopq"[..count])
}

/// Every stored byte of a picfile whose channels are single bytes.
fn stored(file: &[u8], channels: usize) -> Vec<Vec<u8>> {
    let plane = |channel| {
        let mut decoder =
            pixelrelic::Decoder::new(std::io::Cursor::new(file), options(|_| {})).unwrap();
        match decoder
            .next_stored_frame()
            .unwrap()
            .unwrap()
            .into_channel(channel)
            .unwrap()
            .unwrap()
            .samples
        {
            pixelrelic::Samples::U8(samples) => samples,
            other => panic!("{other:?}"),
        }
    };
    (0..channels).map(plane).collect()
}

fn planes_of(pixels: &[u8], channels: usize) -> Vec<Vec<u8>> {
    (0..channels).map(|first| pixels[first..].iter().step_by(channels).copied().collect()).collect()
}

#[test]
fn runs_expand_within_rows() {
    let mut random = Rng::with_seed(1);
    for channels in 1..=17 {
        for width in [1, 7, random.usize(20..90), random.usize(600..3000)] {
            let mut packets = Vec::new();
            let mut pixels = Vec::new();
            while pixels.len() < 3 * width * channels {
                let count = run_len(&mut random, width - pixels.len() / channels % width);
                let pixel = bytes(&mut random, channels);
                packets.extend([&[(count - 1) as u8][..], &pixel].concat());
                pixels.extend(pixel.repeat(count));
            }
            let file =
                picfile("runcode", &format!("WINDOW=0 0 {width} 3\n{}", chan(channels)), &packets);
            assert_eq!(stored(&file, channels), planes_of(&pixels, channels), "{channels} {width}");
        }
    }
}

#[test]
fn runs_expand_across_rows_and_bands() {
    let mut random = Rng::with_seed(2);
    for (keys, pixel_len) in [("colorspace=Gray", 1), ("", 3), ("matte=True depth=16", 8)] {
        let width = random.usize(300..400);
        let height = 500;
        let mut packets = Vec::new();
        let mut plain = Vec::new();
        while plain.len() < width * height * pixel_len {
            let count = run_len(&mut random, width * height - plain.len() / pixel_len);
            let pixel = bytes(&mut random, pixel_len);
            packets.extend([&pixel[..], &[(count - 1) as u8]].concat());
            plain.extend(pixel.repeat(count));
        }
        let keys = format!("columns={width} rows={height} {keys}");
        let coded = miff(IM7, &format!("{keys} compression=RLE"), &packets);
        assert!(pixels(&coded) == pixels(&miff(IM7, &keys, &plain)), "{keys}");
    }
}

#[test]
fn planes_interleave() {
    let mut random = Rng::with_seed(3);
    for channels in 1..=6 {
        for width in (1..100).step_by(7) {
            let planes: Vec<_> = (0..channels).map(|_| bytes(&mut random, 2 * width)).collect();
            let keys = format!("WINDOW=0 0 {width} 2\n{}", chan(channels));
            assert_eq!(stored(&picfile("pico", &keys, &planes.concat()), channels), planes);
        }
    }
}

#[test]
fn lz77_codes_expand_at_every_distance_and_length() {
    let mut random = Rng::with_seed(4);
    for width in [1, 3, 20, 130, 900, 50_000].repeat(8) {
        let mut codes = Vec::new();
        let mut levels = Vec::<u8>::new();
        while levels.len() < 2 * width {
            let room = width - levels.len() % width;
            if levels.is_empty() || room < 3 || random.u8(..6) == 0 {
                let count = run_len(&mut random, room.min(128));
                let literal = bytes(&mut random, count);
                codes.extend([&[127 + count as u8][..], &literal].concat());
                levels.extend(literal);
                continue;
            }
            let farthest = if random.bool() { 40 } else { 1024 };
            let distance = random.usize(1..=levels.len().min(farthest));
            let count = random.usize(3..=room.min(34));
            codes.extend((((count - 3) << 10 | (distance - 1)) as u16).to_be_bytes());
            (0..count).for_each(|_| levels.push(levels[levels.len() - distance]));
        }
        let file = plan9_compressed(&format!("k8 0 0 {width} 2"), &[(2, &codes)]);
        assert!(pixels(&file).iter().map(|pixel| pixel[0]).eq(levels), "{width}");
    }
}

#[test]
fn an_index_outside_the_colormap_is_found_wherever_it_is() {
    for place in 0..50 {
        let mut data = [0; 6 + 50];
        data[6 + place] = 2;
        let file = miff(IM7, "columns=50 rows=1 class=PseudoClass colors=2", &data);
        refusal(&file, pixelrelic::ErrorKind::Corrupt, &format!("pixel {place},0 "));
    }
}
