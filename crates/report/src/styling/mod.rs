//! A `[style]`, applied to the rows of a report: what things are called, and how they look.

mod rule;
mod table;

use slackline_results::{AxisStyle, Column, SeriesStyle, Style};

use crate::chart::{Label, Look};
use crate::data::{Data, RowIndex, axis_title, symbol};
use rule::Rule;

pub(crate) struct Styling<'a> {
    data: &'a Data<'a>,
    /// The experiment's style, under what `own` says.
    pub(crate) style: Style,
    own: Style,
    /// The entries of `series`, the weakest first.
    rules: Vec<Rule>,
}

impl<'a> Styling<'a> {
    /// The experiment's style, which a figure's `own` overrides.
    pub(crate) fn new(data: &'a Data<'a>, own: &Style) -> Self {
        let style = own.over(&data.results.style);
        let rules = Rule::all(data, &style, own);
        Self { data, style, own: own.clone(), rules }
    }

    /// What holds for `column` along the axis called `side`, which is `x`, `y` or nothing.
    pub(crate) fn axis(&self, column: &Column, side: &str) -> AxisStyle {
        let names = [self.data.columns.name(column), side];
        let layers = [&self.style, &self.own].map(|style| names.map(|name| style.axes.get(name)));
        layers.into_iter().flatten().flatten().fold(AxisStyle::default(), |base, it| it.over(&base))
    }

    /// `usual`, unless the style has another title for that axis.
    pub(crate) fn retitled(&self, usual: Label, column: &Column, side: &str) -> Label {
        let AxisStyle { label, latex, .. } = self.axis(column, side);
        usual.restyled(label.as_ref(), latex.as_ref())
    }

    pub(crate) fn title(&self, column: &Column, side: &str) -> Label {
        let title = axis_title(column);
        let meaning = title.strip_suffix(&symbol(column)).unwrap_or_default();
        self.retitled(Label::from(meaning).then(usual_symbol(column)), column, side)
    }

    /// The short name of a column, as in "m = 2".
    pub(crate) fn symbol(&self, column: &Column) -> Label {
        self.retitled(usual_symbol(column), column, "")
    }

    /// The entries that hold for all `rows`, the weakest first, each with the columns that it names.
    fn holding(&self, rows: &[RowIndex]) -> Vec<(&SeriesStyle, Vec<Column>)> {
        let holding =
            self.rules.iter().map(|rule| Some((&rule.style, rule.named(self.data, rows)?)));
        holding.flatten().collect()
    }

    /// For each of `columns`, what the style calls the value that `rows` have there, in place of
    /// the `usual` words. An entry that names several columns speaks in the first of them.
    pub(crate) fn renamed(
        &self,
        rows: &[RowIndex],
        columns: &[&Column],
        usual: impl Fn(&Column) -> Label,
    ) -> Vec<Option<Label>> {
        let mut labels = vec![None; columns.len()];
        for (SeriesStyle { label, latex, .. }, named) in self.holding(rows).into_iter().rev() {
            let places =
                Vec::from_iter((0..columns.len()).filter(|&it| named.contains(columns[it])));
            let is_free = !places.is_empty() && places.iter().all(|&it| labels[it].is_none());
            if is_free && (label.is_some() || latex.is_some()) {
                places.iter().for_each(|&place| labels[place] = Some(Label::default()));
                let usual = Label::join(places.iter().map(|&place| usual(columns[place])), ", ");
                labels[places[0]] = Some(usual.restyled(label.as_ref(), latex.as_ref()));
            }
        }
        labels
    }

    /// What `rows` have in `columns`: "blocking, m = 2". Footnote marks go where the algorithm or
    /// its parameters are named.
    pub(crate) fn label(&self, rows: &[RowIndex], columns: &[Column]) -> Label {
        let phrase = |column: &Column| {
            let phrase = self.data.phrase(column, self.data.cell(rows[0], column));
            match phrase.strip_prefix(&format!("{} = ", symbol(column))) {
                Some(value) => self.symbol(column).then(" = ").then(value),
                None => phrase.into(),
            }
        };
        let telling = self.data.telling(rows[0], columns);
        let parts = self.renamed(rows, &telling, phrase).into_iter().zip(&telling);
        let label =
            Label::join(parts.map(|(own, column)| own.unwrap_or_else(|| phrase(column))), ", ");
        let is_marked =
            |column| matches!(column, &Column::Algorithm | &Column::AlgorithmParameter(_));
        self.marked(label, rows, columns.iter().any(is_marked))
    }

    fn marked(&self, label: Label, rows: &[RowIndex], takes_marks: bool) -> Label {
        if takes_marks { label.then(self.data.marked(String::new(), rows)) } else { label }
    }

    /// The value that `rows` have in `column`, as along an axis that names the column.
    pub(crate) fn value(&self, rows: &[RowIndex], column: &Column) -> Label {
        let usual =
            |column: &Column| self.data.value(column, self.data.cell(rows[0], column)).into();
        let label = self.renamed(rows, &[column], usual).remove(0).unwrap_or_else(|| usual(column));
        self.marked(label, rows, *column == Column::Algorithm)
    }

    /// The label of an algorithm or a workload.
    pub(crate) fn name(&self, name: &str) -> Label {
        let style = self.rules.iter().rfind(|rule| rule.name() == Some(name)).map(|it| &it.style);
        style.map_or(name.into(), |it| {
            Label::from(name).restyled(it.label.as_ref(), it.latex.as_ref())
        })
    }

    /// [`Data::scope`], with the label of each algorithm and workload that it names.
    pub(crate) fn scope(&self, rows: &[RowIndex], shown: &[Column]) -> Vec<String> {
        self.data.scope(rows, shown).iter().map(|sentence| self.in_own_names(sentence)).collect()
    }

    fn in_own_names(&self, sentence: &str) -> String {
        let ends_word = |rest: &str| {
            matches!(rest, "" | ".") || rest.starts_with([' ', ',', ';', '*', '†', '‡'])
        };
        let (mut renamed, mut rest) = (String::new(), sentence);
        while let Some((start, after)) = rest.split_once(' ') {
            let starts_with = |name: &&str| after.strip_prefix(*name).is_some_and(ends_word);
            let names = self.rules.iter().filter_map(Rule::name).filter(starts_with);
            let name = names.max_by_key(|name| name.len()).unwrap_or_default();
            renamed += &format!("{start} {}", self.name(name).text);
            rest = &after[name.len()..];
        }
        renamed + rest
    }

    /// `look`, under the entries that hold for `rows` and name columns that are `wanted`.
    pub(crate) fn restyled(
        &self,
        mut look: Look,
        rows: &[RowIndex],
        wanted: impl Fn(&[Column]) -> bool,
    ) -> Look {
        for (style, _) in self.holding(rows).into_iter().filter(|(_, named)| wanted(named)) {
            look.colour = style.colour.unwrap_or(look.colour);
            look.marker = style.marker.unwrap_or(look.marker);
            look.dash = style.dash.unwrap_or(look.dash);
        }
        look
    }
}

/// Greek letters are set as mathematics anyway.
fn usual_symbol(column: &Column) -> Label {
    let latex = (*column == Column::Machines).then(|| r"\(m\)".into());
    Label { latex, ..symbol(column).into() }
}
