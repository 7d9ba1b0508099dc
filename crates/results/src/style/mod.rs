//! The `[style]` table of an experiment file, which each `[[figure]]` can override.

mod colour;
mod font;
mod latex;
mod selector;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

pub use colour::Colour;
pub use font::Font;
pub use latex::Latex;
pub use selector::{Condition, Selector};

/// How figures look. What is not set is left to the report.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table, such as { footer = false }")]
#[non_exhaustive]
pub struct Style {
    /// The font of SVG, PDF and PNG. LaTeX uses the document's.
    pub font: Option<Font>,
    /// Where the legend stands.
    pub legend: Option<LegendPlace>,
    /// Whether the notes below a figure are drawn.
    pub footer: Option<bool>,
    /// The series, by what they have in common.
    pub series: BTreeMap<Selector, SeriesStyle>,
    /// The axes, by their column or as `x` and `y`.
    pub axes: BTreeMap<String, AxisStyle>,
    /// The algorithms that look the same in every report, in the order in which they get their looks.
    #[serde(skip)]
    pub built_in: Vec<String>,
    /// What the path of a font is relative to: the folder of the experiment file.
    #[serde(skip)]
    pub folder: PathBuf,
}

/// One entry of `style.series`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table, such as { label = \"Ours\" }")]
#[non_exhaustive]
pub struct SeriesStyle {
    /// Its name, as plain text.
    pub label: Option<String>,
    /// Its name in LaTeX.
    pub latex: Option<Latex>,
    /// The colour of all its marks.
    #[serde(alias = "color")]
    pub colour: Option<Colour>,
    /// The shape of its points.
    pub marker: Option<Marker>,
    /// The pattern of its line.
    pub dash: Option<Dash>,
}

/// One entry of `style.axes`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table, such as { range = [1, 2] }")]
#[non_exhaustive]
pub struct AxisStyle {
    /// Its title, as plain text.
    pub label: Option<String>,
    /// Its title in LaTeX.
    pub latex: Option<Latex>,
    /// Where it starts and ends.
    pub range: Option<AxisRange>,
}

/// Two finite numbers, the lower one first.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Vec<f64>")]
pub struct AxisRange([f64; 2]);

impl AxisRange {
    /// The lower and the upper end.
    pub fn ends(self) -> [f64; 2] {
        self.0
    }
}

impl TryFrom<Vec<f64>> for AxisRange {
    type Error = &'static str;

    fn try_from(ends: Vec<f64>) -> Result<Self, Self::Error> {
        let is_usable = |end: f64| end == 0.0 || (1e-100..=1e100).contains(&end.abs());
        match ends[..] {
            [low, high] if low < high && is_usable(low) && is_usable(high) => Ok(Self([low, high])),
            _ => Err("this is not a range; write two finite numbers, the lower first, like [1, 2]"),
        }
    }
}

/// The `legend` of a style.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LegendPlace {
    /// Above the panels.
    #[default]
    Top,
    /// Below them.
    Bottom,
    /// Beside them.
    Right,
    /// In that corner of the first panel.
    TopLeft,
    /// Likewise.
    TopRight,
    /// Likewise.
    BottomLeft,
    /// Likewise.
    BottomRight,
    /// Nowhere.
    None,
}

/// The `marker` of a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs)]
pub enum Marker {
    Circle,
    Square,
    Diamond,
    Triangle,
    TriangleDown,
    TriangleLeft,
    TriangleRight,
    Pentagon,
    Star,
    Plus,
    Cross,
    Bar,
    None,
}

/// The `dash` of a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs)]
pub enum Dash {
    Solid,
    Dashed,
    LongDashed,
    Dotted,
    DashDotted,
    None,
}

impl Style {
    /// Makes the path of its font one that starts with `folder`.
    pub fn find_font_in(&mut self, folder: &Path) {
        if let Some(Font::File(path)) = &mut self.font {
            *path = folder.join(&path);
        }
    }

    /// This style, and `base` wherever it is silent.
    #[must_use]
    pub fn over(&self, base: &Self) -> Self {
        let (mut series, mut axes) = (base.series.clone(), base.axes.clone());
        for (selector, own) in &self.series {
            let entry = series.entry(selector.clone()).or_default();
            *entry = own.over(entry);
        }
        for (name, own) in &self.axes {
            let entry = axes.entry(name.clone()).or_default();
            *entry = own.over(entry);
        }
        Self {
            font: self.font.clone().or_else(|| base.font.clone()),
            legend: self.legend.or(base.legend),
            footer: self.footer.or(base.footer),
            series,
            axes,
            built_in: base.built_in.clone(),
            folder: base.folder.clone(),
        }
    }
}

impl SeriesStyle {
    /// This entry, and `base` wherever it is silent. A new label drops the old one's LaTeX form.
    #[must_use]
    pub fn over(&self, base: &Self) -> Self {
        Self {
            label: self.label.clone().or_else(|| base.label.clone()),
            latex: self.latex.clone().or(base.latex.clone().filter(|_| self.label.is_none())),
            colour: self.colour.or(base.colour),
            marker: self.marker.or(base.marker),
            dash: self.dash.or(base.dash),
        }
    }
}

impl AxisStyle {
    /// This entry, and `base` wherever it is silent. A new label drops the old one's LaTeX form.
    #[must_use]
    pub fn over(&self, base: &Self) -> Self {
        Self {
            label: self.label.clone().or_else(|| base.label.clone()),
            latex: self.latex.clone().or(base.latex.clone().filter(|_| self.label.is_none())),
            range: self.range.or(base.range),
        }
    }
}
