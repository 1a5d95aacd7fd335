//! The eight EXIF orientations: the ways of mirroring and rotating a picture.

use crate::raster::Area;
use crate::simd::{self, Walk};
use crate::{FrameInfo, Options, PixelFormat};

/// Maps a stored picture to the displayed one: first it mirrors, then it swaps the axes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Orientation {
    mirrors_x: bool,
    mirrors_y: bool,
    swaps_axes: bool,
    /// The whole picture before it is oriented.
    stored: Area,
}

impl Orientation {
    /// Creates the orientation that `info` states, or an upright one if `options.orient` is off.
    /// `stored` is the area of the frame, or of the canvas that the frame is composed on.
    pub(crate) fn new(info: &FrameInfo, options: &Options, stored: Area) -> Self {
        let orientation = info.orientation.filter(|_| options.orient);
        Self {
            mirrors_x: matches!(orientation, Some(2 | 3 | 7 | 8)),
            mirrors_y: matches!(orientation, Some(3 | 4 | 6 | 7)),
            swaps_axes: options.orient && info.is_sideways(),
            stored,
        }
    }

    pub(crate) fn is_upright(self) -> bool {
        !(self.mirrors_x || self.mirrors_y || self.swaps_axes)
    }

    pub(crate) fn swaps_axes(self) -> bool {
        self.swaps_axes
    }

    /// Returns the area of the whole picture as it is displayed.
    pub(crate) fn shown(self) -> Area {
        self.swap(self.stored)
    }

    /// Sets the size in `info` to the displayed size, and records whether the picture is
    /// reoriented.
    pub(crate) fn describe(self, info: &mut FrameInfo) {
        info.width = self.shown().width;
        info.height = self.shown().height;
        info.is_turned = !self.is_upright();
    }

    pub(crate) fn to_shown(self, stored: Area) -> Area {
        self.swap(self.mirror(stored))
    }

    pub(crate) fn to_stored(self, shown: Area) -> Area {
        self.mirror(self.swap(shown))
    }

    /// Like [`copy`](Self::copy), for RGBA bytes in any `format`. It resizes `target` to fit.
    pub(crate) fn copy_pixels(
        self,
        format: PixelFormat,
        (source, pixels): (Area, &[u8]),
        shown: Area,
        target: &mut Vec<u8>,
    ) {
        target.resize(shown.pixels() * format.pixel_len(), 0);
        if !format.is_deep() {
            let pixels = pixels.as_chunks().0;
            let target = target.as_chunks_mut().0;
            // SIMD fills as many rows as it can, and `copy` fills the rest.
            let done =
                simd::transpose(&self.walk(source, shown), pixels, shown.width as usize, target);
            let rest =
                Area { y: shown.y + done as u32, height: shown.height - done as u32, ..shown };
            self.copy(source, pixels, rest, &mut target[done * shown.width as usize..]);
        } else if format == PixelFormat::Rgba16 {
            self.copy::<[u8; 8]>(source, pixels.as_chunks().0, shown, target.as_chunks_mut().0);
        } else {
            self.copy::<[u8; 16]>(source, pixels.as_chunks().0, shown, target.as_chunks_mut().0);
        }
    }

    /// Fills `target` with the `shown` area of the displayed picture. `pixels` holds the `source`
    /// area of the stored picture.
    pub(crate) fn copy<T: Copy>(self, source: Area, pixels: &[T], shown: Area, target: &mut [T]) {
        for (y, row) in (shown.y..).zip(target.chunks_exact_mut(shown.width as usize)) {
            let Walk { first, across, .. } = self.walk(source, Area { y, ..shown });
            if across == 1 {
                row.copy_from_slice(&pixels[first..][..row.len()]);
                continue;
            }
            let mut at = first;
            for pixel in row {
                *pixel = pixels[at];
                at = at.wrapping_add_signed(across);
            }
        }
    }

    /// Returns the start index and the strides for reading the `shown` area of the displayed
    /// picture out of a buffer. The buffer holds the `source` area of the stored picture.
    fn walk(self, source: Area, shown: Area) -> Walk {
        let Area { x, y, .. } = self.to_stored(Area { width: 1, height: 1, ..shown });
        let width = source.width as usize;
        let along_row = if self.mirrors_x { -1 } else { 1 };
        let along_column = if self.mirrors_y { -1 } else { 1 } * width.cast_signed();
        let (across, down) =
            if self.swaps_axes { (along_column, along_row) } else { (along_row, along_column) };
        Walk { first: (y - source.y) as usize * width + (x - source.x) as usize, across, down }
    }

    fn mirror(self, mut area: Area) -> Area {
        if self.mirrors_x {
            area.x = self.stored.width - area.x - area.width;
        }
        if self.mirrors_y {
            area.y = self.stored.height - area.y - area.height;
        }
        area
    }

    fn swap(self, area: Area) -> Area {
        let Area { x, y, width, height } = area;
        if self.swaps_axes { Area { x: y, y: x, width: height, height: width } } else { area }
    }
}
