//! Finds the longest copy that a code can express.

use crate::plan9::lz77::{LONGEST_COPY, SHORTEST_COPY, WINDOW};

const HASH_BITS: u32 = 12;
/// A position that is never within the window.
const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) len: usize,
    pub(super) distance: usize,
}

/// Chains of the positions whose first three bytes hash alike, newest first.
pub(super) struct Matcher {
    /// The block's rows so far. Its size limit bounds them to about 100 KB and one row.
    bytes: Vec<u8>,
    newest: Box<[u32; 1 << HASH_BITS]>,
    older: Box<[u32; WINDOW]>,
    /// The positions before this one are in the chains.
    chained: usize,
}

impl Matcher {
    pub(super) fn new() -> Self {
        let (newest, older) = (Box::new([NOWHERE; _]), Box::new([NOWHERE; _]));
        Self { bytes: Vec::new(), newest, older, chained: 0 }
    }

    /// Every block starts with an empty window.
    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.newest.fill(NOWHERE);
        self.chained = 0;
    }

    /// Returns the position of its first byte.
    pub(super) fn add_row(&mut self, row: &[u8]) -> usize {
        self.bytes.extend_from_slice(row);
        self.bytes.len() - row.len()
    }

    /// The copy stops at the end of the latest row. Positions must be asked for in rising order.
    pub(super) fn longest(&mut self, at: usize) -> Option<Match> {
        let wanted = &self.bytes[at..self.bytes.len().min(at + LONGEST_COPY)];
        let first_bytes = *wanted.first_chunk()?;
        for position in self.chained..at {
            let newest = &mut self.newest[hash(*self.bytes[position..].first_chunk()?)];
            self.older[position % WINDOW] = *newest;
            *newest = position as u32;
        }
        self.chained = at;

        let mut best = Match { len: SHORTEST_COPY - 1, distance: 0 };
        let mut candidate = self.newest[hash(first_bytes)] as usize;
        while (at.saturating_sub(WINDOW)..at).contains(&candidate) && best.len < wanted.len() {
            let earlier = &self.bytes[candidate..];
            // Most candidates already differ at the byte that would make them the best.
            if earlier[best.len] == wanted[best.len] {
                let len = wanted.iter().zip(earlier).take_while(|(a, b)| a == b).count();
                if len > best.len {
                    best = Match { len, distance: at - candidate };
                }
            }
            candidate = self.older[candidate % WINDOW] as usize;
        }
        (best.len >= SHORTEST_COPY).then_some(best)
    }
}

fn hash([first, second, third]: [u8; SHORTEST_COPY]) -> usize {
    const GOLDEN_RATIO: u32 = 0x9e37_79b1;
    let word = u32::from_le_bytes([first, second, third, 0]);
    (word.wrapping_mul(GOLDEN_RATIO) >> (u32::BITS - HASH_BITS)) as usize
}
