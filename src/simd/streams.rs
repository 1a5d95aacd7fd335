//! Kernels that expand runs, repeat patterns and interleave planes. A kernel may also overwrite
//! bytes of the output slice beyond the length that it returns.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::vector::{LANES, from_fn, load};
use super::vectorized;

/// The layout of a run-length packet: the length of its pixel, and the offsets of the pixel and of
/// the count byte.
#[derive(Clone, Copy)]
pub(crate) struct Packet {
    pub(crate) pixel_len: usize,
    pub(crate) pixel_at: usize,
    pub(crate) count_at: usize,
}

/// The data for repeating a short pattern, indexed by the pattern's length in bytes. Each entry
/// has:
///
/// - the swizzle (byte shuffle) that repeats the pattern across a vector;
/// - the number of bytes that the whole copies of the pattern take in that vector.
static CYCLES: [([u8; LANES], usize); LANES] = {
    let mut cycles = [([0; LANES], 0); LANES];
    let mut at = LANES;
    while at < LANES * LANES {
        let period = at / LANES;
        let lane = at % LANES;
        cycles[period].0[lane] = (lane % period) as u8;
        cycles[period].1 = LANES - LANES % period;
        at += 1;
    }
    cycles
};

/// Expands as many whole packets as possible, always stopping before the end of `pixels`. Returns
/// the number of bytes read and the number written.
pub(crate) fn expand_runs(packet: Packet, packets: &[u8], pixels: &mut [u8]) -> (usize, usize) {
    if packet.pixel_len >= LANES || pixels.len() <= LANES {
        (0, 0)
    } else if packet.pixel_len == 1 {
        expand_byte_runs(packet, packets, pixels)
    } else {
        vectorized!(simd => expand_pixel_runs(simd, packet, packets, pixels))
    }
}

#[inline(always)]
fn expand_pixel_runs<S: Simd>(
    simd: S,
    Packet { pixel_len, pixel_at, count_at }: Packet,
    packets: &[u8],
    pixels: &mut [u8],
) -> (usize, usize) {
    let packet_len = pixel_len + 1;
    let cycle_len = CYCLES[pixel_len].1;
    let first_repeated = from_fn(simd, |lane| pixel_at + lane % pixel_len);

    // In a photograph, most runs have one pixel. A vector that holds only such packets just needs
    // its count bytes removed.
    let per_vector = LANES / packet_len;
    let is_count = |lane| lane % packet_len == count_at && lane / packet_len < per_vector;
    let counts = from_fn(simd, |lane| 0xff * usize::from(is_count(lane)));
    let counts = u128::from_ne_bytes(counts.to_array());
    let without_counts =
        from_fn(simd, |lane| lane / pixel_len * packet_len + pixel_at + lane % pixel_len);

    let mut unread = packets;
    let mut spare = &mut *pixels;
    while let Some(bytes) = unread.first_chunk() {
        let vector = load(simd, bytes);
        let run_len = (usize::from(bytes[count_at % LANES]) + 1) * pixel_len;
        if spare.len() <= run_len + LANES {
            break;
        }
        let (read, written) = if u128::from_ne_bytes(*bytes) & counts == 0 {
            tile(spare, vector.swizzle_dyn(without_counts), LANES, 0);
            (per_vector * packet_len, per_vector * pixel_len)
        } else {
            tile(spare, vector.swizzle_dyn(first_repeated), cycle_len, run_len);
            (packet_len, run_len)
        };
        unread = &unread[read..];
        spare = &mut spare[written..];
    }
    let unwritten = spare.len();
    (packets.len() - unread.len(), pixels.len() - unwritten)
}

/// Expands runs of one-byte pixels. Indexed and grey images have short runs of every length, so
/// every run of up to 16 pixels is written with one full-vector store, whatever its length.
#[inline(never)]
fn expand_byte_runs(packet: Packet, packets: &[u8], pixels: &mut [u8]) -> (usize, usize) {
    const MAX_RUN: usize = 256;
    let pixel_at = packet.pixel_at % 2;
    let count_at = packet.count_at % 2;
    let Some(last_start) = pixels.len().checked_sub(MAX_RUN + 1) else { return (0, 0) };
    vectorized!(simd => {
        let mut read = 0;
        let mut written = 0;
        for packet in packets.as_chunks::<2>().0 {
            if written > last_start {
                break;
            }
            let pattern = u8x16::splat(simd, packet[pixel_at]);
            let run_len = usize::from(packet[count_at]) + 1;
            let target = pixels[written..][..MAX_RUN].as_chunks_mut().0;
            pattern.store_array(&mut target[0]);
            if run_len > LANES {
                for later in &mut target[1..run_len.div_ceil(LANES)] {
                    pattern.store_array(later);
                }
            }
            read += 2;
            written += run_len;
        }
        (read, written)
    })
}

