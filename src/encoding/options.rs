//! The options for writing each format.

/// A format to write, with its options. Each format's options convert into an `Encoding`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// A Plan 9 image. Its alpha is premultiplied, which rounds the colour of translucent pixels.
    Plan9(Plan9),
    /// A picfile. Its alpha is premultiplied too.
    Picfile(Picfile),
    /// A MIFF file, which always holds the pixels exactly.
    Miff(Miff),
}

impl From<Plan9> for Encoding {
    fn from(options: Plan9) -> Self {
        Self::Plan9(options)
    }
}

impl From<Picfile> for Encoding {
    fn from(options: Picfile) -> Self {
        Self::Picfile(options)
    }
}

impl From<Miff> for Encoding {
    fn from(options: Miff) -> Self {
        Self::Miff(options)
    }
}

/// How to write a Plan 9 image.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan9 {
    /// A channel descriptor such as `k1`, `m8` or `r8g8b8a8`.
    pub chan: Option<String>,
    /// Whether to compress the rows. With `None`, they are compressed if that makes the file
    /// smaller and each row fits in a block of 6000 bytes.
    pub compressed: Option<bool>,
    /// How to approximate colours that `chan` cannot hold exactly.
    pub reduction: Reduction,
}

/// How to write a picfile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picfile {
    /// The header's `TYPE`: how the rows are stored.
    pub kind: Option<PicfileType>,
    /// The header's `CHAN`: the channels of a pixel.
    pub chan: Option<PicfileChan>,
    /// How to approximate colours that `kind` or `chan` cannot hold exactly.
    pub reduction: Reduction,
}

/// How a picfile stores its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PicfileType {
    /// Plain pixels.
    Dump,
    /// Runs of equal pixels.
    Runcode,
    /// One bit a pixel.
    Bitmap,
}

/// What a picfile's pixels hold, at 8 bits a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PicfileChan {
    /// Grey.
    M,
    /// Colour.
    Rgb,
    /// Colour and alpha.
    Rgba,
}

/// How to write a MIFF file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Miff {
    /// The header's `compression`: how the rows are stored.
    pub compression: Option<MiffCompression>,
}

/// How a MIFF file stores its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MiffCompression {
    /// Plain pixels.
    None,
    /// Runs of equal pixels. The picture must be opaque, and must not have float samples.
    Rle,
    /// A zlib stream.
    Zip,
}

/// How to approximate a picture when the file's channels cannot hold it exactly. Each pixel gets
/// the nearest available colour in sRGB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduction {
    /// Whether to use Floyd–Steinberg dithering. Alpha is never dithered. Off by default.
    pub dither: bool,
    /// The colour that the picture is composed over if the channels have no alpha. Black by
    /// default, as on Plan 9.
    pub background: [u8; 3],
}
