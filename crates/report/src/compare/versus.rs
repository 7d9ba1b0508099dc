//! Every algorithm against the baseline: `tables/versus.*`.

use slackline_results::Column;

use super::paired::holm;
use super::{Comparison, Paired, contenders, name, runs, times};
use crate::data::{Data, RowIndex, Summary};
use crate::number::{self, count, counted};
use crate::statistics::Span;
use crate::table::{Entry, Heading, Table};

/// A sentence names a winner if the adjusted p is below this.
const LEVEL: f64 = 0.05;

const METHOD: &str = "Wins, ties and losses count runs. The quotient is the geometric mean of the \
    algorithm’s value over the baseline’s. Its interval and the paired test count each instance \
    once, however many points it was run at. Holm’s p allows for all rows of one algorithm.";
const UNPAIRED: &str = "Where a workload gives each algorithm another instance, as an adversary \
    does, the runs are not compared; only their worst ratios are shown.";

/// One workload, algorithm and setting of its parameters.
struct Line {
    rows: Vec<RowIndex>,
    paired: Option<Paired>,
    /// The test's p after Holm's adjustment.
    adjusted: Option<f64>,
}

impl Line {
    /// Whether the algorithm is better, if the test shows a difference.
    fn verdict(&self) -> Option<bool> {
        let test = self.paired.as_ref()?.test?;
        (self.adjusted? < LEVEL).then_some(test.is_in_favour)
    }
}

pub(super) fn compare(data: &Data) -> Option<Comparison> {
    let baseline = data.results.baseline.as_deref()?;
    let mut rows = data.all();
    rows.retain(|&row| data.partner(row) != Some(row));
    let within = [data.parameter_axes(), data.workload_columns()].concat();
    let mut places = data.places();
    let (mut lines, mut sentences, mut examples) = (Vec::new(), Vec::new(), Vec::new());
    for algorithm in data.group(&rows, &contenders(data)) {
        let groups = data.group(&algorithm.rows, &within);
        let own = lines_of(data, groups.iter().map(|it| runs(&it.rows, &mut places)));
        sentences.push(sentence(data, baseline, &own));
        let worst = own.iter().filter_map(|line| Some(line.paired.as_ref()?.worst));
        examples.extend(worst.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(row, _)| row));
        lines.extend(own);
    }
    let keys = [data.workload_columns(), contenders(data), data.parameter_axes()].concat();
    let mut table = table(data, &keys, &lines);
    let settings =
        data.baseline_rows().first().map(|&row| data.setting(row)).filter(|it| !it.is_empty());
    let settings = settings.map_or(String::new(), |settings| format!(" with {settings}"));
    table.caption = format!("Each algorithm against {baseline}{settings}, on the same instances.");
    let mut notes = data.scope(&rows, &[keys, vec![Column::Migration]].concat());
    notes.push(METHOD.into());
    notes.extend(rows.iter().any(|&row| data.is_unpaired(row)).then(|| UNPAIRED.into()));
    table.notes = [notes, data.footnotes(&rows), data.gaps(&data.all())].concat();
    Some(Comparison { sentences, table, examples })
}

fn lines_of(data: &Data, groups: impl Iterator<Item = Vec<RowIndex>>) -> Vec<Line> {
    let line = |rows: Vec<RowIndex>| {
        let paired = Paired::of(data, &rows);
        let adjusted = paired.as_ref().and_then(|paired| Some(paired.test?.p));
        Line { rows, paired, adjusted }
    };
    let mut lines: Vec<Line> = groups.map(line).collect();
    holm(&mut Vec::from_iter(lines.iter_mut().filter_map(|line| line.adjusted.as_mut())));
    lines
}

