//! The figures and tables of one experiment.

use std::collections::{BTreeSet, HashSet};

use rayon::prelude::*;
use slackline_model::text::quoted;

use crate::chart::Palette;
use crate::compare::{Comparison, comparisons};
use crate::data::Data;
use crate::figure::{Figure, Refusal, Subject, default_subjects};
use crate::folder::Folder;
use crate::{ReportError, Table};

pub(crate) struct Chapter<'a> {
    pub(crate) data: &'a Data<'a>,
    pub(crate) figures: Vec<Figure>,
    /// For each figure or table that could not be made as asked, a sentence that says why.
    pub(crate) refusals: Vec<String>,
    /// The tables that belong to no figure.
    pub(crate) tables: Vec<Table>,
    pub(crate) comparisons: Vec<Comparison>,
}

/// The names of figures and tables, which must differ even where a file system ignores case.
#[derive(Default)]
pub(crate) struct Names(HashSet<String>);

impl Names {
    /// `wanted` as a file name, with a number after it if it is taken.
    pub(crate) fn take(&mut self, wanted: &str) -> String {
        let plain = wanted.replace(
            |character: char| !character.is_alphanumeric() && !"-_.".contains(character),
            "-",
        );
        let mut candidates = (2..).map(|number| format!("{plain}-{number}"));
        let mut name = plain.clone();
        while !self.0.insert(name.to_lowercase()) {
            name = candidates.next().unwrap_or_default();
        }
        name
    }
}

impl<'a> Chapter<'a> {
    /// Without a `[[figure]]`, the figures are chosen from the axes that vary.
    pub(crate) fn of_sweep(data: &'a Data<'a>) -> Self {
        let palette = Palette::new([data.results]);
        let subjects = match data.results.figures.is_empty() {
            true => default_subjects(data).into_iter().map(Ok).collect(),
            false => asked_subjects(data),
        };
        let mut tables = vec![Table::overview(data)];
        tables.extend(Table::summary(data, "summary".into()));
        Self::new(data, subjects, tables, &palette, &mut Names::default())
    }

    pub(crate) fn of_experiments(all: &'a [Data<'a>], names: &mut Names) -> Vec<Self> {
        let palette = Palette::new(all.iter().map(|data| data.results));
        let chapter = |data: &'a Data| {
            let summary = Table::summary(data, format!("summary-{}", data.results.name));
            Self::new(data, asked_subjects(data), Vec::from_iter(summary), &palette, names)
        };
        all.iter().map(chapter).collect()
    }

    fn new(
        data: &'a Data<'a>,
        mut subjects: Vec<Result<Subject, String>>,
        mut tables: Vec<Table>,
        palette: &Palette,
        names: &mut Names,
    ) -> Self {
        let (chosen, mut refusals) = chosen_tables(data);
        tables.extend(chosen);
        let mut comparisons = comparisons(data);
        for table in comparisons.iter_mut().map(|it| &mut it.table).chain(&mut tables) {
            let name = names.take(&table.name);
            let mut asked = data.results.tables.iter().flat_map(|spec| &spec.name);
            refusals.extend(renamed("table", asked.find(|it| **it == table.name), &name));
            table.name = name;
        }
        // A name that the user chose must not go to another figure.
        for chosen in [true, false] {
            for subject in subjects
                .iter_mut()
                .flatten()
                .filter(|subject| subject.spec.name.is_some() == chosen)
            {
                subject.name = names.take(&subject.name);
                refusals.extend(renamed("figure", subject.spec.name.as_ref(), &subject.name));
            }
        }
        let draw = |subject: Result<Subject, String>| {
            let subject = subject?;
            Figure::of_rows(data, &subject, palette)
                .map_err(|refusal| explained(&quoted(&subject.name), refusal))
        };
        let mut figures = Vec::new();
        for drawn in subjects.into_par_iter().map(draw).collect::<Vec<_>>() {
            match drawn {
                Ok(figure) => figures.push(figure),
                Err(refusal) => refusals.push(refusal),
            }
        }
        let fonts = BTreeSet::from_iter(figures.iter().filter_map(|it| it.font_problem.clone()));
        refusals.extend(fonts);
        Self { data, figures, refusals, tables, comparisons }
    }

    pub(crate) fn write(&self, folder: &Folder) -> Result<(), ReportError> {
        let mut tables = self.comparisons.iter().map(|it| &it.table).chain(&self.tables);
        let (tables, figures) = rayon::join(
            || tables.try_for_each(|table| table.write(folder)),
            || self.figures.par_iter().try_for_each(|figure| figure.write(folder)),
        );
        tables.and(figures)
    }
}

/// Says so if the `name` is not the one that the user `asked` for.
fn renamed(kind: &str, asked: Option<&String>, name: &str) -> Option<String> {
    let asked = quoted(asked.filter(|asked| *asked != name)?);
    Some(format!("{kind} {asked} is written as {}, since its name is taken", quoted(name)))
}

fn explained(which: &str, Refusal(reason): Refusal) -> String {
    format!("figure {which} is not drawn: {reason}")
}

fn asked_subjects(data: &Data) -> Vec<Result<Subject, String>> {
    let subjects = data.results.figures.iter().zip(1..).map(|(spec, number): (_, usize)| {
        let which = spec.name.as_deref().map_or_else(|| number.to_string(), quoted);
        Subject::new(data, spec).map_err(|refusal| explained(&which, refusal))
    });
    subjects.collect()
}

/// The experiment's `[[table]]` tables, and for those that cannot be made, why not.
fn chosen_tables(data: &Data) -> (Vec<Table>, Vec<String>) {
    let (mut tables, mut refusals) = (Vec::new(), Vec::new());
    for (spec, number) in data.results.tables.iter().zip(1usize..) {
        let which = spec.name.as_deref().map_or_else(|| number.to_string(), quoted);
        match Table::chosen(data, spec) {
            Ok(table) => tables.push(table),
            Err(reason) => refusals.push(format!("table {which} is not made: {reason}")),
        }
    }
    (tables, refusals)
}
