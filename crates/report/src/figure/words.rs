//! What every figure says about its measure and its runs.

use slackline_model::Objective;
use slackline_results::{Column, FigureKind, OWN_BOUND, Statistic};

use super::arrangement::{Arrangement, Point};
use crate::chart::{Chart, Label, Panel};
use crate::data::Cell;
use crate::number::{count, counted};

impl Arrangement<'_> {
    /// The given title, or one that says what is plotted.
    pub(super) fn heading(&self) -> String {
        let Self { data, subject, styling, .. } = self;
        if let Some(title) = &subject.spec.title {
            return title.clone();
        }
        let axes = Label::join(subject.axes.iter().map(|axis| styling.symbol(axis)), " and ").text;
        let what = match subject.spec.kind {
            FigureKind::Lines => format!("{} against {axes}", self.measure().text),
            FigureKind::Heatmap => {
                format!("{} over {axes}", self.statistic(subject.statistic()).text)
            }
            FigureKind::Distribution => format!("distribution of the {}", self.measure().text),
        };
        match data.levels(&self.rows, &Column::Workload)[..] {
            [Cell::Text(workload)] => format!("The {what}, on {}", styling.name(workload).text),
            _ => format!("The {what}"),
        }
    }

    /// "ratio", "completed jobs relative to greedy"
    pub(super) fn measure(&self) -> Label {
        let Self { data, subject: super::Subject { measure, .. }, styling, rows, .. } = self;
        let value = match data.row(rows[0]).point.objective {
            _ if data.varies(rows, &Column::Objective) => "value",
            Objective::Jobs => "completed jobs",
            Objective::Size => "completed work",
            Objective::Weight => "completed weight",
        };
        let usual = match (measure, &data.results.baseline) {
            (Column::Quotient, Some(baseline)) => {
                Label::from(value).then(" relative to ").then(styling.name(baseline))
            }
            (Column::Value, _) => value.into(),
            _ => return styling.symbol(measure),
        };
        styling.retitled(usual, measure, "")
    }

    pub(super) fn word_for(&self, statistic: Statistic) -> &'static str {
        match statistic {
            Statistic::Mean => "mean",
            _ if self.subject.is_ratio() => "worst",
            _ => "max.",
        }
    }

    /// "worst ratio", "mean late jobs"
    pub(super) fn statistic(&self, statistic: Statistic) -> Label {
        Label::from(self.word_for(statistic)).then(" ").then(self.measure())
    }

    /// "Runs per point: 20.", for `mark` = "point".
    pub(super) fn runs_per(&self, mark: &str) -> String {
        let runs = || self.points.iter().map(|point| point.summary.runs).filter(|&runs| runs > 0);
        let (fewest, most) = (runs().min().unwrap_or(0), runs().max().unwrap_or(0));
        let from = if fewest < most { format!("{} to ", count(fewest)) } else { String::new() };
        format!("Runs per {mark}: {from}{}.", count(most))
    }

    /// What is fixed, pooled and filtered, then `own`, then the footnotes.
    pub(super) fn notes(&self, own: Vec<String>) -> Vec<String> {
        let Self { data, subject, styling, rows, .. } = self;
        let scope = styling.scope(rows, &subject.keys()).into_iter();
        let conditions = [&subject.conditions[..], &self.limits].concat();
        let is_infinite =
            |point: &Point| point.summary.max.is_some_and(|max| max.high.is_infinite());
        let is_quotient = subject.measure == Column::Quotient;
        let has_means =
            subject.spec.kind != FigureKind::Distribution && subject.statistic() != Statistic::Max;
        let before = [
            (!conditions.is_empty(), format!("Only {}.", conditions.join(" and "))),
            (
                self.unplaced > 0,
                format!("Not shown: {} without a value here.", counted(self.unplaced, "run")),
            ),
        ];
        let after = [
            (is_quotient && has_means, "Means are geometric.".into()),
            (subject.measure == Column::SharpBound, OWN_BOUND.into()),
            (
                subject.is_relative() && self.points.iter().any(is_infinite),
                format!(
                    "∞: the {} completed no job.",
                    if is_quotient { "baseline" } else { "algorithm" }
                ),
            ),
        ];
        scope
            .chain(applying(before))
            .chain(own)
            .chain(applying(after))
            .chain(data.footnotes(rows))
            .collect()
    }

    /// A chart of these `panels`, with this figure's size, title and footer.
    pub(super) fn chart(&self, panels: Vec<Panel>, own_notes: Vec<String>) -> Chart {
        let spec = &self.subject.spec;
        Chart {
            size: spec.size,
            title: Label::default().restyled(spec.title.as_ref(), spec.title_latex.as_ref()),
            legend_place: self.styling.style.legend.unwrap_or_default(),
            panels,
            notes: self.notes(own_notes),
            warnings: self.data.gaps(&self.subject.rows),
            ..Chart::default()
        }
    }
}

/// Those of `items` whose condition is true.
pub(super) fn applying<T>(items: impl IntoIterator<Item = (bool, T)>) -> impl Iterator<Item = T> {
    items.into_iter().filter_map(|(applies, item)| applies.then_some(item))
}
