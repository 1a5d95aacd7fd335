//! A one-sentence explanation of each MIFF header key.

pub(super) const FREE_FORM: &str =
    "A free-form property of the picture; it does not affect decoding.";
const TIME: &str = "A time recorded by the writer.";

pub(super) fn meaning(key: &str) -> &'static str {
    let key = key.to_ascii_lowercase();
    let known = layout_meaning(&key)
        .or_else(|| presentation_meaning(&key))
        .or_else(|| prefix_meaning(&key));
    known.unwrap_or(FREE_FORM)
}

/// Whether the key, in lower case, affects how the pixels are stored.
pub(super) fn is_layout_key(key: &str) -> bool {
    layout_meaning(key).is_some()
}

fn layout_meaning(key: &str) -> Option<&'static str> {
    Some(match key {
        "id" => "Marks the file as MIFF.",
        "version" => "The revision of the format; from 1.0, Zip and BZip data comes in chunks.",
        "class" => {
            "DirectClass pixels hold colours; PseudoClass pixels hold indexes into a colormap."
        }
        "colors" => "The number of colormap entries, which only PseudoClass stores.",
        "matte" | "alpha" => "Whether each pixel has an alpha sample.",
        "alpha-trait" => "How ImageMagick 7 treats alpha; Blend means that each pixel has it.",
        "columns" => "The width in pixels.",
        "rows" => "The height in pixels.",
        "depth" => "Bits in a sample, which is stored in 8, 16, 32 or 64.",
        "colorspace" => "What the colour samples of a pixel stand for.",
        "compression" => {
            "How the pixels are packed; names such as JPEG are only labels on plain samples."
        }
        "packets" => "The number of runs, or of compressed bytes.",
        "endian" => "The byte order of samples wider than 8 bits.",
        "quantum:format" | "quantum-format" => {
            "Whether samples are integers or floating-point numbers."
        }
        "number-channels" => "The channels that the writer held in memory, stored or not.",
        "number-meta-channels" => {
            "The number of extra samples after each pixel's colour and alpha."
        }
        "channel-mask" => {
            "The channels that were selected for processing; with meta channels, how many are stored."
        }
        "reference-black" | "reference-white" | "film-gamma" | "white-luminance" => {
            "A parameter of the Log or Jzazbz colour space."
        }
        "montage" => "The size and place of the first tile; the tiles' names follow the header.",
        "color-profile" => "The length of an ICC profile that follows the header.",
        "profile" => "Names a profile that follows the header.",
        _ => return None,
    })
}

fn presentation_meaning(key: &str) -> Option<&'static str> {
    Some(match key {
        "type" => "How the writing program classified the picture; it does not affect decoding.",
        "quality" => "How hard the writer was asked to compress; it does not affect decoding.",
        "gamma" => "The exponent with which light was encoded; 1 is linear.",
        "rendering-intent" => "How colours outside a device's range should be mapped into it.",
        "red-primary" | "green-primary" | "blue-primary" => {
            "The CIE x and y chromaticity of a primary."
        }
        "white-point" => "The CIE x and y chromaticity of white.",
        "resolution" => "Pixels per unit of length, across and down.",
        "units" => "The unit of the resolution.",
        "orientation" => "Which sides of the picture the first stored row and column belong on.",
        "page" => "The size of the canvas, and the place of this frame on it.",
        "scene" => "The frame's number in its sequence.",
        "delay" => "How many ticks the frame is shown for.",
        "ticks-per-second" => "The number of delay ticks in a second.",
        "iterations" => "How many times the sequence plays; 0 is forever.",
        "dispose" => "What becomes of the frame before the next one is drawn.",
        "background-color" => "The colour for areas that the picture does not cover.",
        "border-color" => "The colour for borders added to the picture.",
        "matte-color" | "mattecolor" => "The colour for ornamental frames added to the picture.",
        "gravity" => "The side or corner from which geometry is measured.",
        "compose" => "The operator for drawing this picture on another.",
        "interlace" => "The interlacing to use in other formats; MIFF itself has none.",
        "pixel-intensity" => "The formula for turning colours into grey.",
        "tile-offset" => "Where the picture starts when it is repeated as a tile.",
        "signature" => {
            "A hash of the pixels; programs copy it without updating it, so it is often stale."
        }
        "create-date" | "modify-date" => TIME,
        "comment" => "Free text about the picture.",
        "label" => "A short caption.",
        _ => return None,
    })
}

fn prefix_meaning(key: &str) -> Option<&'static str> {
    Some(match key.split_once([':', '-'])?.0 {
        "profile" => "The length of a profile that follows the header.",
        "date" => TIME,
        "exif" => "A value copied from the EXIF profile.",
        "icc" => "A value copied from the ICC profile.",
        "dc" | "xmp" | "xap" | "photoshop" => "A value copied from the XMP profile.",
        "png" | "jpeg" | "tiff" | "gif" | "dpx" | "dcm" | "fits" | "pdf" | "ps" => {
            "A property of the file that the picture was converted from."
        }
        _ => return None,
    })
}
