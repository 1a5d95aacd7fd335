//! The memory that a conversion borrows from its caller. Large buffers are kept outside wasm
//! memory, because wasm memory never shrinks.

use crate::{Error, Result};

/// Memory for one frame: a buffer for its pixels or stored rows, and numbered drafts. A draft is
/// one candidate encoding of the frame.
pub trait Store {
    /// Starts a frame: drops the drafts, and allocates a buffer of `len` zero bytes. Returns
    /// whether the allocation succeeded.
    fn allocate(&mut self, len: u64) -> bool;
    /// Copies `bytes` into the buffer at `offset`.
    fn write(&mut self, offset: u64, bytes: &[u8]);
    /// Fills `bytes` from the buffer at `offset`.
    fn read(&mut self, offset: u64, bytes: &mut [u8]);
    /// Appends `bytes` to the draft with this number.
    fn append(&mut self, draft: usize, bytes: &[u8]);
}

/// Allocates the store's buffer, or returns an out-of-memory error at the source's `offset`.
pub(super) fn allocate(store: &mut dyn Store, len: u64, offset: u64) -> Result<()> {
    store.allocate(len).then_some(()).ok_or_else(|| Error::out_of_memory(offset, "the picture"))
}

#[derive(Default)]
pub(super) struct InMemory {
    frame: Vec<u8>,
    pub(super) drafts: Vec<Vec<u8>>,
}

impl Store for InMemory {
    fn allocate(&mut self, len: u64) -> bool {
        *self = Self::default();
        let Ok(len) = usize::try_from(len) else { return false };
        let has_room = self.frame.try_reserve_exact(len).is_ok();
        if has_room {
            self.frame.resize(len, 0);
        }
        has_room
    }

    fn write(&mut self, offset: u64, bytes: &[u8]) {
        self.frame[offset as usize..][..bytes.len()].copy_from_slice(bytes);
    }

    fn read(&mut self, offset: u64, bytes: &mut [u8]) {
        bytes.copy_from_slice(&self.frame[offset as usize..][..bytes.len()]);
    }

    fn append(&mut self, draft: usize, bytes: &[u8]) {
        self.drafts.resize_with(self.drafts.len().max(draft + 1), Vec::new);
        self.drafts[draft].extend_from_slice(bytes);
    }
}
