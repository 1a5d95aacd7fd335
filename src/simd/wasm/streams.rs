//! Undoing runs, planes and repeats. Each may scribble on the output beyond what it says it wrote.

use core::arch::wasm32::*;

use super::vector::{from_fn, load, store};
use crate::simd::{LANES, Packet};

/// For each period, the swizzle that repeats a vector's first bytes, and how many whole periods fill it.
static CYCLES: [([u8; LANES], usize); LANES] = {
    let mut cycles = [([0; LANES], 0); LANES];
    let mut at = LANES;
    while at < LANES * LANES {
        let (period, lane) = (at / LANES, at % LANES);
        cycles[period].0[lane] = (lane % period) as u8;
        cycles[period].1 = LANES - LANES % period;
        at += 1;
    }
    cycles
};

/// Expands the first packets whole, and stops short of the end of `pixels`. Returns the bytes read
/// and the bytes written.
pub(crate) fn expand_runs(packet: Packet, packets: &[u8], pixels: &mut [u8]) -> (usize, usize) {
    let Packet { pixel_len, pixel_at, count_at } = packet;
    if pixel_len >= LANES || pixels.len() <= LANES {
        return (0, 0);
    }
    if pixel_len == 1 {
        return expand_byte_runs(packet, packets, pixels);
    }
    let (packet_len, cycle_len) = (pixel_len + 1, CYCLES[pixel_len].1);
    let first_repeated = from_fn(|lane| pixel_at + lane % pixel_len);

    // In a photograph, most runs are of one pixel. A vector of those only loses its counts.
    let singles = LANES / packet_len;
    let is_count = |lane| lane % packet_len == count_at && lane / packet_len < singles;
    let counts = from_fn(|lane| 0xff * usize::from(is_count(lane)));
    let without_counts =
        from_fn(|lane| lane / pixel_len * packet_len + pixel_at + lane % pixel_len);

    let (mut unread, mut spare) = (packets, &mut *pixels);
    while let Some(bytes) = unread.first_chunk() {
        let vector = load(bytes);
        let run_len = (usize::from(bytes[count_at % LANES]) + 1) * pixel_len;
        if spare.len() <= run_len + LANES {
            break;
        }
        let (read, written) = if v128_any_true(v128_and(vector, counts)) {
            tile(spare, i8x16_swizzle(vector, first_repeated), cycle_len, run_len);
            (packet_len, run_len)
        } else {
            tile(spare, i8x16_swizzle(vector, without_counts), LANES, 0);
            (singles * packet_len, singles * pixel_len)
        };
        (unread, spare) = (&unread[read..], &mut spare[written..]);
    }
    let unwritten = spare.len();
    (packets.len() - unread.len(), pixels.len() - unwritten)
}

/// Indexes and greys come in short runs of every length, so each takes the same few steps.
#[inline(never)]
fn expand_byte_runs(packet: Packet, packets: &[u8], pixels: &mut [u8]) -> (usize, usize) {
    const LONGEST_RUN: usize = 256;
    let (pixel_at, count_at) = (packet.pixel_at % 2, packet.count_at % 2);
    let Some(last_start) = pixels.len().checked_sub(LONGEST_RUN + 1) else { return (0, 0) };
    let (mut read, mut written) = (0, 0);
    for packet in packets.as_chunks::<2>().0 {
        if written > last_start {
            break;
        }
        let (pattern, run_len) = (u8x16_splat(packet[pixel_at]), usize::from(packet[count_at]) + 1);
        let target = pixels[written..][..LONGEST_RUN].as_chunks_mut().0;
        store(&mut target[0], pattern);
        if run_len > LANES {
            target[1..run_len.div_ceil(LANES)].iter_mut().for_each(|later| store(later, pattern));
        }
        (read, written) = (read + 2, written + run_len);
    }
    (read, written)
}

/// Carries on the first `period` bytes for `count` more, and returns how many that came to.
#[inline]
pub(crate) fn repeat(bytes: &mut [u8], period: usize, count: usize) -> usize {
    let (Some((cycle, cycle_len)), Some(first)) = (CYCLES.get(period), bytes.first_chunk()) else {
        return 0;
    };
    if bytes.len() < period + count + LANES {
        return 0;
    }
    let pattern = i8x16_swizzle(load(first), load(cycle));
    tile(&mut bytes[period..], pattern, *cycle_len, count);
    count
}

/// Stores `pattern` at least once, and again every `step` bytes until `len` are covered.
#[expect(clippy::inline_always, reason = "it is the body of the hottest loops")]
#[inline(always)]
fn tile(bytes: &mut [u8], pattern: v128, step: usize, len: usize) {
    let mut at = 0;
    while let Some(target) = bytes.get_mut(at..).and_then(<[u8]>::first_chunk_mut) {
        store(target, pattern);
        at += step;
        if at >= len {
            break;
        }
    }
}

/// Weaves `count` planes, which lie end to end, into the first pixels, and says how many.
pub(crate) fn interleave(planes: &[u8], count: usize, pixels: &mut [u8]) -> usize {
    const MOST_PLANES: usize = 4;
    if !(2..=MOST_PLANES).contains(&count) {
        return 0;
    }
    let plane_len = planes.len() / count;
    // A missing plane repeats the last, and is left out again by `order`.
    let [first, second, third, fourth] = [0, 1, 2, 3]
        .map(|plane: usize| planes[plane.min(count - 1) * plane_len..][..plane_len].as_chunks().0);
    let order = from_fn(|lane| lane / count * MOST_PLANES + lane % count);
    let step = LANES / MOST_PLANES * count;
    let (mut spare, mut done) = (pixels, 0);
    for (((first, second), third), fourth) in first.iter().zip(second).zip(third).zip(fourth) {
        let Some(target) = spare.first_chunk_mut::<{ MOST_PLANES * LANES }>() else { break };
        let (even, odd) = (zip(load(first), load(third)), zip(load(second), load(fourth)));
        let (early, late) = (zip(even.0, odd.0), zip(even.1, odd.1));
        let mut put = |at, four| tile(&mut target[at..], i8x16_swizzle(four, order), LANES, 0);
        put(0, early.0);
        put(step, early.1);
        put(2 * step, late.0);
        put(3 * step, late.1);
        (spare, done) = (&mut spare[LANES * count..], done + LANES);
    }
    done
}

/// The bytes of two vectors in turn.
#[inline]
fn zip(left: v128, right: v128) -> (v128, v128) {
    (
        i8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(left, right),
        i8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(left, right),
    )
}
