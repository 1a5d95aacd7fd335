//! What is written of a picture's `info`.

use pixelrelic::encoding::Metadata;
use pixelrelic::{Animation, Dispose, FrameInfo, Origin, Page, Resolution, Unit};
use wasm_bindgen::prelude::*;

use crate::{choose, refusal};

const USUAL_TICKS: u32 = 100;

#[wasm_bindgen]
extern "C" {
    /// The `info` itself, or one of the objects in it.
    #[wasm_bindgen(typescript_type = "object")]
    pub type Info;

    #[wasm_bindgen(method, indexing_getter)]
    fn member(this: &Info, name: &str) -> JsValue;
}

impl Info {
    pub(crate) fn to_metadata(&self) -> Result<Metadata, JsValue> {
        let mut info = FrameInfo::default();
        info.origin = self.part("origin", Self::to_origin)?;
        info.resolution = self.part("resolution", Self::to_resolution)?;
        info.page = self.part("page", Self::to_page)?;
        info.animation = self.part("animation", Self::to_animation)?;
        info.orientation = self.integer("orientation")?;
        info.is_composed = self.member("isComposed").is_truthy();
        info.is_turned = self.member("isTurned").is_truthy();
        Ok(Metadata::from(&info))
    }

    fn to_origin(&self) -> Result<Origin, JsValue> {
        let mut origin = Origin::default();
        origin.x = self.integer("x")?.unwrap_or(0);
        origin.y = self.integer("y")?.unwrap_or(0);
        Ok(origin)
    }

    fn to_resolution(&self) -> Result<Resolution, JsValue> {
        let units = [("inch", Unit::Inch), ("centimeter", Unit::Centimeter)];
        let unit = choose("unit", self.member("unit").as_string(), &units)?;
        let [x, y] = ["x", "y"].map(|name| self.member(name).as_f64().unwrap_or(0.0));
        Ok(Resolution::new(x, y, unit))
    }

    fn to_page(&self) -> Result<Page, JsValue> {
        let (mut page, corner) = (Page::default(), self.to_origin()?);
        (page.x, page.y) = (corner.x, corner.y);
        page.width = self.integer("width")?.unwrap_or(0);
        page.height = self.integer("height")?.unwrap_or(0);
        Ok(page)
    }

    fn to_animation(&self) -> Result<Animation, JsValue> {
        use Dispose::{Background, Previous};
        let ways = [("none", Dispose::None), ("background", Background), ("previous", Previous)];
        let ticks = self.integer("ticksPerSecond")?.unwrap_or(USUAL_TICKS);
        let mut animation = Animation::new(self.integer("delay")?.unwrap_or(0), ticks);
        animation.iterations = self.integer("iterations")?.unwrap_or(animation.iterations);
        let dispose = choose("dispose", self.member("dispose").as_string(), &ways)?;
        animation.dispose = dispose.unwrap_or(animation.dispose);
        Ok(animation)
    }

    fn part<T>(
        &self,
        name: &str,
        read: fn(&Self) -> Result<T, JsValue>,
    ) -> Result<Option<T>, JsValue> {
        let part = self.member(name);
        part.is_object().then(|| read(part.unchecked_ref())).transpose()
    }

    fn integer<T: TryFrom<i64>>(&self, name: &str) -> Result<Option<T>, JsValue> {
        let value = self.member(name);
        if value.is_undefined() {
            return Ok(None);
        }
        let whole = value.as_f64().filter(|number| number.fract() == 0.0);
        let integer = whole.and_then(|number| T::try_from(number as i64).ok());
        let fault =
            || refusal(format!("{name} in a picture's info is not a whole number in range"));
        integer.map(Some).ok_or_else(fault)
    }
}
