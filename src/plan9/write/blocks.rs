//! Rows to blocks of LZ77 codes.

use super::matcher::{Match, Matcher};
use crate::encoding::Coder;
use crate::plan9::column;
use crate::plan9::lz77::{LONGEST_LITERAL, SHORTEST_COPY, USUAL_BLOCK_LEN};

const BLOCK_LEN: usize = USUAL_BLOCK_LEN as usize;

/// A block passes the manual's 6000 bytes only if one row does by itself. That is legal, as readers
/// allow twice a row's plain size, but a block must reach the display in one message.
pub(super) struct BlockRows {
    /// The y coordinate of the next row.
    y: i32,
    codes: Vec<u8>,
    matcher: Matcher,
    is_optional: bool,
    has_long_block: bool,
}

impl BlockRows {
    /// Compression that `is_optional` withdraws at a long block.
    pub(super) fn new(top: i32, is_optional: bool) -> Self {
        let matcher = Matcher::new();
        Self { y: top, codes: Vec::new(), matcher, is_optional, has_long_block: false }
    }

    /// Adds a row's codes, and says whether the block stayed within `room`.
    fn try_row(&mut self, row: &[u8], room: usize) -> bool {
        let start = self.matcher.add_row(row);
        let (mut literal_start, mut at) = (0, 0);
        while at < row.len() && self.codes.len() + (at - literal_start) <= room {
            let Some(mut copy) = self.matcher.longest(start + at) else {
                at += 1;
                continue;
            };
            // Amid literals, one more costs a single byte, which a longer copy after it repays.
            if at > literal_start {
                let is_longer = |later: &Match, copy: Match| later.len > copy.len + 1;
                while let Some(later) =
                    self.matcher.longest(start + at + 1).filter(|later| is_longer(later, copy))
                {
                    (at, copy) = (at + 1, later);
                }
            }
            self.put_literals(&row[literal_start..at]);
            self.put_copy(copy);
            at += copy.len;
            literal_start = at;
        }
        self.put_literals(&row[literal_start..at]);
        self.codes.len() <= room
    }

    fn put_literals(&mut self, bytes: &[u8]) {
        for literal in bytes.chunks(LONGEST_LITERAL) {
            self.codes.push(127 + literal.len() as u8);
            self.codes.extend_from_slice(literal);
        }
    }

    fn put_copy(&mut self, Match { len, distance }: Match) {
        let code = (len - SHORTEST_COPY) << 10 | (distance - 1);
        self.codes.extend((code as u16).to_be_bytes());
    }

    fn close_block(&mut self, output: &mut Vec<u8>) {
        column::write(self.y, output);
        column::write(self.codes.len(), output);
        output.append(&mut self.codes);
        self.matcher.clear();
    }
}

impl Coder for BlockRows {
    fn code_row(&mut self, row: &[u8], output: &mut Vec<u8>) {
        let before = self.codes.len();
        if before > 0 && !self.try_row(row, BLOCK_LEN) {
            self.codes.truncate(before);
            self.close_block(output);
        }
        if self.codes.is_empty() {
            self.try_row(row, usize::MAX);
            self.has_long_block |= self.codes.len() > BLOCK_LEN;
        }
        self.y += 1;
    }

    fn finish(&mut self, output: &mut Vec<u8>) {
        self.close_block(output);
    }

    fn withdraws(&self) -> bool {
        self.is_optional && self.has_long_block
    }
}
