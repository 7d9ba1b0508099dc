//! Every printed command works as it is printed, and repeats its row.

use std::collections::HashMap;
use std::fs;

use serde_json::Value;

use crate::support::*;
use crate::sweep::rows;

const MINE: &str = "
import slackline
from fractions import Fraction
from rules import SHORT

class Picky(slackline.Algorithm):
    def __init__(self, setting, theta=Fraction(1, 2), order='last first'):
        self.theta, self.sign = theta, -1 if order == 'last first' else 1
    def on_release(self, job, machines):
        running = machines.running(0)
        if not running or job.processing < SHORT * self.theta * machines.remaining(running):
            machines.assign(job, 0, self.sign * job.id)

class Coin(slackline.Algorithm):
    randomised = True
    def on_release(self, job, machines):
        if self.setting.rng.random() < 0.5:
            machines.assign(job, 0, job.deadline)

class Rash(slackline.Algorithm):
    commitment = 'admission'
    def on_release(self, job, machines):
        machines.assign(job, 0, job.processing)

def rising(setting, jobs=5):
    for job in range(jobs):
        size = setting.rng.randint(1, 9)
        yield job, size, job + (1 + setting.epsilon) * size, job + 1

@slackline.adversary
def trap(game):
    size = 64
    for _ in range(6):
        job = game.release(size, game.now + (1 + game.setting.epsilon) * size, 2)
        size //= 2 if game.admitted(job) else 1
        game.advance(game.now + 1)
";

/// Takes the jobs whose numbers `every` divides.
const PROGRAM: &str = "printf 'slackline 2\\nparameter every number 1\\ndone\\n'
while read -r word a b c d; do
    case $word in
    parameter) every=$b ;;
    start) echo ready none no none 1 ;;
    release) [ $((a % every)) != 0 ] || echo \"assign $a 0 $c\" ;;
    decide) echo done ;;
    esac
done";

const EXPERIMENT: &str = r#"
seed = 7
trials = 5
algorithms = ["blocking", "-eager", "it's ours", "mine.py:Coin", "program"]
grid = { epsilon = "1/3", speed = 1.25, objective = "weight", beta = 3 }
workload = [{ family = "mine.py:rising", jobs = 12 }, { family = "mine.py:trap" }]

[[algorithm]]
name = "-eager"
base = "blocking"
parameters = { beta = 0, gamma = "9/10" }

[[algorithm]]
name = "it's ours"
base = "mine.py:Picky"
parameters = { theta = ["1/3", 2], order = "first $first" }

[[algorithm]]
name = "program"
command = "sh ../program.sh"
parameters = { every = 2 }
"#;

/// The sweep is in `study/my out`.
fn swept(experiment: &str) -> (Folder, Finished) {
    let folder = Folder::new();
    folder.write("study/a/mine.py", MINE).write("study/a/rules.py", "SHORT = 1");
    folder.write("study/program.sh", PROGRAM).write("study/a/e.toml", experiment);
    let finished = folder.shell("slackline sweep study/a/e.toml --out 'study/my out'");
    (folder, finished)
}

fn spoil_the_code(folder: &Folder) {
    folder.write("study/a/mine.py", "").write("study/a/rules.py", "SHORT = 0");
    folder.write("study/program.sh", "");
}

/// `simulate` and `opt` are commands that are run in `dir`.
#[track_caller]
fn assert_replay(folder: &Folder, dir: &str, commands: &[String], row: &HashMap<String, String>) {
    let [simulate, opt] = commands else { panic!("{commands:?}") };
    let [run, optimum] = [simulate, opt].map(|command| {
        let Finished { stdout, stderr, .. } =
            folder.shell(&format!("cd {dir} && {command} --json"));
        serde_json::from_str::<Value>(&stdout).unwrap_or_else(|_| panic!("{command}\n{stderr}"))
    });
    let number = |json: &Value| {
        let text = json.as_str().map_or(json.to_string(), String::from);
        text.parse::<slackline::model::Rational>().unwrap().to_f64()
    };
    for (replayed, column) in [
        (&run["completed"], "completed"),
        (&run["value"], "value"),
        (&optimum["lower"], "opt_lower"),
    ] {
        assert_eq!(number(replayed), row[column].parse::<f64>().unwrap(), "{column} of {simulate}");
    }
}

