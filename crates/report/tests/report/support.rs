//! Made-up results, and readers for what a report writes.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::sync::Arc;

use slackline_model::{Rational, Value};
use slackline_report::Written;
use slackline_results::{Failure, Measured, Parameter, Point, Replay, Results, Row, Workload};
use tempfile::TempDir;

pub(crate) type Record = BTreeMap<String, String>;

fn value(text: &str) -> Value {
    text.parse().map_or_else(|_| Value::Text(text.into()), Value::Number)
}

pub(crate) fn workload(name: &str, keys: &[(&str, &str)]) -> Arc<Workload> {
    let parameters = keys.iter().map(|&(key, text)| (key.into(), value(text))).collect();
    Arc::new(Workload {
        name: name.into(),
        family: "made-up".into(),
        parameters,
        pooled: [].into(),
    })
}

/// Algorithms whose names start with `blocking` get the bound 192/ε + 68, and the sharper one
/// 96/ε + 26.
pub(crate) fn point(
    algorithm: &str,
    epsilon: &str,
    fraction: Option<&str>,
    machines: usize,
) -> Point {
    let epsilon: Rational = epsilon.parse().unwrap();
    let delta = fraction.map(|fraction| &epsilon * fraction.parse::<Rational>().unwrap());
    Point {
        bound: algorithm.starts_with("blocking").then(|| 192.0 / epsilon.to_f64() + 68.0),
        sharp_bound: algorithm.starts_with("blocking").then(|| 96.0 / epsilon.to_f64() + 26.0),
        delta_effective: delta.clone(),
        delta,
        machines,
        algorithm_migrates: algorithm == "srpt",
        ..Point::new(algorithm, epsilon)
    }
}

/// `point` with these parameters. An empty value is left to the algorithm.
pub(crate) fn tuned(point: Point, parameters: &[(&str, &str)]) -> Point {
    let parameter = |&(name, text): &(&str, &str)| Parameter {
        name: name.into(),
        value: (!text.is_empty()).then(|| value(text)),
        is_default: text.is_empty(),
    };
    Point { parameters: parameters.iter().map(parameter).collect(), ..point }
}

pub(crate) fn run(completed: usize, lower: usize, upper: usize) -> Result<Measured, Failure> {
    let run = Measured::new(upper + 1, completed, 0);
    Ok(run.with_optimum((lower as i128).into(), (upper as i128).into()))
}

/// Runs without an optimum.
pub(crate) fn unsolved(completed: &[usize]) -> impl Iterator<Item = Result<Measured, Failure>> {
    completed.iter().map(|&completed| Ok(Measured::new(1000, completed, 0)))
}

/// Results that grow by one workload and point at a time.
pub(crate) struct Experiment(pub(crate) Results);

impl Experiment {
    pub(crate) fn new() -> Self {
        let replay =
            Replay::new(|row, folder| format!("replay <{}> {}", folder.display(), row.number));
        let mut experiment = Self(Results { name: "made-up".into(), replay, ..Results::default() });
        experiment.style("");
        experiment
    }

    /// Sets the `[style]` to the keys in `table`.
    pub(crate) fn style(&mut self, table: &str) -> &mut Self {
        self.0.style = toml::from_str(table).unwrap();
        self.0.style.built_in = ["blocking", "greedy", "srpt"].map(String::from).into();
        self
    }

    /// One row for each outcome, as the repetitions. Each has the instance of its repetition, unless it
    /// has another already.
    pub(crate) fn add(
        &mut self,
        workload: &Arc<Workload>,
        point: Point,
        outcomes: impl IntoIterator<Item = Result<Measured, Failure>>,
    ) -> &mut Self {
        let point = Arc::new(point);
        for (repetition, mut outcome) in outcomes.into_iter().enumerate() {
            let fresh = outcome.iter_mut().filter(|run| run.instance == 0);
            fresh.for_each(|run| run.instance = repetition as u64);
            let (number, workload, point) =
                (self.0.rows.len() + 1, workload.clone(), point.clone());
            self.0.rows.push(Row { number, workload, repetition, point, outcome });
        }
        self
    }

    /// Adds the `[[figure]]` with the keys in `table`.
    pub(crate) fn figure(&mut self, table: &str) -> &mut Self {
        self.0.figures.push(toml::from_str(table).unwrap());
        self
    }

    /// Adds the `[[table]]` with the keys in `table`.
    pub(crate) fn table(&mut self, table: &str) -> &mut Self {
        self.0.tables.push(toml::from_str(table).unwrap());
        self
    }

    pub(crate) fn against(&mut self, baseline: &str) -> &mut Self {
        self.0.baseline = Some(baseline.into());
        self
    }

    pub(crate) fn report(&self) -> Report {
        let dir = TempDir::new().unwrap();
        let written = slackline_report::write(dir.path(), &self.0).unwrap();
        Report { dir, written }
    }
}

