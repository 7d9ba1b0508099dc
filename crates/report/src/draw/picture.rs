//! One chart in each of the file formats.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree};

use super::layout::Drawing;
use super::{FontFile, Glyphs, Length, pgfplots, svg};
use crate::ReportError;
use crate::chart::Chart;

const PNG_DPI: f32 = 300.0;
/// The resolution at which usvg turns points into its own units.
const USVG_DPI: f32 = 96.0;
const NAMESPACES: &str =
    r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Svg,
    Pdf,
    Png,
    Tex,
}

impl Format {
    pub(crate) const ALL: [Self; 4] = [Self::Svg, Self::Pdf, Self::Png, Self::Tex];

    pub(crate) fn ending(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Png => "png",
            Self::Tex => "tex",
        }
    }
}

pub(crate) struct Picture {
    size: (Length, Length),
    tree: Tree,
    /// The SVG elements, with text drawn as references to `glyphs`.
    body: String,
    pub(crate) glyphs: Glyphs,
    pgfplots: String,
}

impl Picture {
    pub(crate) fn new(chart: &Chart, font: &FontFile) -> Result<Self, ReportError> {
        let typeface = font.typeface();
        let drawing = Drawing::new(chart, &typeface);
        let (size, elements) = (drawing.size, svg::elements(&drawing));
        let marked = typeface.with_fallback(&elements);
        let document = format!("<svg {NAMESPACES} {}>\n{marked}</svg>\n", dimensions(size));
        let options = Options { dpi: USVG_DPI, ..font.options() };
        let tree = Tree::from_str(&document, &options).map_err(ReportError::drawing)?;
        let (lettering, glyphs) = Glyphs::lettering(&tree);
        // The text stays, unseen, so that it can be searched, copied and read aloud.
        let body = elements.replace("<text ", "<text fill-opacity=\"0\" ") + &lettering;
        Ok(Self { size, tree, body, glyphs, pgfplots: pgfplots::source(&drawing) })
    }

    pub(crate) fn encode(&self, format: Format) -> Result<Vec<u8>, ReportError> {
        match format {
            Format::Svg => Ok(self.svg(NAMESPACES, &self.glyphs.definitions()).into_bytes()),
            Format::Pdf => {
                let page = svg2pdf::PageOptions { dpi: USVG_DPI };
                let pdf = svg2pdf::to_pdf(&self.tree, Default::default(), page);
                Ok(in_fixed_order(&pdf.map_err(ReportError::drawing)?))
            }
            Format::Png => self.png(),
            Format::Tex => Ok(self.pgfplots.clone().into_bytes()),
        }
    }

    /// An `<svg>` element with further `attributes`, which starts with `preamble`.
    pub(crate) fn svg(&self, attributes: &str, preamble: &str) -> String {
        format!("<svg {attributes} {}>\n{preamble}{}</svg>\n", dimensions(self.size), self.body)
    }

    /// The printed width, in points.
    pub(crate) fn width(&self) -> Length {
        self.size.0 / 10
    }

    fn png(&self) -> Result<Vec<u8>, ReportError> {
        let scale = PNG_DPI / USVG_DPI;
        let size = self.tree.size();
        let [width, height] = [size.width(), size.height()].map(|length| (length * scale) as u32);
        let mut pixmap =
            Pixmap::new(width, height).ok_or_else(|| ReportError::drawing("it has no area"))?;
        resvg::render(&self.tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
        let opaque: Vec<u8> = pixmap
            .data()
            .chunks_exact(4)
            .flat_map(|pixel| [pixel[0], pixel[1], pixel[2]])
            .collect();

        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        let per_metre = (PNG_DPI / 0.0254).round() as u32;
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Default);
        encoder.set_filter(png::FilterType::NoFilter);
        let mut writer = encoder.write_header().map_err(ReportError::drawing)?;
        writer
            .write_image_data(&opaque)
            .and_then(|()| writer.finish())
            .map_err(ReportError::drawing)?;
        Ok(file)
    }
}

/// svg2pdf lists its graphics states in random order. Sorting those lines moves no other byte.
fn in_fixed_order(pdf: &[u8]) -> Vec<u8> {
    let is_state = |line: &[u8]| line.starts_with(b"      /gs") && line.ends_with(b" 0 R\n");
    let mut lines: Vec<&[u8]> = pdf.split_inclusive(|&byte| byte == b'\n').collect();
    lines.chunk_by_mut(|a, b| is_state(a) && is_state(b)).for_each(<[_]>::sort);
    lines.concat()
}

fn dimensions((width, height): (Length, Length)) -> String {
    let [wide, high] = [width, height].map(|length| f64::from(length) / 10.0);
    format!(r#"width="{wide}pt" height="{high}pt" viewBox="0 0 {width} {height}""#)
}
