//! The chunks before the first pixel, which apply to every frame.

use std::io::Cursor;

use png::{AnimationControl, BitDepth, ColorType, Info};

use super::chunk::{Chunk, Kind, SIGNATURE, push_without_checksum};
use crate::input::{Input, min_len};
use crate::pixel::Rgba;
use crate::raster::Raster;
use crate::{Error, Resolution, Result, Unit, Warning};

/// The bytes of `IHDR` after the size: depth, colour type, compression, filtering and interlacing.
pub(super) type Methods = [u8; 5];
const PLAIN_RGB: Methods = [8, 2, 0, 0, 0];
/// The maximum length of a chunk that is parsed here, in bytes. Valid ones are well under it.
const MAX_CHUNK_LEN: u64 = 1 << 10;

pub(super) struct Preamble {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) methods: Methods,
    pub(super) color_type: ColorType,
    pub(super) depth: BitDepth,
    pub(super) is_interlaced: bool,
    pub(super) palette: Vec<Rgba>,
    /// The data of `tRNS` in a PNG without a palette: the grey or colour that means transparent.
    pub(super) color_key: Option<Vec<u8>>,
    pub(super) resolution: Option<Resolution>,
    pub(super) animation: Option<AnimationControl>,
    /// Whether the still picture is also the animation's first frame.
    pub(super) is_still_a_frame: bool,
    pub(super) profile: Option<Chunk>,
    /// The offset of the first `IDAT`.
    pub(super) end: u64,
    pub(super) warning: Option<Warning>,
}

impl Preamble {
    /// Reads from the start of the file to the first `IDAT`.
    pub(super) fn read(input: &mut Input) -> Result<Self> {
        if input.take_range(0, SIGNATURE.len() as u64, "the PNG's signature")? != SIGNATURE {
            return Err(Error::corrupt(0, "the PNG's signature is damaged"));
        }
        let mut preamble = Self::read_header(input)?;
        loop {
            let chunk = Chunk::peek(input)?;
            match &chunk.kind {
                b"IDAT" => break,
                b"IEND" => return Err(Error::corrupt(chunk.start, "the PNG has no pixel data")),
                b"fcTL" => preamble.is_still_a_frame = true,
                b"iCCP" => preamble.profile = preamble.profile.or(Some(chunk)),
                _ => preamble.include(chunk, input)?,
            }
            input.seek(chunk.end());
        }
        preamble.end = input.offset();
        if preamble.color_type == ColorType::Indexed && preamble.palette.is_empty() {
            return Err(Error::corrupt(preamble.end, "the PNG has indexes, but no palette"));
        }
        Ok(preamble)
    }

    fn read_header(input: &mut Input) -> Result<Self> {
        let chunk = Chunk::peek(input)?;
        let corrupt = |cause| Error::corrupt(chunk.start, cause);
        if (&chunk.kind, chunk.len) != (b"IHDR", 13) {
            return Err(corrupt("the PNG does not start with a valid IHDR chunk"));
        }
        let (size, methods) = chunk.read(input)?.split_last_chunk().unwrap_or((&[], &PLAIN_RGB));
        let [width, height] = [0, 1].map(|at| u32::from_be_bytes(size.as_chunks().0[at]).into());
        let (width, height) = Raster::check_size(width, height, chunk.start)?;
        let info = parse(start_file(1, 1, *methods), 0);
        let info = info.ok_or_else(|| corrupt("the PNG's header names an unknown layout"))?;
        Ok(Self {
            width,
            height,
            methods: *methods,
            color_type: info.color_type,
            depth: info.bit_depth,
            is_interlaced: info.interlaced,
            palette: Vec::new(),
            color_key: None,
            resolution: None,
            animation: None,
            is_still_a_frame: false,
            profile: None,
            end: 0,
            warning: None,
        })
    }

