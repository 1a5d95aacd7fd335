//! Converts pixels of up to 8 bits with a lookup table: every possible byte is converted once in
//! advance. The lookups are scalar, since WebAssembly SIMD has no gather instruction.

use super::{Layout, Rgba, general};
use crate::simd::{self, LANES};

pub(crate) struct Table {
    pixels_per_byte: usize,
    /// The `pixels_per_byte` converted pixels for each of the 256 byte values, in order.
    pixels: Vec<Rgba>,
    /// The lowest pixel value that is outside the palette, if there is one. That can happen only
    /// with 8-bit pixels.
    first_invalid: Option<u8>,
}

impl Table {
    pub(super) fn new(layout: &Layout) -> Self {
        let depth = layout.bits_per_pixel;
        let mask = u8::MAX >> (8 - depth);
        let values: Vec<u8> = (0..=mask).collect();
        let mut colors = vec![Rgba::default(); values.len()];
        let first_invalid = general::convert(layout, &values, &mut colors).err().map(|n| n as u8);

        let pixels_per_byte = 8 / depth;
        let mut pixels = Vec::with_capacity(256 * pixels_per_byte);
        for byte in 0..=u8::MAX {
            let values = (0..pixels_per_byte).rev().map(|place| (byte >> (place * depth)) & mask);
            pixels.extend(values.map(|value| colors[usize::from(value)]));
        }
        Self { pixels_per_byte, pixels, first_invalid }
    }

    pub(super) fn convert(
        &self,
        stored: &[u8],
        lead: usize,
        rgba: &mut [Rgba],
    ) -> Result<(), usize> {
        match self.pixels_per_byte {
            1 => self.look_up::<1>(stored, lead, rgba),
            2 => self.look_up::<2>(stored, lead, rgba),
            4 => self.look_up::<4>(stored, lead, rgba),
            _ => self.look_up::<8>(stored, lead, rgba),
        }
        let Some(first_invalid) = self.first_invalid else { return Ok(()) };
        let indexes = &stored[..rgba.len()];
        let valid = simd::count_below(first_invalid, indexes);
        let invalid = indexes[valid..].iter().position(|&index| index >= first_invalid);
        invalid.map_or(Ok(()), |number| Err(valid + number))
    }

    fn look_up<const PER_BYTE: usize>(
        &self,
        mut stored: &[u8],
        lead: usize,
        mut rgba: &mut [Rgba],
    ) {
        let table = &self.pixels.as_chunks::<PER_BYTE>().0[..256];
        if lead > 0 {
            let (head, rest) = rgba.split_at_mut(rgba.len().min(PER_BYTE - lead));
            head.copy_from_slice(&table[usize::from(stored[0])][lead..][..head.len()]);
            stored = &stored[1..];
            rgba = rest;
        }
        let (groups, tail) = rgba.as_chunks_mut::<PER_BYTE>();
        let put = |group: &mut [Rgba; PER_BYTE], byte: u8| copy(&table[usize::from(byte)], group);
        // Unrolled four times by hand, since a build that is optimised for size unrolls no loop.
        let (fours, rest) = groups.as_chunks_mut::<4>();
        for (groups, bytes) in fours.iter_mut().zip(stored.as_chunks::<4>().0) {
            put(&mut groups[0], bytes[0]);
            put(&mut groups[1], bytes[1]);
            put(&mut groups[2], bytes[2]);
            put(&mut groups[3], bytes[3]);
        }
        for (group, &byte) in rest.iter_mut().zip(&stored[4 * fours.len()..]) {
            put(group, byte);
        }
        if !tail.is_empty() {
            tail.copy_from_slice(&table[usize::from(stored[groups.len()])][..tail.len()]);
        }
    }
}

#[inline]
fn copy<const COUNT: usize>(source: &[Rgba; COUNT], target: &mut [Rgba; COUNT]) {
    match (
        source.as_flattened().as_chunks::<LANES>().0,
        target.as_flattened_mut().as_chunks_mut().0,
    ) {
        ([only], [only_target]) => simd::copy(only, only_target),
        ([left, right], [left_target, right_target]) => {
            simd::copy(left, left_target);
            simd::copy(right, right_target);
        }
        _ => *target = *source,
    }
}