pub(crate) struct Report {
    pub(crate) dir: TempDir,
    pub(crate) written: Written,
}

impl Report {
    pub(crate) fn text(&self, file: &str) -> String {
        fs::read_to_string(self.dir.path().join(file))
            .unwrap_or_else(|_| panic!("no {file}: {:?}", self.written))
    }

    pub(crate) fn records(&self, file: &str) -> Vec<Record> {
        csv::Reader::from_reader(self.text(file).as_bytes())
            .deserialize()
            .map(Result::unwrap)
            .collect()
    }

    /// The names of the figures, in alphabetical order.
    pub(crate) fn figures(&self) -> Vec<String> {
        let files = files_in(&self.dir.path().join("figures"));
        files.iter().filter_map(|file| file.strip_suffix(".svg")).map(String::from).collect()
    }

    pub(crate) fn tex(&self, figure: &str) -> String {
        self.text(&format!("figures/{figure}.tex"))
    }

    /// All text in a figure, with spaces between its lines.
    pub(crate) fn words(&self, figure: &str) -> String {
        let svg = Svg::parse(&self.text(&format!("figures/{figure}.svg")));
        svg.named("text").map(|text| text.text.as_str()).collect::<Vec<_>>().join(" ")
    }
}

/// The coordinates of each `\addplot` in `source` that has the style `style`.
pub(crate) fn plots(source: &str, style: &str) -> Vec<Vec<[f64; 2]>> {
    let plots = source.split("\\addplot[").skip(1);
    let own = plots.filter(|plot| plot.split([',', ']']).next() == Some(style));
    let coordinates = |plot: &str| {
        let list = plot.split_once("coordinates {").unwrap().1.split_once('}').unwrap().0;
        let list = list.replace("= (", "=");
        let pairs =
            list.split_whitespace().filter_map(|word| word.strip_prefix('(')?.split_once(','));
        pairs.map(|(x, y)| [x, y.trim_end_matches(')')].map(|it| it.parse().unwrap())).collect()
    };
    own.map(coordinates).collect()
}

pub(crate) fn files_in(folder: &Path) -> Vec<String> {
    let names = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.collect();
    names.sort();
    names
}

/// The elements of a well-formed SVG document.
pub(crate) struct Svg(Vec<Element>);

pub(crate) struct Element {
    name: String,
    attributes: Record,
    pub(crate) text: String,
}

impl Svg {
    pub(crate) fn parse(text: &str) -> Self {
        let document = resvg::usvg::roxmltree::Document::parse(text).unwrap();
        let elements =
            document.descendants().filter(|node| node.is_element()).map(|node| Element {
                name: node.tag_name().name().into(),
                attributes: node
                    .attributes()
                    .map(|attribute| (attribute.name().into(), attribute.value().into()))
                    .collect(),
                text: node.text().unwrap_or_default().trim().into(),
            });
        Self(elements.collect())
    }

    pub(crate) fn named(&self, name: &str) -> impl Iterator<Item = &Element> {
        self.0.iter().filter(move |element| element.name == name)
    }
}

impl Element {
    pub(crate) fn has(&self, attribute: &str, value: &str) -> bool {
        self.attributes.get(attribute).is_some_and(|own| own == value)
    }

    pub(crate) fn number(&self, attribute: &str) -> f64 {
        self.attributes[attribute].parse().unwrap()
    }
}

/// Two algorithms on two loads, over ε, δ/ε and m, three times each.
pub(crate) fn grid() -> Experiment {
    let mut experiment = Experiment::new();
    for (load, jobs) in [("1", 90), ("2", 120)] {
        let workload = workload("poisson", &[("load", load), ("jobs", "200")]);
        for (step, epsilon) in ["0.1", "0.25", "1"].into_iter().enumerate() {
            for (fraction, machines) in [("0.5", 1), ("0.5", 2), ("0.9", 1), ("0.9", 2)] {
                for (algorithm, least) in [("blocking", 40), ("greedy", 60)] {
                    let runs =
                        (0..3).map(|draw| run(least + 9 * step + machines + draw, jobs, jobs));
                    experiment.add(
                        &workload,
                        point(algorithm, epsilon, Some(fraction), machines),
                        runs,
                    );
                }
            }
        }
    }
    experiment
}

/// What `record` has in the columns `keys`, with spaces between them.
pub(crate) fn cells(record: &Record, keys: &str) -> String {
    keys.split(' ').map(|key| &*record[key]).collect::<Vec<_>>().join(" ")
}

/// The number in `column` of `record`.
pub(crate) fn number(record: &Record, column: &str) -> f64 {
    record[column].parse().unwrap()
}

#[track_caller]
pub(crate) fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in {text:.3000}");
    }
}
