//! The runs of a figure, sorted into its panels, series and points.

use std::collections::HashMap;
use std::rc::Rc;

use slackline_results::{Column, FigureKind};

use super::looks::Looks;
use super::{Refusal, Subject};
use crate::chart::{Label, Look, Palette};
use crate::data::{Cell, Data, Group, RowIndex, Summary};
use crate::number::count;
use crate::statistics::Span;
use crate::styling::Styling;

const MOST_PANELS: usize = 24;
pub(super) const MOST_SERIES: usize = 48;
const MOST_POINTS: usize = 20_000;
/// Each name along an axis has its label, and more would make the figure over a metre long.
const MOST_NAMES: usize = 300;

pub(super) struct Arrangement<'a> {
    pub(super) data: &'a Data<'a>,
    pub(super) subject: &'a Subject,
    pub(super) styling: Styling<'a>,
    pub(super) headings: Vec<Label>,
    pub(super) series: Vec<Series>,
    /// For each of the subject's axes, its values in order.
    pub(super) levels: Vec<Vec<Level<'a>>>,
    /// Ordered by panel, then series, then place.
    pub(super) points: Vec<Point>,
    /// The rows of the subject that have a place, within the ranges of its axes.
    pub(super) rows: Vec<RowIndex>,
    /// How many finished runs have no place.
    pub(super) unplaced: usize,
    /// What those ranges keep, in words, if they leave runs out.
    pub(super) limits: Vec<String>,
}

pub(super) struct Series {
    pub(super) label: Label,
    pub(super) look: Look,
}

pub(super) struct Level<'a> {
    pub(super) cell: Cell<'a>,
    pub(super) label: Label,
}

/// The runs that one mark stands for.
#[derive(Clone)]
pub(super) struct Point {
    pub(super) panel: usize,
    pub(super) series: usize,
    /// Its level on each of the subject's axes.
    pub(super) place: Vec<usize>,
    pub(super) look: Look,
    pub(super) rows: Rc<[RowIndex]>,
    pub(super) summary: Summary,
}

fn within<T>(items: Vec<T>, most: usize, what: &str) -> Result<Vec<T>, Refusal> {
    if items.len() > most {
        let (have, most) = (count(items.len()), count(most));
        return Err(Refusal(format!(
            "it would have {have} {what}, and {most} is the limit; add a `filter`"
        )));
    }
    Ok(items)
}

/// The place of each group, by its key.
fn indices<'g, 'a>(groups: &'g [Group<'a>]) -> HashMap<&'g [Cell<'a>], usize> {
    groups.iter().map(|group| &group.key[..]).zip(0..).collect()
}

impl<'a> Arrangement<'a> {
    pub(super) fn new(
        data: &'a Data<'a>,
        subject: &'a Subject,
        palette: &Palette,
    ) -> Result<Self, Refusal> {
        let styling = Styling::new(data, &subject.spec.style);
        let mut rows = subject.placed_rows(data)?;
        let unplaced = data.finished(&subject.rows).len() - data.finished(&rows).len();
        let limits = subject.keep_within_ranges(data, &styling, &mut rows)?;
        let panels = within(data.group(&rows, &subject.panels), MOST_PANELS, "panels")?;
        let series = within(data.group(&rows, &subject.series), MOST_SERIES, "series")?;
        let groups = within(data.group(&rows, &subject.keys()), MOST_POINTS, "points")?;
        let along = |axis: &Column| {
            let mut levels = data.group(&rows, std::slice::from_ref(axis));
            levels
                .retain(|it| it.key[0] != Cell::Empty || subject.spec.kind == FigureKind::Heatmap);
            let has_names = levels.iter().any(|level| matches!(level.key[0], Cell::Text(_)));
            within(levels, if has_names { MOST_NAMES } else { MOST_POINTS }, "names along an axis")
        };
        let levels = subject.axes.iter().map(along).collect::<Result<Vec<_>, _>>()?;

        let looks = Looks::new(data, &styling, palette, &subject.series, &series);
        let (panel_of, series_of) = (indices(&panels), indices(&series));
        let level_of = Vec::from_iter(levels.iter().map(|levels| indices(levels)));
        let mut points = Vec::new();
        for Group { key, rows } in groups {
            let (panel, rest) = key.split_at(subject.panels.len());
            let (line, cells) = rest.split_at(subject.series.len());
            let place =
                level_of.iter().zip(cells).map(|(index, &cell)| index.get(&[cell][..]).copied());
            // Runs that lack the parameter along the axis are the same at each of its values.
            let everywhere = || (0..levels[0].len()).map(|level| vec![level]).collect();
            let places = place.collect::<Option<_>>().map_or_else(everywhere, |place| vec![place]);
            let (panel, series) = (panel_of[panel], series_of[line]);
            let (look, summary) =
                (looks.of_point(series, &rows), Summary::of(data, &rows, &subject.measure));
            let point =
                Point { panel, series, place: Vec::new(), look, rows: rows.into(), summary };
            points.extend(places.into_iter().map(|place| Point { place, ..point.clone() }));
        }
        points.sort_by(|a, b| (a.panel, a.series, &a.place).cmp(&(b.panel, b.series, &b.place)));
        let headings = panels.iter().map(|it| styling.label(&it.rows, &subject.panels)).collect();
        let named = |(group, look): (&Group, Look)| Series {
            label: styling.label(&group.rows, &subject.series),
            look,
        };
        let series = series.iter().zip(looks.of_series).map(named).collect();
        let labelled = |(levels, axis): (&Vec<Group<'a>>, &Column)| {
            let level =
                |it: &Group<'a>| Level { cell: it.key[0], label: styling.value(&it.rows, axis) };
            levels.iter().map(level).collect()
        };
        let levels = levels.iter().zip(&subject.axes).map(labelled).collect();
        Ok(Self {
            data,
            subject,
            styling,
            headings,
            series,
            levels,
            points,
            rows,
            unplaced,
            limits,
        })
    }

    pub(super) fn panel(&self, panel: usize) -> impl Iterator<Item = &Point> {
        self.points.iter().filter(move |point| point.panel == panel)
    }

    pub(super) fn has_unproven(&self) -> bool {
        self.points.iter().any(|point| point.summary.unproven > 0)
    }

    pub(super) fn has_footer(&self) -> bool {
        self.styling.style.footer != Some(false)
    }

    /// The range that the style gives `column` along the axis called `side`.
    pub(super) fn range(&self, column: &Column, side: &str) -> Option<Span> {
        self.styling.axis(column, side).range.map(|range| range.ends().into())
    }
}
