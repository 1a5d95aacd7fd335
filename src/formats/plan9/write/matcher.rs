//! Finds the longest LZ77 match that a copy code can express.

use crate::formats::plan9::lz77::{MAX_COPY_LEN, MIN_COPY_LEN, WINDOW};

const HASH_BITS: u32 = 12;
/// The size of the ring buffer of chain links. It exceeds the window, since positions a little
/// ahead of the current one are chained too.
const RING_LEN: usize = 2 * WINDOW;
/// A position that is never within the window.
const NOWHERE: u32 = u32::MAX;

const NO_COPY: Match = Match { len: MIN_COPY_LEN - 1, distance: 0 };

#[derive(Clone, Copy, Default)]
pub(super) struct Match {
    pub(super) len: usize,
    pub(super) distance: usize,
}

/// A hash-chain match finder. Each chain links the positions whose first three bytes have the same
/// hash, newest first.
pub(super) struct Matcher {
    /// The block's rows so far. The limit on a block's size bounds them to about 100 KB plus one
    /// row.
    bytes: Vec<u8>,
    /// The newest position for each hash.
    newest: Box<[u32; 1 << HASH_BITS]>,
    /// The next older position in the chain, for each position modulo [`RING_LEN`].
    older: Box<[u32; RING_LEN]>,
    /// The first position that has not yet been added to the hash chains.
    chained: usize,
}

impl Default for Matcher {
    fn default() -> Self {
        let newest = Box::new([NOWHERE; _]);
        let older = Box::new([NOWHERE; _]);
        Self { bytes: Vec::new(), newest, older, chained: 0 }
    }
}

impl Matcher {
    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.newest.fill(NOWHERE);
        self.chained = 0;
    }

    /// Appends `bytes` to the block, and returns the longest match at each of them. No match
    /// extends past the end of `bytes`. A length under three means that there is no match.
    pub(super) fn longest(&mut self, bytes: &[u8]) -> impl Iterator<Item = Match> {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(bytes);
        let mut latest = NO_COPY;
        (start..self.bytes.len()).map(move |at| {
            let rest = Match { len: latest.len - 1, ..latest };
            latest = if rest.len < MIN_COPY_LEN { NO_COPY } else { rest };
            while let Some(longer) = self.longer(at, latest) {
                latest = longer;
            }
            latest
        })
    }

    /// Returns a match at `at` that is longer than `known`, if there is one.
    fn longer(&mut self, at: usize, known: Match) -> Option<Match> {
        let max_len = MAX_COPY_LEN.min(self.bytes.len() - at);
        if known.len >= max_len {
            return None;
        }
        let end = at + known.len;
        // Try extending the known match first. In an area of one colour, that match ended only
        // because it reached the maximum length.
        if known.distance > 0 && self.bytes[end] == self.bytes[end - known.distance] {
            return Some(Match { len: known.len + 1, ..known });
        }

        // A longer match must include the byte at which the known match fails. Search for the three
        // bytes that end there. They are far rarer than the match's first three bytes, which are
        // often part of a run.
        let key = end + 1 - MIN_COPY_LEN;
        self.chain_through(key);
        let wanted = &self.bytes[at..at + max_len];
        let mut position = key;
        loop {
            position = self.older[position % RING_LEN] as usize;
            let distance = key.checked_sub(position).filter(|&gap| gap <= WINDOW.min(at))?;
            let earlier = &self.bytes[at - distance..];
            let len = wanted.iter().zip(earlier).take_while(|(a, b)| a == b).count();
            if len > known.len {
                return Some(Match { len, distance });
            }
        }
    }

    fn chain_through(&mut self, last: usize) {
        let first = self.chained.max(last.saturating_sub(WINDOW));
        let keys = self.bytes[first..].windows(MIN_COPY_LEN);
        for (position, key) in (first..=last).zip(keys) {
            let newest = &mut self.newest[hash(key)];
            self.older[position % RING_LEN] = *newest;
            *newest = position as u32;
        }
        self.chained = first.max(last + 1);
    }
}

fn hash(key: &[u8]) -> usize {
    const GOLDEN_RATIO: u32 = 0x9e37_79b1;
    let word = u32::from_le_bytes([key[0], key[1], key[2], 0]);
    (word.wrapping_mul(GOLDEN_RATIO) >> (u32::BITS - HASH_BITS)) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_copy_in_the_window_is_longer() {
        let mut random = fastrand::Rng::with_seed(1);
        for (letters, max_run) in [(2, 1), (3, 60), (12, 1), (255, 4)] {
            let mut matcher = Matcher::default();
            let mut bytes = Vec::new();
            while bytes.len() < 3 * WINDOW {
                let start = bytes.len();
                for _ in 0..random.usize(1..50) {
                    bytes.resize(bytes.len() + random.usize(1..=max_run), random.u8(..letters));
                }
                for (at, found) in (start..).zip(matcher.longest(&bytes[start..])) {
                    let len = |distance: usize| {
                        let pairs = bytes[at..].iter().zip(&bytes[at - distance..]);
                        pairs.take(MAX_COPY_LEN).take_while(|(a, b)| a == b).count()
                    };
                    let longest = (1..=at.min(WINDOW)).map(len).fold(NO_COPY.len, usize::max);
                    assert_eq!(found.len, longest);
                    assert!(longest < MIN_COPY_LEN || len(found.distance) == longest);
                }
            }
        }
    }
}
