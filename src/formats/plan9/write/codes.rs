//! Chooses the LZ77 codes that encode a row in the fewest bytes.

use super::matcher::{Match, Matcher};
use crate::formats::plan9::lz77::{MAX_LITERAL_LEN, MIN_COPY_LEN};

/// A longer row is encoded in pieces of this many bytes, which bounds the memory used.
const PIECE_LEN: usize = 64 << 10;
const COPY_COST: u32 = 2;

#[derive(Default)]
pub(super) struct RowEncoder {
    matcher: Matcher,
    /// One entry for each byte of the current piece, and one for its end.
    choices: Vec<CodeChoice>,
}

/// The cheapest encoding from one byte to the end of the piece.
#[derive(Clone, Copy, Default)]
struct CodeChoice {
    /// The first code. It is a literal if its distance is 0.
    code: Match,
    /// The total length of the codes from this byte to the end, in bytes.
    cost: u32,
}

impl RowEncoder {
    /// Empties the window, for the start of a new block.
    pub(super) fn reset(&mut self) {
        self.matcher.clear();
    }

    pub(super) fn encode(&mut self, row: &[u8], codes: &mut Vec<u8>) {
        for piece in row.chunks(PIECE_LEN) {
            self.choices.clear();
            self.choices
                .extend(self.matcher.longest(piece).map(|code| CodeChoice { code, cost: 0 }));
            self.choices.push(CodeChoice::default());
            choose(&mut self.choices);
            self.emit(piece, codes);
        }
    }

    fn emit(&self, piece: &[u8], codes: &mut Vec<u8>) {
        let mut at = 0;
        while at < piece.len() {
            let Match { len, distance } = self.choices[at].code;
            if distance == 0 {
                codes.push(127 + len as u8);
                codes.extend_from_slice(&piece[at..at + len]);
            } else {
                let code = (len - MIN_COPY_LEN) << 10 | (distance - 1);
                codes.extend((code as u16).to_be_bytes());
            }
            at += len;
        }
    }
}

/// Replaces each byte's longest match with its cheapest code, by dynamic programming from the end.
fn choose(choices: &mut [CodeChoice]) {
    let mut literal = CodeChoice { code: Match { len: MAX_LITERAL_LEN, distance: 0 }, cost: 0 };
    for at in (0..choices.len() - 1).rev() {
        // The byte either joins the literal that starts after it, or starts a new literal, which
        // costs one more byte.
        let alone = choices[at + 1].cost + 2;
        if literal.code.len < MAX_LITERAL_LEN && literal.cost + 1 < alone {
            literal.code.len += 1;
            literal.cost += 1;
        } else {
            literal.code.len = 1;
            literal.cost = alone;
        }
        // Try only the longest few lengths. All copies cost the same, so shortening one helps only
        // if it lets the next copy reach the minimum length.
        let Match { len: longest, distance } = choices[at].code;
        let mut best = literal;
        for len in MIN_COPY_LEN.max(longest.saturating_sub(MIN_COPY_LEN - 1))..=longest {
            let cost = COPY_COST + choices[at + len].cost;
            if cost <= best.cost {
                best = CodeChoice { code: Match { len, distance }, cost };
            }
        }
        choices[at] = best;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::plan9::lz77::MAX_COPY_LEN;

    /// Returns the length of the shortest encoding, by trying every code at every byte.
    fn min_cost(row: &[u8]) -> usize {
        let mut costs = vec![0; row.len() + 1];
        for at in (0..row.len()).rev() {
            let cost = |len: usize| {
                let repeats = (0..at).any(|from| row[from..from + len] == row[at..at + len]);
                let is_copy = (MIN_COPY_LEN..=MAX_COPY_LEN).contains(&len) && repeats;
                costs[at + len] + if is_copy { 2 } else { 1 + len }
            };
            costs[at] = (1..=MAX_LITERAL_LEN.min(row.len() - at)).map(cost).min().unwrap();
        }
        costs[0]
    }

    #[test]
    fn no_encoding_is_shorter() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..60 {
            let letters = 1 << random.u32(..8);
            let max_run = random.usize(1..40) / 10 * 13 + 1;
            let mut row = Vec::new();
            let len = random.usize(1..200);
            while row.len() < len {
                row.resize(row.len() + random.usize(1..=max_run), random.u8(..=letters));
            }
            let mut codes = Vec::new();
            RowEncoder::default().encode(&row, &mut codes);
            assert_eq!(codes.len(), min_cost(&row), "{row:?}");
        }
    }
}