#[test]
fn the_commands_of_instance_repeat_each_row_after_the_code_was_edited_and_the_folder_moved() {
    let (folder, finished) = swept(EXPERIMENT);
    assert_eq!(finished.status, Some(0), "{}{}", finished.stdout, finished.stderr);
    let rows = rows(&folder, "study/my out");
    assert_eq!(rows.len(), 12);
    spoil_the_code(&folder);
    for (place, row) in rows.iter().enumerate() {
        if place == 6 {
            fs::rename(folder.path("study"), folder.path("moved")).unwrap();
        }
        let (dir, file) = if place < 6 { ("study", "'a row.csv'") } else { ("moved", "-") };
        let printed =
            folder.shell(&format!("slackline instance '{dir}/my out' {} -o {file}", row["row"]));
        assert_eq!(printed.status, Some(0), "{}", printed.stderr);
        assert_replay(&folder, ".", &printed.commands(), row);
    }
}

#[test]
fn the_commands_on_the_page_repeat_their_rows_after_the_code_was_edited() {
    let (folder, _) = swept(EXPERIMENT);
    let (page, rows) = (folder.read("study/my out/report.html"), rows(&folder, "study/my out"));
    spoil_the_code(&folder);
    let blocks = page.split("<pre>").filter_map(|rest| Some(rest.split_once("</pre>")?.0));
    let mut replayed = Vec::new();
    for block in blocks.filter(|block| block.starts_with("slackline instance")) {
        let entities = [("&quot;", "\""), ("&#39;", "'"), ("&#x27;", "'"), ("&amp;", "&")];
        let block =
            entities.iter().fold(block.to_owned(), |text, (from, to)| text.replace(from, to));
        let commands = Vec::from_iter(block.lines().map(String::from));
        let written = folder.shell(&format!("cd 'study/my out' && {}", commands[0]));
        assert_eq!(written.status, Some(0), "{block}\n{}", written.stderr);
        let row = &rows[commands[0].split(' ').nth(3).unwrap().parse::<usize>().unwrap() - 1];
        assert_replay(&folder, "'study/my out'", &commands[1..], row);
        replayed.push(&row["algorithm"]);
    }
    replayed.sort();
    replayed.dedup();
    assert_eq!(replayed.len(), 5, "{replayed:?}");
}

#[test]
fn the_printed_commands_lead_from_a_failed_sweep_to_a_few_jobs() {
    let (folder, mut finished) = swept(
        "algorithms = ['edf', 'ours']\ngrid.epsilon = 1\nworkload = [{ family = 'poisson' }]\n\
         algorithm = [{ name = 'ours', base = 'mine.py:Rash' }]",
    );
    spoil_the_code(&folder);
    let status = folder.shell("slackline status 'study/my out'");
    assert_eq!(status.commands()[0], finished.commands()[0]);
    for name in ["instance", "simulate", "search", "simulate"] {
        let command = finished.commands().remove(0);
        assert_eq!(command.split(' ').nth(1), Some(name));
        finished = folder.shell(&command);
        let Finished { stderr, .. } = &finished;
        assert_eq!(stderr.contains("broken commitment"), name != "instance", "{command}\n{stderr}");
    }
    assert!(folder.read("row-2.shrunk.csv").lines().count() <= 4);
}

#[test]
fn an_algorithm_of_a_sweep_keeps_the_values_that_did_not_vary_and_meets_any_other() {
    let (folder, _) = swept(EXPERIMENT);
    fs::rename(folder.path("study/my out"), folder.path("out")).unwrap();
    folder.write("jobs.csv", "r,p,d\n0,1,9\n0,1,9\n0,1,9\n").ok("init later.py");
    let parameters = |algorithm| {
        let line =
            format!("slackline simulate jobs.csv --sweep out --json --algorithm {algorithm}");
        serde_json::from_str::<Value>(&folder.shell(&line).stdout).unwrap()["parameters"]
            .to_string()
    };
    assert_eq!(parameters("\"it's ours\""), r#"{"order":"first $first","theta":"1/2"}"#);
    assert_eq!(parameters("program --param every=3"), r#"{"every":"3"}"#);
    let table =
        folder.ok("compare jobs.csv --sweep out --algorithm program --algorithm later.py:Patient");
    assert!(table.contains("\nprogram ") && table.contains("\nlater.py:Patient "), "{table}");
    folder.refuses("simulate jobs.csv --sweep out --algorithm progam", &["`program`"]);
    folder.refuses("simulate jobs.csv --algorithm program", &["--sweep"]);
    folder.refuses("simulate jobs.csv --sweep study", &["holds no sweep"]);
}