    /// Records a `PLTE`, `tRNS`, `acTL` or `pHYs` chunk. If a chunk is repeated, the first is used.
    fn include(&mut self, chunk: Chunk, input: &mut Input) -> Result<()> {
        let mut parsed = || -> Result<_> {
            Ok(chunk.read_if_valid(input)?.and_then(|data| parse_chunk(chunk.kind, data, 0)))
        };
        match &chunk.kind {
            b"tRNS" if chunk.len > MAX_CHUNK_LEN => self.include_transparency(&[], chunk.start),
            _ if chunk.len > MAX_CHUNK_LEN => {}
            b"PLTE" if self.palette.is_empty() => {
                let entries = chunk.read(input)?.as_chunks().0.iter().take(256);
                self.palette =
                    entries.map(|&[red, green, blue]| [red, green, blue, u8::MAX]).collect();
            }
            b"tRNS" if self.color_key.is_none() => {
                self.include_transparency(
                    chunk.read_if_valid(input)?.unwrap_or_default(),
                    chunk.start,
                );
            }
            b"acTL" if self.animation.is_none() => {
                self.animation = parsed()?.and_then(|info| info.animation_control);
            }
            b"pHYs" if self.resolution.is_none() => {
                self.resolution = parsed()?.and_then(|info| resolution(info.pixel_dims?));
            }
            _ => {}
        }
        Ok(())
    }

    /// Applies the data of a `tRNS` chunk. As in libpng, a chunk that is damaged or has the wrong
    /// length is ignored, with a warning.
    fn include_transparency(&mut self, data: &[u8], offset: u64) {
        match (self.color_type, data.len()) {
            (ColorType::Grayscale, 2) | (ColorType::Rgb, 6) => self.color_key = Some(data.into()),
            (ColorType::Indexed, len @ 1..) if len <= self.palette.len() => {
                self.palette.iter_mut().zip(data).for_each(|(entry, &alpha)| entry[3] = alpha);
            }
            _ => {
                let cause =
                    "the PNG's tRNS chunk is damaged or does not fit its pixels, so it is ignored";
                self.warning = Some(Warning::ignored(offset, cause));
            }
        }
    }

    pub(super) fn is_gray(&self) -> bool {
        matches!(self.color_type, ColorType::Grayscale | ColorType::GrayscaleAlpha)
    }

    /// Returns whether the pixels have alpha once they are expanded to whole bytes of grey or
    /// colour. Pixels from a palette always do.
    pub(super) fn has_alpha(&self) -> bool {
        self.color_key.is_some()
            || !matches!(self.color_type, ColorType::Grayscale | ColorType::Rgb)
    }

    /// Returns the length of a sample once it is expanded to whole bytes.
    pub(super) fn sample_len(&self) -> usize {
        if self.depth == BitDepth::Sixteen { 2 } else { 1 }
    }
}

fn resolution(
    png::PixelDimensions { xppu, yppu, unit }: png::PixelDimensions,
) -> Option<Resolution> {
    let (scale, unit) = match unit {
        png::Unit::Meter => (100.0, Some(Unit::Centimeter)),
        png::Unit::Unspecified => (1.0, None),
    };
    (xppu > 0 && yppu > 0)
        .then(|| Resolution::new(f64::from(xppu) / scale, f64::from(yppu) / scale, unit))
}

/// Returns a PNG signature and an `IHDR` chunk without a checksum.
pub(super) fn start_file(width: u32, height: u32, methods: Methods) -> Vec<u8> {
    let mut file = SIGNATURE.to_vec();
    push_without_checksum(
        &mut file,
        *b"IHDR",
        &[&width.to_be_bytes()[..], &height.to_be_bytes(), &methods].concat(),
    );
    file
}

/// Parses one chunk with the `png` crate, by putting it in a minimal PNG. The chunk may inflate to
/// about `max_inflated_len` bytes.
pub(super) fn parse_chunk(kind: Kind, data: &[u8], max_inflated_len: u64) -> Option<Info<'static>> {
    let mut file = start_file(1, 1, PLAIN_RGB);
    push_without_checksum(&mut file, kind, data);
    parse(file, max_inflated_len)
}

fn parse(mut file: Vec<u8>, max_inflated_len: u64) -> Option<Info<'static>> {
    push_without_checksum(&mut file, *b"IDAT", &[]);
    // The `png` crate counts its own copies of the chunk against its memory limit, so allow for
    // them.
    let bytes = min_len(usize::MAX, max_inflated_len.saturating_add(4 * file.len() as u64));
    let mut decoder = png::Decoder::new_with_limits(Cursor::new(file), png::Limits { bytes });
    decoder.ignore_checksums(true);
    Some(decoder.read_info().ok()?.info().clone())
}
