//! Recognises formats that this crate does not read, so that an error can name them. Above all, it
//! covers formats that share a file extension with one that the crate does read.

use crate::raster::compression::Wrapping;

/// Each entry has a signature, its offset in the file, and the format's name with "a" or "an".
const SIGNATURES: &[(&[u8], usize, &str)] = &[
    (b"\x89PNG\r\n", 0, "a PNG image"),
    (b"\xff\xd8\xff", 0, "a JPEG image"),
    (b"GIF87a", 0, "a GIF image"),
    (b"GIF89a", 0, "a GIF image"),
    (b"II*\0", 0, "a TIFF image"),
    (b"MM\0*", 0, "a TIFF image"),
    (b"WEBPVP8", 8, "a WebP image"),
    (b"ftypavif", 4, "an AVIF image"),
    (b"ftypheic", 4, "a HEIF image"),
    (b"8BPS\0", 0, "a Photoshop image"),
    (b"/* XPM */", 0, "an X pixmap"),
    (b"%PDF-", 0, "a PDF document"),
    (b"%!PS", 0, "a PostScript document"),
    // Formats with the extension .pic.
    (b"\x53\x80\xf6\x34", 0, "a Softimage PIC image"),
    (b"\x34\x12", 0, "a PC Paint (Pictor) PIC image"),
    (b"#?RADIANCE", 0, "a Radiance PIC image"),
    (b"\x80\xe8\0\0", 0, "a Pixar PIC image"),
    (b"\0\x11\x02\xff\x0c\0", 522, "a Macintosh PICT image"),
    (b".PS\n", 0, "a troff pic drawing"),
    (b".PS ", 0, "a troff pic drawing"),
    // Formats with the extension .bit.
    (b"\0\x09\x0f\xf0\x0f\xf0\x0f\xf0", 0, "a Xilinx FPGA bitstream"),
    (b"\xff\0Lattice", 0, "a Lattice FPGA bitstream"),
    (b"\xff\0Part: ", 0, "a Lattice FPGA bitstream"),
    (b"LSCC\xff", 0, "a Lattice FPGA bitstream"),
    // Formats that resemble MIFF in their syntax, or have the extension .mif.
    (b"id=MagickCache", 0, "a Magick pixel cache (.mpc)"),
    (b"id=MagickPixelCache", 0, "a Magick pixel cache (.mpc)"),
    (b"<MIFFile", 0, "a FrameMaker document"),
    // Archives and compressed data.
    (b"PK\x03\x04", 0, "a zip archive"),
    (b"ustar", 257, "a tar archive"),
    (b"!<arch>\n", 0, "an ar archive"),
    (b"\x28\xb5\x2f\xfd", 0, "Zstandard data"),
    // What a failed download may contain instead of the file.
    (b"version https://git-lfs", 0, "a Git LFS pointer"),
    (b"<!DOCTYPE html", 0, "a web page"),
    (b"<!doctype html", 0, "a web page"),
    (b"<html", 0, "a web page"),
    (b"<svg", 0, "an SVG image"),
    (b"<?xml", 0, "an XML document"),
];

/// Returns the name, with "a" or "an", of the format of a file that starts with `bytes`.
pub(crate) fn name(bytes: &[u8]) -> Option<&'static str> {
    let has_signature = |signature, offset| {
        bytes.get(offset..).is_some_and(|rest: &[u8]| rest.starts_with(signature))
    };
    if let Some(&(.., name)) =
        SIGNATURES.iter().find(|&&(signature, offset, _)| has_signature(signature, offset))
    {
        return Some(name);
    }
    let mut first_line = bytes.split(|&byte| byte == b'\n').next()?.split(|&byte| byte == b' ');
    match bytes {
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => Some("a BMP image"),
        [b'P', b'1'..=b'7', space, ..] if space.is_ascii_whitespace() => Some("a Netpbm image"),
        _ if Wrapping::of(bytes).is_some() => Some("another compressed file"),
        _ if first_line.next()? == b"#define" && first_line.next()?.ends_with(b"_width") => {
            Some("an X bitmap")
        }
        _ => None,
    }
}
