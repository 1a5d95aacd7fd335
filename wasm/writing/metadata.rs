//! Reads the metadata to write from a picture's JavaScript `info`.

use pixelrelic::Dispose::{self, Background, Previous};
use pixelrelic::encoding::Metadata;
use pixelrelic::{Animation, FrameInfo, Origin, Page, Resolution, Unit};
use wasm_bindgen::prelude::*;

use crate::Object;

const DEFAULT_TICKS_PER_SECOND: u32 = 100;

/// Reads the metadata in `given`. The values are first put in a `FrameInfo`, because the crate's
/// conversion from `FrameInfo` to `Metadata` knows which values still apply to a rotated, mirrored
/// or composed frame.
pub(crate) fn read(given: &Object) -> Result<Metadata, JsValue> {
    let mut info = with_resolution(given)?;
    info.origin = given.object("origin", origin)?;
    info.page = given.object("page", page)?;
    info.animation = given.object("animation", animation)?;
    info.is_composed = given.get("isComposed").is_truthy();
    Ok(Metadata::from(&info))
}

/// Like [`read`], for a format that keeps only the resolution. The other members are not validated.
pub(crate) fn read_resolution(given: &Object) -> Result<Option<Resolution>, JsValue> {
    Ok(Metadata::from(&with_resolution(given)?).resolution)
}

fn with_resolution(given: &Object) -> Result<FrameInfo, JsValue> {
    let mut info = FrameInfo::default();
    info.resolution = given.object("resolution", resolution)?;
    info.orientation = given.integer("orientation")?;
    info.is_turned = given.get("isTurned").is_truthy();
    Ok(info)
}

fn origin(given: &Object) -> Result<Origin, JsValue> {
    let mut origin = Origin::default();
    origin.x = given.integer("x")?.unwrap_or(0);
    origin.y = given.integer("y")?.unwrap_or(0);
    Ok(origin)
}

fn resolution(given: &Object) -> Result<Resolution, JsValue> {
    let units = [("inch", Unit::Inch), ("centimeter", Unit::Centimeter)];
    let [x, y] = ["x", "y"].map(|name| given.get(name).as_f64().unwrap_or(0.0));
    Ok(Resolution::new(x, y, given.choice("unit", "unit", &units)?))
}

fn page(given: &Object) -> Result<Page, JsValue> {
    let mut page = Page::default();
    Origin { x: page.x, y: page.y, .. } = origin(given)?;
    page.width = given.integer("width")?.unwrap_or(0);
    page.height = given.integer("height")?.unwrap_or(0);
    Ok(page)
}

fn animation(given: &Object) -> Result<Animation, JsValue> {
    let disposals = [("none", Dispose::None), ("background", Background), ("previous", Previous)];
    let ticks = given.integer("ticksPerSecond")?.unwrap_or(DEFAULT_TICKS_PER_SECOND);
    let mut animation = Animation::new(given.integer("delay")?.unwrap_or(0), ticks);
    animation.iterations = given.integer("iterations")?.unwrap_or(animation.iterations);
    animation.dispose =
        given.choice("dispose", "dispose", &disposals)?.unwrap_or(animation.dispose);
    Ok(animation)
}
