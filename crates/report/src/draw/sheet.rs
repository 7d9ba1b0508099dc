//! The layout of a figure: title, legend, a grid of panels, and notes, from top to bottom.

use slackline_results::{FigureSize, FigureWidth};

use super::legend::Legend;
use super::look::ALARM;
use super::{Align, Canvas, Key, Length, Picture, Rect, Text, millimetres};
use crate::ReportError;

const COLUMN_MM: f64 = 85.0;
const PAGE_MM: f64 = 170.0;
const MARGIN: Length = 30;
const GAP: Length = 70;
const NARROWEST_PANEL: Length = 1250;
const MOST_HEADING_LINES: usize = 4;
const WARNING: Text = Text { colour: ALARM, ..Text::NOTE };

/// What a figure consists of, apart from what is in its panels.
#[derive(Default)]
pub(crate) struct Sheet {
    pub(crate) size: Option<FigureSize>,
    pub(crate) title: Option<String>,
    pub(crate) legend: Vec<Vec<Key>>,
    /// Room between the legend and the panels, for a colour bar.
    pub(crate) banner: Length,
    /// One for each panel.
    pub(crate) headings: Vec<String>,
    /// Room left of the first column, for what the panels of a row share.
    pub(crate) gutter: Length,
    pub(crate) notes: Vec<String>,
    /// Notes about runs that are not in the figure.
    pub(crate) warnings: Vec<String>,
}

/// Where the parts of a [`Sheet`] go.
pub(crate) struct Layout {
    pub(crate) panels: Vec<Rect>,
    pub(crate) banner: Rect,
    columns: usize,
    title: Vec<String>,
    legend: Legend,
    headings: Vec<Vec<String>>,
    /// The lines of the notes, and of the warnings.
    notes: [Vec<String>; 2],
}

fn height(lines: &[String], text: Text) -> Length {
    lines.len() as Length * text.leading()
}

impl Sheet {
    /// The width within the margins.
    fn width(&self) -> Length {
        let outer = match self.size {
            Some(FigureSize::Millimetres([width, _])) => width,
            Some(FigureSize::Named(FigureWidth::Column)) => COLUMN_MM,
            None if self.headings.len() == 1 => COLUMN_MM,
            Some(FigureSize::Named(FigureWidth::Page)) | None => PAGE_MM,
        };
        millimetres(outer) - 2 * MARGIN
    }

    /// The width that the panels of a row have together.
    fn row_width(&self) -> Length {
        (self.width() - self.gutter).max(self.width() / 3)
    }

    /// As few rows as the width allows, filled evenly.
    fn rows_and_columns(&self) -> (usize, usize) {
        let most_columns = (self.row_width() / NARROWEST_PANEL).max(1) as usize;
        let rows = self.headings.len().div_ceil(most_columns);
        (rows, self.headings.len().div_ceil(rows))
    }

    pub(crate) fn panel_width(&self) -> Length {
        (self.row_width() + GAP) / self.rows_and_columns().1 as Length - GAP
    }

    /// Panels are `natural` high, unless the size is given in full. Below `least` they could not
    /// be read, so the figure rather grows.
    pub(crate) fn layout(self, natural: Length, least: Length) -> Layout {
        let (width, panel_width, (rows, columns)) =
            (self.width(), self.panel_width(), self.rows_and_columns());
        let first_left = MARGIN + width - self.row_width();
        let title = Text::TITLE.wrapped(self.title.as_deref().unwrap_or_default(), width);
        let legend = Legend::new(self.legend, width);
        let notes =
            [&self.notes, &self.warnings].map(|notes| Text::NOTE.wrapped(&notes.join(" "), width));
        let wrap = |heading: &String| {
            Text::HEADING
                .wrapped(heading, panel_width)
                .into_iter()
                .take(MOST_HEADING_LINES)
                .collect()
        };
        let headings: Vec<Vec<String>> = self.headings.iter().map(wrap).collect();

        let top = MARGIN + height(&title, Text::TITLE) + legend.height;
        let banner = Rect { left: MARGIN, top, right: MARGIN + width, bottom: top + self.banner };
        let heading =
            GAP + headings.iter().map(|lines| height(lines, Text::HEADING)).max().unwrap_or(0);
        let panel_height = match self.size {
            Some(FigureSize::Millimetres([_, total])) => {
                let room = millimetres(total) - banner.bottom - below_panels(&notes);
                (room / rows as Length - heading).max(least)
            }
            _ => natural,
        };
        let panel = |index: usize| {
            let left = first_left + (panel_width + GAP) * (index % columns) as Length;
            let bottom = banner.bottom + (heading + panel_height) * (index / columns + 1) as Length;
            Rect { left, top: bottom - panel_height, right: left + panel_width, bottom }
        };
        Layout {
            panels: (0..headings.len()).map(panel).collect(),
            banner,
            columns,
            title,
            legend,
            headings,
            notes,
        }
    }
}

fn below_panels(notes: &[Vec<String>; 2]) -> Length {
    GAP / 2 + height(&notes.concat(), Text::NOTE) + MARGIN
}

impl Layout {
    pub(crate) fn starts_row(&self, panel: usize) -> bool {
        panel.is_multiple_of(self.columns)
    }

    /// Draws everything around the panels, and lets `paint` fill them. `indent` is how far their
    /// frames lie from their left edges, so that headings and legend can line up with them.
    pub(crate) fn picture(
        &self,
        indent: Length,
        paint: impl FnOnce(&Canvas),
    ) -> Result<Picture, ReportError> {
        let end = self.panels[self.panels.len() - 1].bottom;
        let size = (self.banner.right + MARGIN, end + below_panels(&self.notes));
        let svg = Canvas::record(size, |canvas| {
            canvas.paragraph(&self.title, (MARGIN, MARGIN - 15), Text::TITLE, Align::Left);
            let centre = (self.panels[0].left + indent + self.banner.right) / 2;
            let left = (centre - self.legend.width / 2).min(self.banner.right - self.legend.width);
            self.legend.draw(canvas, (left, self.banner.top - self.legend.height));
            for (lines, panel) in self.headings.iter().zip(&self.panels) {
                let half =
                    lines.iter().map(|line| Text::HEADING.width(line)).max().unwrap_or(0) / 2;
                let x =
                    (panel.centre().0 + indent / 2).min(panel.right - half).max(panel.left + half);
                let top = panel.top - height(lines, Text::HEADING) - 15;
                canvas.paragraph(lines, (x, top), Text::HEADING, Align::Centre);
            }
            paint(canvas);
            let [notes, warnings] = &self.notes;
            canvas.paragraph(notes, (MARGIN, end + GAP / 2), Text::NOTE, Align::Left);
            canvas.paragraph(
                warnings,
                (MARGIN, end + GAP / 2 + height(notes, Text::NOTE)),
                WARNING,
                Align::Left,
            );
        });
        Picture::new(&svg, size)
    }
}