/// Repeats the first `period` bytes over the next `count` bytes. Returns `count`, or 0 if it wrote
/// nothing.
#[inline]
pub(crate) fn repeat(bytes: &mut [u8], period: usize, count: usize) -> usize {
    let (Some((cycle, cycle_len)), Some(&first)) = (CYCLES.get(period), bytes.first_chunk()) else {
        return 0;
    };
    if bytes.len() < period + count + LANES {
        return 0;
    }
    vectorized!(simd => {
        let pattern = load(simd, &first).swizzle_dyn(load(simd, cycle));
        tile(&mut bytes[period..], pattern, *cycle_len, count);
    });
    count
}

/// Writes `pattern` to `bytes` at least once, and again every `step` bytes until `len` bytes are
/// covered.
#[inline(always)]
fn tile<S: Simd>(bytes: &mut [u8], pattern: u8x16<S>, step: usize, len: usize) {
    let mut at = 0;
    while let Some(target) = bytes.get_mut(at..).and_then(<[u8]>::first_chunk_mut) {
        pattern.store_array(target);
        at += step;
        if at >= len {
            break;
        }
    }
}

const MAX_PLANES: usize = 4;

/// Interleaves `count` planes, which lie one after another in `planes`, into `pixels`. Fills as
/// many leading pixels as possible, and returns their number.
pub(crate) fn interleave(planes: &[u8], count: usize, pixels: &mut [u8]) -> usize {
    if !(2..=MAX_PLANES).contains(&count) {
        return 0;
    }
    let plane_len = planes.len() / count;
    // With fewer than four planes, the last is repeated. The extra bytes are dropped afterwards.
    let planes = [0, 1, 2, 3]
        .map(|plane: usize| planes[plane.min(count - 1) * plane_len..][..plane_len].as_chunks().0);
    vectorized!(simd => interleave_four(simd, planes, count, pixels))
}

/// Interleaves four planes, and keeps only the first `count` bytes of each pixel.
#[inline(always)]
fn interleave_four<S: Simd>(
    simd: S,
    [first, second, third, fourth]: [&[[u8; LANES]]; MAX_PLANES],
    count: usize,
    pixels: &mut [u8],
) -> usize {
    let kept = from_fn(simd, |lane| lane / count * MAX_PLANES + lane % count);
    let step = LANES / MAX_PLANES * count;
    let mut spare = pixels;
    let mut done = 0;
    for (((first, second), third), fourth) in first.iter().zip(second).zip(third).zip(fourth) {
        let Some(target) = spare.first_chunk_mut::<{ MAX_PLANES * LANES }>() else { break };
        let even = load(simd, first).interleave(load(simd, third));
        let odd = load(simd, second).interleave(load(simd, fourth));
        let early = even.0.interleave(odd.0);
        let late = even.1.interleave(odd.1);
        tile(target, early.0.swizzle_dyn(kept), LANES, 0);
        tile(&mut target[step..], early.1.swizzle_dyn(kept), LANES, 0);
        tile(&mut target[2 * step..], late.0.swizzle_dyn(kept), LANES, 0);
        tile(&mut target[3 * step..], late.1.swizzle_dyn(kept), LANES, 0);
        spare = &mut spare[LANES * count..];
        done += LANES;
    }
    done
}

/// Counts the leading bytes that are below `limit`. The count is rounded down to a multiple of the
/// vector size.
pub(crate) fn count_below(limit: u8, bytes: &[u8]) -> usize {
    vectorized!(simd => {
        let mut count = 0;
        for vector in bytes.as_chunks().0 {
            if !load(simd, vector).simd_lt(limit).all_true() {
                break;
            }
            count += LANES;
        }
        count
    })
}
