//! Without SIMD, everything is left to the scalar versions.

use super::{LANES, Packet, Places, Walk};

pub(crate) fn convert(_: &Places, _stored: &[u8], _rgba: &mut [u8]) -> usize {
    0
}

pub(crate) fn convert_to_words(_: &Places, _stored: &[u8], _rgba: &mut [u8]) -> usize {
    0
}

pub(crate) fn convert_to_singles(_: &Places, _stored: &[u8], _rgba: &mut [u8]) -> usize {
    0
}

pub(crate) fn count_below(_limit: u8, _bytes: &[u8]) -> usize {
    0
}

pub(crate) fn expand_runs(_: Packet, _packets: &[u8], _pixels: &mut [u8]) -> (usize, usize) {
    (0, 0)
}

pub(crate) fn interleave(_planes: &[u8], _count: usize, _pixels: &mut [u8]) -> usize {
    0
}

pub(crate) fn repeat(_bytes: &mut [u8], _period: usize, _count: usize) -> usize {
    0
}

pub(crate) fn transpose(_: &Walk, _pixels: &[[u8; 4]], _width: usize, _: &mut [[u8; 4]]) -> usize {
    0
}

#[inline]
pub(crate) fn copy(source: &[u8; LANES], target: &mut [u8; LANES]) {
    *target = *source;
}
