//! Names files of other formats, above all those that share an extension with ours.

use crate::raster::compression::Wrapping;

/// A mark, its offset, and what it makes a file.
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
    // These go by .pic,
    (b"\x53\x80\xf6\x34", 0, "a Softimage PIC image"),
    (b"\x34\x12", 0, "a PC Paint (Pictor) PIC image"),
    (b"#?RADIANCE", 0, "a Radiance PIC image"),
    (b"\x80\xe8\0\0", 0, "a Pixar PIC image"),
    (b"\0\x11\x02\xff\x0c\0", 522, "a Macintosh PICT image"),
    (b".PS\n", 0, "a troff pic drawing"),
    (b".PS ", 0, "a troff pic drawing"),
    // these by .bit,
    (b"\0\x09\x0f\xf0\x0f\xf0\x0f\xf0", 0, "a Xilinx FPGA bitstream"),
    (b"\xff\0Lattice", 0, "a Lattice FPGA bitstream"),
    (b"\xff\0Part: ", 0, "a Lattice FPGA bitstream"),
    (b"LSCC\xff", 0, "a Lattice FPGA bitstream"),
    // and these come close to MIFF, in syntax or by .mif.
    (b"id=MagickCache", 0, "a Magick pixel cache (.mpc)"),
    (b"id=MagickPixelCache", 0, "a Magick pixel cache (.mpc)"),
    (b"<MIFFile", 0, "a FrameMaker document"),
    (b"PK\x03\x04", 0, "a zip archive"),
    (b"ustar", 257, "a tar archive"),
    (b"!<arch>\n", 0, "an ar archive"),
    (b"\x28\xb5\x2f\xfd", 0, "Zstandard data"),
    // What a download gives in place of the file.
    (b"version https://git-lfs", 0, "a Git LFS pointer"),
    (b"<!DOCTYPE html", 0, "a web page"),
    (b"<!doctype html", 0, "a web page"),
    (b"<html", 0, "a web page"),
    (b"<svg", 0, "an SVG image"),
    (b"<?xml", 0, "an XML document"),
];

/// What a file that starts with `bytes` seems to be, with its article.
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
