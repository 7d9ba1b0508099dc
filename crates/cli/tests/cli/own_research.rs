//! Sweeps of a user's parameters, coins, workloads and adversaries, and of code that hangs.

use std::collections::{BTreeSet, HashMap};

use crate::support::*;
use crate::sweep::rows;

const MINE: &str = "
import slackline
from fractions import Fraction

class Reserve(slackline.Algorithm):
    commitment = 'arrival'
    def __init__(self, setting, theta=Fraction(1, 4), kappa=2):
        assert type(theta) is Fraction and type(kappa) is int
        self.theta, self.kappa, self.ends = theta, kappa, [0]
    def on_release(self, job, machines):
        end = max(self.ends[-1], machines.now) + job.processing
        waiting = sum(it > machines.now for it in self.ends)
        if waiting < self.kappa and end + self.theta * job.processing <= job.deadline:
            self.ends.append(end)
            machines.assign(job, 0)

class Coin(slackline.Algorithm):
    randomised = True
    def on_release(self, job, machines):
        if self.setting.rng.random() < 0.5:
            machines.assign(job, 0, job.deadline)

class Stuck(slackline.Algorithm):
    def on_release(self, job, machines):
        import time
        time.sleep(3600)

def diurnal(setting, jobs=8, amplitude=0.5):
    for job in range(jobs):
        release, size = job + amplitude * (job % 2), setting.rng.randint(1, 4)
        yield release, size, release + (1 + setting.epsilon) * size

@slackline.adversary
def trap(game, rounds=3):
    stretch = 1 + game.setting.epsilon
    bait = game.release(12, 12 * stretch)
    for _ in range(rounds):
        game.advance(game.now + 3)
        if game.admitted(bait) and game.remaining(bait) > 0:
            game.release(1, game.now + stretch)
";

const EXPERIMENT: &str = r#"
algorithms = ["blocking", "ours", "mine.py:Coin"]
trials = 20
grid = { epsilon = [0.25, 1], speed = [1, 1.5] }
workload = [{ family = "mine.py:diurnal", amplitude = [0, 0.5] }, { family = "mine.py:trap" }]

[[algorithm]]
name = "ours"
base = "mine.py:Reserve"
parameters = { theta = [0, "1/4"], kappa = { from = 1, to = 4, steps = 4 } }

[[figure]]
name = "tuning"
kind = "heatmap"
x = "theta"
y = "kappa"
filter = { algorithm = "ours", epsilon = 1, speed = 1, amplitude = 0 }
"#;

type Row = HashMap<String, String>;

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn parameters_coins_speed_and_own_families_work_together() {
    let folder = Folder::new();
    let said = folder.write("mine.py", MINE).write("e.toml", EXPERIMENT).ok("sweep e.toml");
    assert!(said.starts_with("e: 120 runs: 120 done (0 unproven)"), "{said}");
    assert!(folder.read("out/e/figures/tuning.svg").contains("kappa"));
    let rows = rows(&folder, "out/e");
    let only = |column, value| rows.iter().filter(move |row: &&Row| row[column] == value);

    let settings = only("algorithm", "ours").map(|row| [&row["theta"], &row["kappa"]]);
    assert_eq!(BTreeSet::from_iter(settings).len(), 8);
    for row in only("algorithm", "mine.py:Coin") {
        let ratio = number(row, "opt_lower") / number(row, "completed_mean");
        assert!(row["trials"] == "20" && (number(row, "ratio_lower") / ratio - 1.0).abs() < 1e-5);
    }
    // The optimum keeps its speed.
    let optima = only("family", "mine.py:diurnal")
        .map(|row| [&row["epsilon"], &row["amplitude"], &row["opt_lower"]]);
    assert_eq!(BTreeSet::from_iter(optima).len(), 4);
    // The bait ends at time 12, or at time 8, which is before the third round.
    for row in only("family", "mine.py:trap").filter(|row| row["algorithm"] == "ours") {
        assert_eq!(row["jobs"], if number(row, "speed") == 1.0 { "4" } else { "3" });
    }

    folder.write("e.toml", EXPERIMENT.replace("\"1/4\"]", "\"1/4\", 1]"));
    assert!(
        folder
            .ok("sweep e.toml --dry-run")
            .contains("120 done (0 unproven), 0 failed, 48 remaining")
    );
    folder.write("e.toml", EXPERIMENT.replace("kappa = {", "lambda = {"));
    folder.refuses("sweep e.toml", &["line 10", "`lambda`", "theta", "kappa"]);
}

#[test]
fn an_algorithm_that_always_hangs_does_not_take_a_timed_sweep() {
    let folder = Folder::new();
    folder.write("mine.py", MINE).write(
        "e.toml",
        "algorithms = ['blocking', 'mine.py:Stuck']\ncall_limit = '300ms'\nrepetitions = 200\n\
         grid.epsilon = 1\nworkload = [{ family = 'poisson', jobs = 5 }]",
    );
    for failed in [3, 6] {
        let Finished { status, stdout, stderr } = folder.run("sweep e.toml --for 1h --threads 1");
        let counts = format!("200 done (0 unproven), {failed} failed, {} remaining", 200 - failed);
        assert!(status == Some(1) && stdout.contains(&counts), "{stdout}{stderr}");
        assert!(stderr.contains("gave up on `mine.py:Stuck`"), "{stderr}");
    }
}
