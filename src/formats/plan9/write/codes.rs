//! Chooses the codes that spell a row in the fewest bytes.

use super::matcher::{Match, Matcher};
use crate::formats::plan9::lz77::{LONGEST_LITERAL, SHORTEST_COPY};

/// A longer row is coded in pieces, which bounds the work space.
const PIECE_LEN: usize = 64 << 10;
const COPY_COST: u32 = 2;

#[derive(Default)]
pub(super) struct Speller {
    matcher: Matcher,
    /// For each byte of the piece, and for its end.
    choices: Vec<Choice>,
}

/// The cheapest way on from a byte.
#[derive(Clone, Copy, Default)]
struct Choice {
    /// The first code. It is a literal if its distance is 0.
    code: Match,
    /// Bytes of code from here to the end.
    cost: u32,
}

impl Speller {
    /// Every block starts with an empty window.
    pub(super) fn forget(&mut self) {
        self.matcher.clear();
    }

    pub(super) fn spell(&mut self, row: &[u8], codes: &mut Vec<u8>) {
        for piece in row.chunks(PIECE_LEN) {
            self.choices.clear();
            self.choices.extend(self.matcher.longest(piece).map(|code| Choice { code, cost: 0 }));
            self.choices.push(Choice::default());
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
                let code = (len - SHORTEST_COPY) << 10 | (distance - 1);
                codes.extend((code as u16).to_be_bytes());
            }
            at += len;
        }
    }
}

/// Works back from the end, turning each byte's longest copy into its best code.
fn choose(choices: &mut [Choice]) {
    let mut literal = Choice { code: Match { len: LONGEST_LITERAL, distance: 0 }, cost: 0 };
    for at in (0..choices.len() - 1).rev() {
        // A byte joins the literal that starts after it, or takes a code of its own as well.
        let alone = choices[at + 1].cost + 2;
        if literal.code.len < LONGEST_LITERAL && literal.cost + 1 < alone {
            (literal.code.len, literal.cost) = (literal.code.len + 1, literal.cost + 1);
        } else {
            (literal.code.len, literal.cost) = (1, alone);
        }
        // All copies cost the same, so one is cut short only to let the next reach three bytes.
        let Match { len: longest, distance } = choices[at].code;
        let mut best = literal;
        for len in SHORTEST_COPY.max(longest.saturating_sub(SHORTEST_COPY - 1))..=longest {
            let cost = COPY_COST + choices[at + len].cost;
            if cost <= best.cost {
                best = Choice { code: Match { len, distance }, cost };
            }
        }
        choices[at] = best;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::plan9::lz77::LONGEST_COPY;

    /// Tries every code at every byte.
    fn least_cost(row: &[u8]) -> usize {
        let mut costs = vec![0; row.len() + 1];
        for at in (0..row.len()).rev() {
            let cost = |len: usize| {
                let repeats = (0..at).any(|from| row[from..from + len] == row[at..at + len]);
                let is_copy = (SHORTEST_COPY..=LONGEST_COPY).contains(&len) && repeats;
                costs[at + len] + if is_copy { 2 } else { 1 + len }
            };
            costs[at] = (1..=LONGEST_LITERAL.min(row.len() - at)).map(cost).min().unwrap();
        }
        costs[0]
    }

    #[test]
    fn no_spelling_is_shorter() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..60 {
            let (letters, longest_run) = (1 << random.u32(..8), random.usize(1..40) / 10 * 13 + 1);
            let (mut row, len) = (Vec::new(), random.usize(1..200));
            while row.len() < len {
                row.resize(row.len() + random.usize(1..=longest_run), random.u8(..=letters));
            }
            let mut codes = Vec::new();
            Speller::default().spell(&row, &mut codes);
            assert_eq!(codes.len(), least_cost(&row), "{row:?}");
        }
    }
}
