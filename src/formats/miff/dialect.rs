//! Detects which program's rules a frame follows.

use crate::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// No `version` key: ImageMagick from 1991 to about 2002.
    Historic,
    /// Also covers the first ImageMagick releases that wrote `version`, which follow the same
    /// rules.
    GraphicsMagick,
    ImageMagick6,
    ImageMagick7,
}

impl Dialect {
    /// Detects the dialect from the order of the keys, since no key names the writer. A key's
    /// presence proves nothing, because each program copies unknown keys into the files that it
    /// saves. But copied keys come after `columns`, so a key before `columns` is the writer's own.
    pub(super) fn of(fields: &[Field]) -> Self {
        let position =
            |key: &str| fields.iter().position(|field| field.name.eq_ignore_ascii_case(key));
        let has = |key| position(key).is_some();
        let leads = |key| position(key).is_some_and(|at| Some(at) < position("columns"));
        let is_pseudo_class = position("class")
            .is_some_and(|at| fields[at].value.eq_ignore_ascii_case("PseudoClass"));

        if !has("version") {
            Self::Historic
        } else if leads("alpha-trait") {
            Self::ImageMagick7
        } else if leads("colors")
            && !leads("compression")
            && (!is_pseudo_class || has("colorspace") || has("compression"))
        {
            Self::ImageMagick6
        } else {
            Self::GraphicsMagick
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Historic => "historic ImageMagick",
            Self::GraphicsMagick => "GraphicsMagick",
            Self::ImageMagick6 => "ImageMagick 6",
            Self::ImageMagick7 => "ImageMagick 7",
        }
    }

    /// Whether the dialect uses the keys that ImageMagick gained after GraphicsMagick forked from
    /// it.
    pub(super) fn is_recent_imagemagick(self) -> bool {
        matches!(self, Self::ImageMagick6 | Self::ImageMagick7)
    }

    /// Removes the writer's backslash escapes from `value`. Writers use them only in values that
    /// hold a brace.
    pub(super) fn unescape(self, value: &mut String) {
        let escaped: &[char] = match self {
            Self::ImageMagick6 => &['}'],
            Self::ImageMagick7 if value.contains(['{', '}']) => &['{', '}', '\\'],
            _ => return,
        };
        if !value.contains('\\') {
            return;
        }
        let mut characters = value.chars().peekable();
        let mut plain = String::new();
        while let Some(character) = characters.next() {
            let unescaped = characters.next_if(|next| character == '\\' && escaped.contains(next));
            plain.push(unescaped.unwrap_or(character));
        }
        *value = plain;
    }
}
