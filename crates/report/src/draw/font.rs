//! The embedded font, DejaVu Sans Condensed. No system font is ever read.

use std::sync::{Arc, LazyLock};

use resvg::usvg::fontdb::{Database, Source};
use ttf_parser::Face;

use super::{Length, Text};

pub(super) const FAMILY: &str = "sans-serif";

/// With a second face, the fonts of a PDF would come in an order that differs from run to run.
fn file() -> &'static [u8] {
    dejavu::sans_condensed::regular()
}

pub(super) static FACE: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(file(), 0).expect("the embedded font is valid"));

pub(super) static DATABASE: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_font_source(Source::Binary(Arc::new(file())));
    let family = database.faces().next().map(|face| face.families[0].0.clone());
    database.set_sans_serif_family(family.unwrap_or_default());
    Arc::new(database)
});

impl Text {
    /// How wide `text` is set. Kerning, which is left out, only makes it narrower.
    pub(crate) fn width(self, text: &str) -> Length {
        let advance =
            |character| FACE.glyph_hor_advance(FACE.glyph_index(character).unwrap_or_default());
        let units: f64 = text.chars().filter_map(advance).map(f64::from).sum();
        (units * f64::from(self.size) / f64::from(FACE.units_per_em())).ceil() as Length
    }

    /// The distance between two lines.
    pub(crate) fn leading(self) -> Length {
        self.size * 13 / 10
    }

    /// `text`, with its middle left out if it is wider than `width`.
    pub(crate) fn shortened(self, text: &str, width: Length) -> String {
        if self.width(text) <= width {
            return text.into();
        }
        let characters: Vec<char> = text.chars().collect();
        let keeping = |kept: usize| -> String {
            let tail = &characters[characters.len() - kept / 2..];
            characters[..kept.div_ceil(2)].iter().chain(&['…']).chain(tail).collect()
        };
        let fitting =
            (0..characters.len()).map(keeping).take_while(|short| self.width(short) <= width);
        fitting.last().unwrap_or_default()
    }

    /// `text` in lines of at most `width`. "m = 2" is never broken, nor a footnote from its mark.
    pub(crate) fn wrapped(self, text: &str, width: Length) -> Vec<String> {
        let mut lines = Vec::<String>::new();
        let glued = text
            .replace(" = ", "\0=\0")
            .replace(" * ", " *\0")
            .replace(" † ", " †\0")
            .replace(" ‡ ", " ‡\0");
        for word in glued.split_whitespace().map(|word| word.replace('\0', " ")) {
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {word}")) <= width => {
                    *line += &format!(" {word}")
                }
                _ => lines.push(self.shortened(&word, width)),
            }
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_font_has_every_symbol_that_figures_use() {
        let lacking = |&symbol: &char| FACE.glyph_index(symbol).is_none();
        assert_eq!("εδαβγ′∞−–×†‡…⁻⁰¹²³⁴⁵⁶⁷⁸⁹".chars().find(lacking), None);
    }

    #[test]
    fn long_text_is_wrapped_and_shortened_to_fit() {
        let text = format!("one two m = 2 {}", "w".repeat(500));
        let lines = Text::LABEL.wrapped(&text, 400);
        assert!(lines.iter().all(|line| Text::LABEL.width(line) <= 400));
        assert_eq!(lines[..2], ["one two", "m = 2"]);
        assert!(lines[2].starts_with('w') && lines[2].contains('…'));
    }
}
