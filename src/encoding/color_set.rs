//! Collects the distinct colours of a picture, until there are too many for a palette.

use crate::pixel::Rgba;

const MAX_COLORS: usize = 256;
const SLOT_BITS: u32 = 10;
const SLOTS: usize = 1 << SLOT_BITS;

/// A small hash set that numbers its colours in insertion order.
#[derive(Clone)]
pub(crate) struct ColorSet {
    /// The list stops growing at `MAX_COLORS + 1` entries, which marks the set as overflowed.
    colors: Vec<Rgba>,
    /// The hash table: indexes into `colors`, found by linear probing. At most about a quarter of
    /// the slots are filled.
    slots: Box<[Option<u16>; SLOTS]>,
}

impl ColorSet {
    pub(super) fn new() -> Self {
        Self { colors: Vec::new(), slots: Box::new([None; SLOTS]) }
    }

    /// Adds a colour, and returns whether it was new. An overflowed set cannot tell, and always
    /// returns true.
    #[inline]
    pub(super) fn insert(&mut self, color: Rgba) -> bool {
        if self.colors.len() > MAX_COLORS {
            return true;
        }
        let slot = self.slot_of(color);
        let is_new = self.slots[slot].is_none();
        if is_new {
            self.slots[slot] = Some(self.colors.len() as u16);
            self.colors.push(color);
        }
        is_new
    }

    /// Returns the colours, or `None` if there are too many for a palette.
    pub(crate) fn colors(&self) -> Option<&[Rgba]> {
        (self.colors.len() <= MAX_COLORS).then_some(&self.colors)
    }

    /// Returns the index of `color` in [`colors`](Self::colors), or 0 if it is not there.
    #[inline]
    pub(crate) fn index_of(&self, color: Rgba) -> u8 {
        self.slots[self.slot_of(color)].unwrap_or(0) as u8
    }

    /// Returns the slot that holds `color`, or the empty slot where it would be inserted.
    #[inline]
    fn slot_of(&self, color: Rgba) -> usize {
        let hash = u32::from_le_bytes(color).wrapping_mul(0x9e37_79b1);
        let mut slot = (hash >> (u32::BITS - SLOT_BITS)) as usize;
        while self.slots[slot].is_some_and(|index| self.colors[usize::from(index)] != color) {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }
}
