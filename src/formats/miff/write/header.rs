//! Writes a frame's header and colormap.

use super::extras::HeaderExtras;
use crate::encoding::{Metadata, MiffCompression, PictureSummary, Rgb, Tone};
use crate::{Animation, Dispose, Page, PixelFormat, Resolution, Unit};

pub(super) fn write(
    subject: &PictureSummary,
    tone: &Tone,
    compression: MiffCompression,
    extras: &HeaderExtras,
) -> Vec<u8> {
    let PictureSummary {
        width,
        height,
        metadata: Metadata { resolution, page, animation, .. },
        ..
    } = *subject;
    let (class, color_space, colormap): (_, _, &[Rgb]) = match tone {
        Tone::Indexed(_, colors) => ("PseudoClass", "sRGB", colors),
        Tone::Rgb(_) => ("DirectClass", "sRGB", &[]),
        Tone::Gray(_) | Tone::Ink(_) => ("DirectClass", "Gray", &[]),
    };
    let colors = colormap.len();
    let matte = if subject.survey.is_opaque() { "False" } else { "True" };
    let depth = match subject.format {
        PixelFormat::Rgba8 => "8",
        PixelFormat::Rgba16 => "16",
        PixelFormat::RgbaFloat => "32  quantum:format=floating-point",
    };
    let compression = name_of(compression);
    let properties = &extras.lines;
    let [resolution, page, timing] =
        [resolution.and_then(resolution_line), page.map(page_line), animation.map(timing_line)]
            .map(Option::unwrap_or_default);
    let text = format!(
        "id=ImageMagick  version=1.0\n\
        class={class}  colors={colors}  matte={matte}\n\
        columns={width}  rows={height}  depth={depth}\n\
        colorspace={color_space}\n\
        compression={compression}\n\
        {resolution}{page}{timing}{properties}\x0c\n:\x1a"
    );
    [text.as_bytes(), &extras.data, colormap.as_flattened()].concat()
}

/// Returns how many keys [`write`](write()) puts in a header, not counting those for the
/// orientation, profiles and properties.
pub(super) fn key_count(format: PixelFormat, metadata: &Metadata) -> usize {
    const ALWAYS: usize = 10;
    let float = usize::from(format == PixelFormat::RgbaFloat);
    let resolution = metadata.resolution.map_or(0, |one| 1 + usize::from(one.unit.is_some()));
    let page = usize::from(metadata.page.is_some());
    let timing = if metadata.animation.is_some() { 4 } else { 0 };
    ALWAYS + float + resolution + page + timing
}

pub(super) fn name_of(compression: MiffCompression) -> &'static str {
    match compression {
        MiffCompression::None => "None",
        MiffCompression::Rle => "RLE",
        MiffCompression::Zip => "Zip",
    }
}

/// A resolution is written in thousandths.
pub(super) const RESOLUTION_SCALE: f64 = 1000.0;

fn resolution_line(resolution: Resolution) -> Option<String> {
    let decimal = |thousandths: u32| {
        let text = format!("{}.{:03}", thousandths / 1000, thousandths % 1000);
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    let [x, y] = resolution.rounded(RESOLUTION_SCALE)?.map(decimal);
    // GraphicsMagick's spelling, which ImageMagick reads too.
    let units = match resolution.unit {
        Some(Unit::Inch) => "units=pixels-per-inch  ",
        Some(Unit::Centimeter) => "units=pixels-per-centimeter  ",
        None => "",
    };
    Some(format!("{units}resolution={x}x{y}\n"))
}

fn page_line(Page { width, height, x, y }: Page) -> String {
    format!("page={width}x{height}{x:+}{y:+}\n")
}

fn timing_line(Animation { delay, ticks_per_second, iterations, dispose }: Animation) -> String {
    // GraphicsMagick ignores `ticks-per-second`, so write hundredths of a second whenever that is
    // exact.
    let usual = Animation::DEFAULT_TICKS_PER_SECOND;
    let ticks = u64::from(if ticks_per_second == 0 { usual } else { ticks_per_second });
    let scaled = u64::from(delay) * u64::from(usual);
    let (delay, ticks) = match u32::try_from(scaled / ticks) {
        Ok(hundredths) if scaled.is_multiple_of(ticks) => (hundredths, usual),
        _ => (delay, ticks as u32),
    };
    let dispose = match dispose {
        Dispose::None => "None",
        Dispose::Background => "Background",
        Dispose::Previous => "Previous",
    };
    format!("delay={delay}  ticks-per-second={ticks}  iterations={iterations}  dispose={dispose}\n")
}
