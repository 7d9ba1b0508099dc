//! Fonts, and how wide text is in them. No system font is ever read.

use std::path::Path;
use std::sync::Arc;

use resvg::usvg::fontdb::{Database, Source};
use resvg::usvg::{self, FontFamily, FontResolver, Options};
use slackline_model::InputError;
use slackline_results::{Colour, Font};
use ttf_parser::Face;

use super::Length;
use crate::chart::look::{ALARM, INK, MUTED};

/// The family of the characters that a font lacks.
const FALLBACK: &str = "fallback";

/// Room for words that are `width` wide here. In LaTeX's own font they are a little wider.
pub(super) fn with_slack(width: Length) -> Length {
    width * 108 / 100
}

/// A way to set text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Text {
    pub(super) size: Length,
    pub(super) colour: Colour,
}

impl Text {
    pub(super) const TITLE: Self = Self { size: 100, colour: INK };
    pub(super) const HEADING: Self = Self { size: 87, colour: INK };
    pub(super) const LABEL: Self = Self { size: 80, colour: INK };
    pub(super) const TICK: Self = Self { size: 75, colour: INK };
    pub(super) const NOTE: Self = Self { size: 70, colour: MUTED };
    pub(super) const WARNING: Self = Self { size: 70, colour: ALARM };

    /// The distance between two lines.
    pub(super) fn leading(self) -> Length {
        self.size * 13 / 10
    }
}

/// The content of a font's file, which is known to be valid.
#[derive(Clone)]
pub(crate) struct FontFile(Arc<dyn AsRef<[u8]> + Send + Sync>);

impl Default for FontFile {
    fn default() -> Self {
        Self(Arc::new(dejavu::sans_condensed::regular()))
    }
}

impl FontFile {
    /// A path is relative to `folder`.
    pub(crate) fn open(font: &Font, folder: &Path) -> Result<Self, InputError> {
        Ok(match font {
            Font::Sans => Self::default(),
            Font::Serif => Self(Arc::new(dejavu::serif_condensed::regular())),
            Font::File(path) => Self(Arc::new(Font::read(&folder.join(path))?)),
        })
    }

    pub(super) fn typeface(&self) -> Typeface<'_> {
        let files = [(*self.0).as_ref(), dejavu::sans_condensed::regular()];
        Typeface(files.map(|file| Face::parse(file, 0).expect("a font is checked as it is read")))
    }

    /// Makes usvg set all text in this font, but for what [`Typeface::with_fallback`] has marked.
    pub(super) fn options(&self) -> Options<'static> {
        let mut database = Database::new();
        let [own, fallback] = [self.clone(), Self::default()]
            .map(|file| database.load_font_source(Source::Binary(file.0)).first().copied());
        let select = move |font: &usvg::Font, _: &mut Arc<Database>| match font.families() {
            [FontFamily::Named(name), ..] if name == FALLBACK => fallback,
            _ => own.or(fallback),
        };
        // For one missing character, usvg's own fallback would change the font of a whole line.
        let font_resolver = FontResolver {
            select_font: Box::new(select),
            select_fallback: Box::new(|_, _, _| None),
        };
        Options { fontdb: Arc::new(database), font_resolver, ..Options::default() }
    }
}

/// A font, and DejaVu Sans for the characters that it lacks.
pub(super) struct Typeface<'a>([Face<'a>; 2]);

impl Typeface<'_> {
    fn is_borrowed(&self, character: char) -> bool {
        let [own, fallback] = &self.0;
        !character.is_ascii()
            && own.glyph_index(character).is_none()
            && fallback.glyph_index(character).is_some()
    }

    /// Marks the characters that the font lacks. All markup in `svg` must be ASCII.
    pub(super) fn with_fallback(&self, svg: &str) -> String {
        let mut marked = String::with_capacity(svg.len());
        for character in svg.chars() {
            match self.is_borrowed(character) {
                true => marked += &format!("<tspan font-family=\"{FALLBACK}\">{character}</tspan>"),
                false => marked.push(character),
            }
        }
        marked
    }

    /// How wide `text` is set. Kerning, which is left out, only makes it narrower.
    pub(super) fn width(&self, text: &str, how: Text) -> Length {
        let advance = |character| {
            let face = &self.0[usize::from(self.is_borrowed(character))];
            let units = face.glyph_hor_advance(face.glyph_index(character).unwrap_or_default())?;
            Some(f64::from(units) / f64::from(face.units_per_em()))
        };
        (text.chars().filter_map(advance).sum::<f64>() * f64::from(how.size)).ceil() as Length
    }

    /// `text`, with its middle left out if it is wider than `width`.
    pub(super) fn shortened(&self, text: &str, how: Text, width: Length) -> String {
        if self.width(text, how) <= width {
            return text.into();
        }
        let characters: Vec<char> = text.chars().collect();
        let keeping = |kept: usize| -> String {
            let tail = &characters[characters.len() - kept / 2..];
            characters[..kept.div_ceil(2)].iter().chain(&['…']).chain(tail).collect()
        };
        let fits = |short: &String| self.width(short, how) <= width;
        (0..characters.len()).map(keeping).take_while(fits).last().unwrap_or_default()
    }

    /// `text` in lines of at most `width`. "m = 2" is never broken, nor a footnote from its mark.
    pub(super) fn wrapped(&self, text: &str, how: Text, width: Length) -> Vec<String> {
        let mut lines = Vec::<String>::new();
        let glued = text
            .replace(" = ", "\0=\0")
            .replace(" * ", " *\0")
            .replace(" † ", " †\0")
            .replace(" ‡ ", " ‡\0");
        for word in glued.split_whitespace().map(|word| word.replace('\0', " ")) {
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {word}"), how) <= width => {
                    *line += &format!(" {word}")
                }
                _ => lines.push(self.shortened(&word, how, width)),
            }
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_font_has_every_symbol_that_figures_use() {
        let file = FontFile::default();
        let lacking = |&symbol: &char| file.typeface().0[0].glyph_index(symbol).is_none();
        assert_eq!("εδαβγ′∞−–×†‡…⁻⁰¹²³⁴⁵⁶⁷⁸⁹".chars().find(lacking), None);
    }

    #[test]
    fn long_text_is_wrapped_and_shortened_to_fit() {
        let (file, text) = (FontFile::default(), format!("one two m = 2 {}", "w".repeat(500)));
        let lines = file.typeface().wrapped(&text, Text::LABEL, 400);
        assert!(lines.iter().all(|line| file.typeface().width(line, Text::LABEL) <= 400));
        assert_eq!(lines[..2], ["one two", "m = 2"]);
        assert!(lines[2].starts_with('w') && lines[2].contains('…'));
    }
}
