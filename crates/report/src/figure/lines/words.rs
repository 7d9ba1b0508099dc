//! The titles, the legend, the notes and the caption of a line figure.

use slackline_results::{BoundSource, Column, OWN_BOUND, Statistic};

use super::Lines;
use super::strips::Strip;
use crate::chart::{Key, Label, Look};
use crate::data::Cell;
use crate::figure::arrangement::Point;
use crate::figure::words::applying;

impl Lines<'_> {
    /// A title that the style gives stands as it is, unless two strips would then have the same.
    pub(super) fn title(&self, strip: &Strip) -> Label {
        let figure = self.figure;
        let Some(statistic) = strip.statistic else {
            return if self.draws(BoundSource::User) { "bound" } else { "proven bound" }.into();
        };
        let own = |usual| figure.styling.retitled(usual, &figure.subject.measure, "y");
        let is_given = !own(Label::default()).is_empty();
        match is_given && self.shows(Statistic::Max) && self.shows(Statistic::Mean) {
            true => own(figure.measure()).then(format!(" ({})", figure.word_for(statistic))),
            false => own(figure.statistic(statistic)),
        }
    }

    fn has_intervals(&self) -> bool {
        self.shows(Statistic::Mean)
            && self.figure.points.iter().any(|point| point.summary.interval.is_some())
    }

    /// The series, and then the kinds of marks.
    pub(super) fn legend(&self) -> Vec<Vec<Key>> {
        let series = self.figure.series.iter().enumerate().filter_map(|(index, series)| {
            let slopes = self.slopes(index).map(Label::from);
            let label = Label::join([series.label.clone()].into_iter().chain(slopes), ": ");
            (!label.is_empty()).then(|| Key::new(label, self.joining(series.look.clone())))
        });
        let bounds = BoundSource::ALL.map(|source| {
            let is_unexplained = source == BoundSource::Slackline && !self.figure.has_footer();
            let label = Label::from(source.title()).then(if is_unexplained {
                " (no peer review)"
            } else {
                ""
            });
            (self.draws(source), Key::new(label, Look::neutral().bound(source)))
        });
        let others = [
            (self.has_intervals(), Key::of_whiskers("95% interval")),
            (self.figure.has_unproven(), Key::new("optimum unproven", Look::neutral().band())),
        ];
        vec![series.collect(), applying(bounds).chain(applying(others)).collect()]
    }

    /// What a reader must know of the bounds that are drawn.
    pub(super) fn bound_notes(&self) -> Vec<String> {
        let figure = self.figure;
        let is_pooled = |point: &Point| {
            [Column::Bound, Column::SharpBound].iter().any(|it| figure.data.varies(&point.rows, it))
        };
        let is_drawn = BoundSource::ALL.into_iter().any(|source| self.draws(source));
        let notes = [
            (
                is_drawn && figure.points.iter().any(is_pooled),
                "The bound is the largest of the pooled runs.",
            ),
            (self.draws(BoundSource::User), "A declared bound is the algorithm’s own word."),
            (self.draws(BoundSource::Slackline), OWN_BOUND),
        ];
        applying(notes).map(String::from).collect()
    }

    pub(super) fn notes(&self) -> Vec<String> {
        let (figure, x) = (self.figure, &self.figure.subject.axes[0]);
        let is_level = |point: &Point| figure.data.cell(point.rows[0], x) == Cell::Empty;
        let level =
            format!("An algorithm that is given no {} is level.", figure.styling.symbol(x).text);
        let runs = Vec::from_iter(applying([
            (true, figure.runs_per("point")),
            (figure.points.iter().any(is_level), level),
        ]));
        let mut notes =
            [runs, self.bound_notes(), self.strips.notes(), self.abscissa.notes.clone()].concat();
        notes.dedup();
        notes
    }

    pub(super) fn explanation(&self) -> String {
        let figure = self.figure;
        let largest = figure.statistic(Statistic::Max).text;
        let largest = format!("The {largest} is the largest among the runs at a point.");
        let sentences = [
            (self.shows(Statistic::Max), &*largest),
            (self.has_intervals(), "The mean has its 95% interval by Student’s t."),
            (
                self.strips.all().any(|strip| strip.statistic.is_none()),
                "The top strip has the bounds, on a scale of their own.",
            ),
            (
                figure.subject.spec.fit,
                "The series’ lines are power laws, fitted by least squares; the slope is the exponent.",
            ),
            (
                figure.has_unproven(),
                "Where an optimum is unproven, the marker is the checked lower end, and the band reaches the proven upper end.",
            ),
        ];
        Vec::from_iter(applying(sentences)).join(" ")
    }
}
