//! Embeds the font in an SVG: the outline of each glyph that is used, once.
//!
//! Unlike `@font-face`, outlines look the same in every viewer and editor.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};

use resvg::usvg::fontdb::Database;
use resvg::usvg::layout::{PositionedGlyph, Span};
use resvg::usvg::{Group, Node, Paint, Transform, Tree};
use ttf_parser::{Face, OutlineBuilder};

/// Outlines by their ids, which are the same in all figures.
#[derive(Clone, Debug, Default)]
pub(crate) struct Glyphs(BTreeMap<String, String>);

impl Glyphs {
    pub(crate) fn merge(&mut self, other: &Self) {
        self.0.extend(other.0.clone());
    }

    /// The `<defs>` element that the lettering refers to.
    pub(crate) fn definitions(&self) -> String {
        let paths = self.0.iter().map(|(id, path)| format!("<path id=\"{id}\" d=\"{path}\"/>\n"));
        format!("<defs>\n{}</defs>\n", paths.collect::<String>())
    }

    /// SVG elements that draw all text of `tree`, and the glyphs that they need.
    pub(in crate::draw) fn lettering(tree: &Tree) -> (String, Self) {
        let (mut svg, mut glyphs) = (String::new(), Self::default());
        let scale =
            tree.root().children().first().map_or(Transform::identity(), Node::abs_transform);
        let to_view_box = scale.invert().unwrap_or_default();
        glyphs.letter_group(tree.root(), tree.fontdb(), to_view_box, &mut svg);
        (svg, glyphs)
    }

    fn letter_group(
        &mut self,
        group: &Group,
        fonts: &Database,
        to_view_box: Transform,
        svg: &mut String,
    ) {
        for node in group.children() {
            match node {
                Node::Group(group) => self.letter_group(group, fonts, to_view_box, svg),
                Node::Text(text) => {
                    let placement = to_view_box.pre_concat(text.abs_transform());
                    for span in text.layouted() {
                        self.letter_span(span, fonts, placement, svg);
                    }
                }
                _ => {}
            }
        }
    }

    /// One group in the units of the font, so that each glyph needs only its offset.
    fn letter_span(
        &mut self,
        span: &Span,
        fonts: &Database,
        placement: Transform,
        svg: &mut String,
    ) {
        let (Some(first), Some(Paint::Color(colour))) =
            (span.positioned_glyphs.first(), span.fill.as_ref().map(|fill| fill.paint()))
        else {
            return;
        };
        let to_first = first.outline_transform().invert().unwrap_or_default();
        let Transform { sx, ky, kx, sy, tx, ty } = placement.pre_concat(first.outline_transform());
        let matrix = [sx, ky, kx, sy]
            .map(|entry| (entry * 1e5).round() / 1e5 + 0.0)
            .map(|entry| entry.to_string());
        let fill = format!("#{:02X}{:02X}{:02X}", colour.red, colour.green, colour.blue);
        *svg += &format!(
            "<g fill=\"{fill}\" transform=\"matrix({} {tx:.1} {ty:.1})\">",
            matrix.join(" ")
        );
        for glyph in &span.positioned_glyphs {
            let offset = to_first.pre_concat(glyph.outline_transform());
            let y = if offset.ty.abs() < 1.0 {
                String::new()
            } else {
                format!(" y=\"{:.0}\"", offset.ty)
            };
            if let Some(id) = self.define(glyph, fonts) {
                *svg +=
                    &format!("<use xlink:href=\"#{id}\" x=\"{}\"{y}/>", offset.tx.round() as i32);
            }
        }
        *svg += "</g>\n";
    }

    /// The id of the glyph's outline, which follows from its shape. A space has none.
    fn define(&mut self, glyph: &PositionedGlyph, fonts: &Database) -> Option<String> {
        let (mut path, mut hasher) = (PathData(String::new()), DefaultHasher::new());
        fonts.with_face_data(glyph.font, |file, index| {
            Face::parse(file, index).ok()?.outline_glyph(glyph.id, &mut path)
        })??;
        path.0.hash(&mut hasher);
        let id = format!("g{:x}", hasher.finish() as u32);
        self.0.insert(id.clone(), path.0);
        Some(id)
    }
}

struct PathData(String);

impl PathData {
    fn push(&mut self, command: char, numbers: &[f32]) {
        for (index, number) in numbers.iter().enumerate() {
            let _ = write!(self.0, "{}{}", if index == 0 { command } else { ' ' }, number.round());
        }
    }
}

impl OutlineBuilder for PathData {
    fn move_to(&mut self, x: f32, y: f32) {
        self.push('M', &[x, y]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.push('L', &[x, y]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.push('Q', &[x1, y1, x, y]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.push('C', &[x1, y1, x2, y2, x, y]);
    }

    fn close(&mut self) {
        self.0.push('Z');
    }
}
