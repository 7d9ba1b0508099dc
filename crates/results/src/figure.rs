//! The `[[figure]]` tables of an experiment file.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::Deserialize;
use slackline_model::InputError;

use crate::selection::{filter, names, require_file_name};
use crate::{Columns, FilterValue, Latex, Style};

const WIDTH_MM: RangeInclusive<f64> = 50.0..=400.0;
const HEIGHT_MM: RangeInclusive<f64> = 30.0..=600.0;

/// One figure that an experiment asks for. Axes, series, panels and filters name [`Columns`].
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FigureSpec {
    /// The name of its files, without the ending.
    pub name: Option<String>,
    /// What is drawn.
    pub kind: FigureKind,
    /// The line above the figure.
    pub title: Option<String>,
    /// That line in LaTeX.
    pub title_latex: Option<Latex>,
    /// The text below it on the page.
    pub caption: Option<String>,
    /// The horizontal axis: ε, or for a distribution the ratio.
    pub x: Option<String>,
    /// The vertical axis: the ratio, or for a heat map δ/ε.
    pub y: Option<String>,
    /// What a heat map's colour shows: the ratio.
    pub value: Option<String>,
    /// One line or box for each value of these columns.
    #[serde(deserialize_with = "names")]
    pub series: Option<Vec<String>>,
    /// One panel for each value of these columns.
    #[serde(deserialize_with = "names")]
    pub panels: Option<Vec<String>>,
    /// Only the rows that have one of the given values in each of these columns.
    #[serde(deserialize_with = "filter")]
    pub filter: BTreeMap<String, Vec<FilterValue>>,
    /// How the runs at one point become one number.
    pub statistic: Option<Statistic>,
    /// Which axes are logarithmic.
    pub scale: Scale,
    /// How large it is printed.
    pub size: Option<FigureSize>,
    /// Whether the proven bound is drawn beside a ratio. It is by default.
    pub bound: Option<bool>,
    /// Whether a power law is fitted to each line.
    pub fit: bool,
    /// Where it looks different from the experiment's `[style]`.
    pub style: Style,
}

/// The `kind` of a figure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FigureKind {
    /// A statistic against one axis.
    #[default]
    Lines,
    /// A statistic as a colour, over two axes.
    Heatmap,
    /// The values of the single runs, as box plots.
    Distribution,
}

/// The `statistic` of a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Statistic {
    /// The maximum: for a ratio, the worst case.
    Max,
    /// The mean, with its 95% interval.
    Mean,
    /// The maximum, and below it the mean.
    Both,
}

/// The `scale` of a figure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scale {
    /// Each axis as suits its values.
    #[default]
    Auto,
    /// No axis is logarithmic.
    Linear,
    /// Both are.
    Log,
    /// Only the horizontal one is.
    LogX,
    /// Only the vertical one is.
    LogY,
}

/// The `size` of a figure.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(untagged, expecting = "write the size as \"column\", \"page\" or [width, height] in mm")]
pub enum FigureSize {
    /// A width, with the height that the content needs.
    Named(FigureWidth),
    /// Width and height in millimetres.
    Millimetres([f64; 2]),
}

/// The usual widths of a journal's figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FigureWidth {
    /// One of two columns.
    Column,
    /// The whole text.
    Page,
}

impl FigureSpec {
    /// Refuses a figure that could not be drawn from `columns`, and names the key at fault.
    pub fn validate(&self, columns: &Columns) -> Result<(), (&'static str, InputError)> {
        let refuse = |key, problem: String| Err((key, InputError::new(problem)));
        require_file_name(self.name.as_deref(), "title").map_err(|error| ("name", error))?;
        if let Some(FigureSize::Millimetres([width, height])) = self.size
            && !(WIDTH_MM.contains(&width) && HEIGHT_MM.contains(&height))
        {
            let fix = "give millimetres, from [50, 30] to [400, 600]";
            return refuse("size", format!("[{width}, {height}] is not a possible size; {fix}"));
        }
        if let Some((key, kind)) = self.idle_key() {
            return refuse(
                key,
                format!("this does not apply to {kind}; remove it or change `kind`"),
            );
        }
        for (key, name) in self.named_columns() {
            columns.require(name, key == self.measure_key()).map_err(|error| (key, error))?;
        }
        Ok(())
    }

    /// The key that names what is measured; the others name what the runs are grouped by.
    fn measure_key(&self) -> &'static str {
        match self.kind {
            FigureKind::Lines => "y",
            FigureKind::Heatmap => "value",
            FigureKind::Distribution => "x",
        }
    }

    /// A key that this kind of figure would ignore.
    fn idle_key(&self) -> Option<(&'static str, &'static str)> {
        let value = ("value", self.value.is_some());
        let of_lines = [("fit", self.fit), ("bound", self.bound == Some(true))];
        let (kind, keys) = match self.kind {
            FigureKind::Lines => ("lines", vec![value]),
            FigureKind::Heatmap => {
                let both = ("statistic", self.statistic == Some(Statistic::Both));
                ("a heat map", [&of_lines[..], &[both, ("series", self.series.is_some())]].concat())
            }
            FigureKind::Distribution => {
                let own = [value, ("y", self.y.is_some()), ("statistic", self.statistic.is_some())];
                ("a distribution", [&of_lines[..], &own].concat())
            }
        };
        keys.into_iter().find(|&(_, given)| given).map(|(key, _)| (key, kind))
    }

    fn named_columns(&self) -> impl Iterator<Item = (&'static str, &String)> {
        let single = [("x", &self.x), ("y", &self.y), ("value", &self.value)];
        let lists = [("series", &self.series), ("panels", &self.panels)];
        (single.into_iter().filter_map(|(key, name)| Some((key, name.as_ref()?))))
            .chain(
                lists
                    .into_iter()
                    .flat_map(|(key, names)| names.iter().flatten().map(move |name| (key, name))),
            )
            .chain(self.filter.keys().map(|name| ("filter", name)))
    }
}
