//! A one-sentence explanation of each picfile attribute.

pub(super) fn meaning(name: &str) -> &'static str {
    match name {
        "TYPE" => "How the pixels are encoded.",
        "WINDOW" => {
            "The rectangle: x and y of the top left pixel, then of the one just past the bottom right; \
            a fax of unknown height ends at y = -1."
        }
        "NCHAN" => "The number of bytes in a pixel.",
        "CHAN" => {
            "What each byte of a pixel holds: m grey, r, g and b colour, a alpha, z... depth."
        }
        "CMAP" => "A colormap of 256 entries follows the header.",
        "RES" => "Pixels per inch, across and down.",
        "COMMAND" => "A command that made or changed the picture; indented ones made its inputs.",
        "LDEPTH" => "The depth of a Plan 9 bitmap that the picture came from, as a power of two.",
        "FTSI" => "The identity of the fax machine that sent the page.",
        "FDCS" => {
            "The settings of the fax call: resolution, speed, width, length, coding and more."
        }
        "PARMS" => "Settings of the program that wrote the picture; they do not affect decoding.",
        _ => "An application-specific attribute; it does not affect decoding.",
    }
}
