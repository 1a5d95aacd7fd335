//! The caller's choices for each format.

/// A format to write, with its options. Each format's options convert into one.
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
    /// Left open, rows are compressed if that is smaller and each fits a block of 6000 bytes.
    pub compressed: Option<bool>,
    /// For a `chan` that cannot hold the picture.
    pub reduction: Reduction,
}

/// How to write a picfile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picfile {
    /// The `TYPE`.
    pub kind: Option<PicfileType>,
    /// The `CHAN`.
    pub chan: Option<PicfileChan>,
    /// For a `kind` or `chan` that cannot hold the picture.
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
    /// The `compression`.
    pub compression: Option<MiffCompression>,
}

/// How a MIFF file stores its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MiffCompression {
    /// Plain pixels.
    None,
    /// Runs of equal pixels. It takes only opaque pictures.
    Rle,
    /// A zlib stream.
    Zip,
}

/// How a picture is fitted to channels that cannot hold it. Each pixel gets the nearest colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduction {
    /// Pass each pixel's error on to its neighbours, as Floyd and Steinberg do. Off by default.
    pub dither: bool,
    /// What shows through where the channels have no alpha. Black by default, as on Plan 9.
    pub background: [u8; 3],
}
