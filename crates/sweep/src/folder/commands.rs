//! The commands that replay a row.

use std::path::Path;

use slackline_model::Objective;
use slackline_results::Point;

use crate::plan::Plan;

/// All that a shell needs to know: what it calls the program, the sweep's folder and the instance.
pub(super) struct Commands<'a> {
    pub(super) plan: &'a Plan,
    /// Ready for the shell.
    pub(super) program: &'a str,
    pub(super) dir: &'a Path,
    pub(super) file: &'a Path,
}

impl Commands<'_> {
    pub(super) fn instance(&self, row: usize) -> String {
        format!("{} instance {} {row} -o {}", self.program, path(self.dir), path(self.file))
    }

    pub(super) fn simulate(&self, point: &Point) -> String {
        let plan = self.plan;
        let mut words = vec![self.start("simulate", point)];
        words.push(format!("--epsilon {}", point.epsilon.to_decimal()));
        words.extend(point.delta.iter().map(|delta| format!("--delta {}", delta.to_decimal())));
        words.push(flag("algorithm", &point.algorithm));
        if plan.programs.contains_key(&point.algorithm) {
            words.push(format!("--sweep {}", path(self.dir)));
        }
        for parameter in point.parameters.iter().filter(|parameter| !parameter.is_default) {
            let given = parameter.value.iter().map(|value| format!("{}={value}", parameter.name));
            words.extend(given.map(|given| flag("param", &given)));
        }
        if point.speed != 1.into() {
            words.push(format!("--speed {}", point.speed.to_decimal()));
        }
        if plan.traits_of(point).randomised {
            words.push(format!("--trials {} --seed {}", plan.trials, plan.seed));
        }
        words.join(" ")
    }

    pub(super) fn opt(&self, point: &Point) -> String {
        self.start("opt", point) + if point.migration { " --migration" } else { "" }
    }

    fn start(&self, command: &str, Point { machines, objective, .. }: &Point) -> String {
        let start = format!("{} {command} {} -m {machines}", self.program, path(self.file));
        match objective {
            Objective::Jobs => start,
            other => format!("{start} --objective {other}"),
        }
    }
}

/// What a page calls this program: it may be a user's, with their algorithms compiled in.
pub(super) fn program_name() -> String {
    let program = std::env::args_os().next().unwrap_or_default();
    Path::new(&program).file_name().map_or("slackline".into(), |name| word(&name.to_string_lossy()))
}

/// A value that starts with a dash would be taken for a flag.
fn flag(name: &str, value: &str) -> String {
    format!("--{name}{}{}", if value.starts_with('-') { "=" } else { " " }, word(value))
}

fn path(path: &Path) -> String {
    match path.to_string_lossy() {
        text if text.starts_with('-') && text != "-" => word(&format!("./{text}")),
        text => word(&text),
    }
}

fn word(text: &str) -> String {
    shlex::try_quote(&text.replace('\0', "")).map(String::from).unwrap_or_default()
}
