//! Pixels of up to 8 bits: every possible byte is converted once, then looked up.

use super::{Layout, Rgba, general};

pub(crate) struct Table {
    pixels_per_byte: usize,
    /// The pixels that each of the 256 bytes stands for, one byte's after another's.
    pixels: Vec<Rgba>,
    /// The lowest byte that is an index outside the palette. Only whole-byte pixels can be.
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
        // Taking the maximum vectorises; searching does not.
        if indexes.iter().fold(0, |highest, &index| index.max(highest)) < first_invalid {
            return Ok(());
        }
        indexes.iter().position(|&index| index >= first_invalid).map_or(Ok(()), Err)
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
            (stored, rgba) = (&stored[1..], rest);
        }
        let (groups, tail) = rgba.as_chunks_mut::<PER_BYTE>();
        for (group, &byte) in groups.iter_mut().zip(stored) {
            *group = table[usize::from(byte)];
        }
        if !tail.is_empty() {
            tail.copy_from_slice(&table[usize::from(stored[groups.len()])][..tail.len()]);
        }
    }
}
