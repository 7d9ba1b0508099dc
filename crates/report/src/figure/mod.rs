//! From rows to figures.
//!
//! A `[[figure]]` or a default becomes a [`Subject`]: its rows and columns. An `Arrangement` sorts
//! those rows into panels, series and points. The file of its kind describes them as a [`Chart`],
//! which [`Picture`] writes in each format.

mod arrangement;
mod box_plot;
mod defaults;
mod distribution;
mod heatmap;
mod lines;
mod looks;
mod placing;
mod scale;
mod subject;
mod table;
mod words;

use slackline_results::FigureKind;

pub(crate) use defaults::subjects as default_subjects;
pub(crate) use subject::Subject;

use crate::chart::{Chart, Palette};
use crate::data::Data;
use crate::draw::{FontFile, Format, Picture};
use crate::folder::Folder;
use crate::{ReportError, Table};

/// A figure as it is described, and the table of what it shows.
#[derive(Clone, Debug)]
pub struct Illustration {
    /// What it is called on the page.
    pub heading: String,
    /// The text below it there.
    pub caption: String,
    /// Which workloads it is on, in more words than the figure has room for.
    pub workloads: String,
    /// What is drawn.
    pub chart: Chart,
    /// Its name is that of the figure's files too.
    pub table: Table,
}

/// An [`Illustration`] that is drawn.
pub(crate) struct Figure {
    pub(crate) heading: String,
    pub(crate) caption: String,
    pub(crate) workloads: String,
    pub(crate) picture: Picture,
    pub(crate) table: Table,
    /// Why it is not in the font that was asked for.
    pub(crate) font_problem: Option<String>,
}

/// Why a figure is not drawn, and what to do about it.
pub(crate) struct Refusal(pub(crate) String);

impl From<String> for Refusal {
    fn from(reason: String) -> Self {
        Self(reason)
    }
}

impl Figure {
    pub(crate) fn new(described: Illustration, font: &FontFile) -> Result<Self, ReportError> {
        let Illustration { heading, caption, workloads, chart, table } = described;
        let picture = Picture::new(&chart, font)?;
        Ok(Self { heading, caption, workloads, picture, table, font_problem: None })
    }

    /// `palette` is that of the whole report, so that each algorithm looks the same in all figures.
    pub(crate) fn of_rows(
        data: &Data,
        subject: &Subject,
        palette: &Palette,
    ) -> Result<Self, Refusal> {
        let figure = arrangement::Arrangement::new(data, subject, palette)?;
        let (mut chart, table, explanation) = match subject.spec.kind {
            FigureKind::Lines => lines::describe(&figure),
            FigureKind::Heatmap => heatmap::describe(&figure),
            FigureKind::Distribution => distribution::describe(&figure),
        };
        let (style, heading) = (&figure.styling.style, figure.heading());
        let mut caption = vec![subject.spec.caption.clone().unwrap_or(explanation)];
        if !figure.has_footer() {
            caption.extend(chart.notes.drain(..).chain(chart.warnings.drain(..)));
        }
        let described = Illustration {
            table: Table { name: subject.name.clone(), caption: format!("{heading}."), ..table },
            heading,
            caption: caption.join(" "),
            workloads: data.workload_keys(&figure.rows),
            chart,
        };
        // A folder may have moved away from its font, and its figures are still worth having.
        let font = FontFile::open(&style.font.clone().unwrap_or_default(), &style.folder);
        let font_problem = font.as_ref().err().map(|error| format!("font is not used: {error}"));
        let drawn = Self::new(described, &font.unwrap_or_default()).map_err(|it| it.to_string())?;
        Ok(Self { font_problem, ..drawn })
    }

    pub(crate) fn name(&self) -> &str {
        &self.table.name
    }

    pub(crate) fn write(&self, folder: &Folder) -> Result<(), ReportError> {
        for format in Format::ALL {
            let path = format!("figures/{}.{}", self.name(), format.ending());
            folder.write(&path, self.picture.encode(format)?)?;
        }
        self.table.write(folder)
    }
}