fn sentence(data: &Data, baseline: &str, lines: &[Line]) -> String {
    let name = name(data, &lines[0].rows);
    let compared: Vec<(&Line, &Paired)> =
        lines.iter().filter_map(|line| Some((line, line.paired.as_ref()?))).collect();
    let mut text = match compared[..] {
        [] => {
            format!("{name} cannot be compared with `{baseline}`: they share no finished instance.")
        }
        [(line, paired)] => {
            let relation = match line.verdict() {
                _ if paired.wins + paired.losses == 0 => "always ties with",
                Some(true) => "is better than",
                Some(false) => "is worse than",
                None => "is not shown to differ from",
            };
            let place = data.label(line.rows[0], &data.workload_columns());
            let (instances, words) =
                (counted(paired.instances, "instance"), paired.words(data, baseline));
            format!("{name} {relation} `{baseline}` on {place}: on {instances} {words}.")
        }
        _ => {
            let with =
                |verdict| count(compared.iter().filter(|it| it.0.verdict() == verdict).count());
            let quotients = Span::around(compared.iter().filter_map(|it| it.1.quotient));
            let range = quotients.map_or(String::new(), |range| {
                let mut ends = Vec::from(range.ends().map(number::quotient));
                ends.dedup();
                let times = times(data, lines[0].rows[0], &ends.join(" to "));
                format!("; it completes {times} `{baseline}`")
            });
            format!(
                "{name} is better than `{baseline}` in {} of {}, worse in {}, and not shown to differ in {}{range}.",
                with(Some(true)),
                counted(compared.len(), "comparison"),
                with(Some(false)),
                with(None)
            )
        }
    };
    let untested = compared.iter().filter(|(_, paired)| paired.test.is_none()).count();
    if untested > 0 {
        let some = counted(untested, "comparison");
        text += &format!(" In {some} there is only one instance, and so no test.");
    }
    let rows = || lines.iter().flat_map(|line| &line.rows);
    let failed = rows().filter(|&&row| data.row(row).outcome.is_err()).count();
    if failed > 0 {
        text += &format!(" That leaves out {} in which it failed.", counted(failed, "run"));
    }
    text
}

fn table(data: &Data, keys: &[Column], lines: &[Line]) -> Table {
    let mut headings = Heading::of_keys(data, keys);
    headings.extend(["instances", "wins", "ties", "losses"].map(|it| Heading::new(it, it)));
    headings.extend([
        Heading::new("not compared", "not_compared").unless_zero(),
        Heading::new("quotient", "quotient"),
        Heading::range("95% interval", "interval"),
        Heading::new("test", "test"),
        Heading::new("p", "p_value"),
        Heading::new("Holm’s p", "p_holm"),
        Heading::new("worst", "worst_quotient"),
        Heading::new("in row", "worst_row"),
    ]);
    let width = headings.len();
    let ratios = [("worst ratio", "worst_ratio"), ("baseline’s", "baseline_worst_ratio")];
    headings.extend(ratios.map(|(title, key)| Heading::range(title, key).unless_zero()));
    let row = |Line { rows, paired, adjusted }: &Line| {
        let mut entries = Entry::of_keys(data, keys, rows);
        let counts = paired.as_ref().map(|it| [it.instances, it.wins, it.ties, it.losses]);
        entries.extend((0..4).map(|place| counts.map(|counts| counts[place]).into()));
        entries.push((rows.len() - counts.map_or(0, |it| it[1..].iter().sum())).into());
        if let Some(Paired { quotient, interval, test, worst: (row, worst), .. }) = *paired {
            entries.extend([
                quotient.map(Entry::Quotient).into(),
                interval.map(Entry::QuotientInterval).into(),
                test.map(|test| test.name).into(),
                test.map(|test| Entry::Probability(test.p)).into(),
                adjusted.map(Entry::Probability).into(),
                Entry::Quotient(worst),
                Entry::Parameter(data.row(row).number as f64),
            ]);
        }
        entries.resize(width, Entry::Empty);
        let partners: Vec<RowIndex> = rows.iter().filter_map(|&row| data.partner(row)).collect();
        let is_unpaired = data.is_unpaired(rows[0]);
        let ratio =
            |rows| is_unpaired.then(|| Summary::of(data, rows, &Column::Ratio).max).flatten();
        entries.extend([ratio(rows).into(), ratio(&partners).into()]);
        entries
    };
    Table { name: "versus".into(), ..Table::unnamed(headings, lines.iter().map(row).collect()) }
}
