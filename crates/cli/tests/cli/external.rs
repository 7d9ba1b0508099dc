//! Algorithms in Python and in other languages, when they work.

use std::collections::HashMap;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::{env, fs};

use slackline::model::{Commitment, Instance, Job, Ticks};
use slackline::online::{Algorithm, JobId, Machines, OnlineAlgorithm, Promise, Setting};
use slackline_external::{CALL_LIMIT, Loader};

use crate::support::*;

#[expect(dead_code, unreachable_pub, reason = "it is a program of its own")]
mod example {
    include!("../../../../examples/own-algorithm/src/main.rs");

    pub(super) fn patient() -> Algorithm {
        let spare = Parameter::number("spare", Some(0.into()));
        Algorithm::new("patient", Patient::new).with_parameters([spare])
    }
}

/// Takes every job, or with `TAKES = False` in `rules`, none.
const RULED: &str = "from slackline import Algorithm
class Ruled(Algorithm):
    def on_release(self, job, machines):
        from lib.rules import TAKES
        if TAKES:
            machines.assign(job, 0, job.deadline)
";

/// Acts at random on all that it can see, so that one wrong answer changes the schedule.
const RESTLESS: &str = "from slackline import Algorithm
class Restless(Algorithm):
    migrates = True
    def __init__(self, setting):
        self.state, self.jobs = 1, []
    def denominator(self):
        return 3
    def draw(self, seen, below):
        self.state = (self.state * 48271 + seen + 1) % 2147483647
        return self.state % below
    def stir(self, machines):
        for machine in range(machines.count):
            job = machines.running(machine)
            self.draw(job.id + machines.remaining(job) if job else 0, 1)
        job = self.jobs[-1 - self.draw(0, min(len(self.jobs), 8))]
        if self.draw(machines.remaining(job), 4) == 0:
            machines.withdraw(job)
        else:
            machines.assign(job, self.draw(0, machines.count), self.draw(0, 3) - 1)
    def on_release(self, job, machines):
        self.jobs.append(job)
        self.stir(machines)
    def on_completion(self, job, machine, machines):
        self.draw(job.id + machine, 1)
        self.stir(machines)
    def decide(self, machines):
        self.stir(machines)
        return machines.now + 1 if self.draw(machines.now, 3) == 0 else None
";

struct Restless {
    state: Ticks,
    jobs: Vec<JobId>,
}

impl Restless {
    fn draw(&mut self, seen: Ticks, below: usize) -> usize {
        self.state = (self.state * 48271 + seen + 1) % 2147483647;
        self.state as usize % below
    }

    fn stir(&mut self, machines: &mut Machines) {
        for machine in 0..machines.count() {
            let job = machines.running(machine);
            self.draw(job.map_or(0, |job| job.index() as Ticks + machines.remaining(job)), 1);
        }
        let back = self.draw(0, self.jobs.len().min(8));
        let job = self.jobs[self.jobs.len() - 1 - back];
        if self.draw(machines.remaining(job), 4) == 0 {
            machines.withdraw(job);
        } else {
            machines.assign(job, self.draw(0, machines.count()), self.draw(0, 3) as Ticks - 1);
        }
    }
}

impl OnlineAlgorithm for Restless {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::None).with_migration()
    }

    fn denominator(&self) -> Ticks {
        3
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.jobs.push(job);
        self.stir(machines);
    }

    fn on_completion(&mut self, job: JobId, machine: usize, machines: &mut Machines) {
        self.draw((job.index() + machine) as Ticks, 1);
        self.stir(machines);
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        self.stir(machines);
        (self.draw(machines.now(), 3) == 0).then_some(machines.now() + 1)
    }
}

pub(crate) fn rows(folder: &Folder, dir: &str) -> Vec<HashMap<String, String>> {
    let mut table = csv::Reader::from_path(folder.path(dir).join("results.csv")).unwrap();
    table.deserialize().map(Result::unwrap).collect()
}

fn completed(folder: &Folder) -> Vec<String> {
    rows(folder, "out/test").iter().map(|row| row["completed"].clone()).collect()
}

/// Three jobs, of which the first come, first served takes two and the optimum all.
pub(crate) fn experiment(folder: &Folder, path: &str, top: &str) {
    let rest = "grid = { epsilon = 0.5 }\nworkload = [{ family = 'file', path = 'jobs.csv' }]";
    folder.write(&format!("{path}test.toml"), format!("{rest}\n{top}"));
    folder.write(&format!("{path}jobs.csv"), "r,p,d\n0,4,10\n1,1,3\n2,1,9\n");
}

#[test]
fn python_sees_the_same_machines_as_rust() {
    let folder = Folder::new();
    folder.write("restless.py", RESTLESS);
    let loader = Loader { base: &folder.path(""), copies: None, call_limit: CALL_LIMIT };
    let python = loader.python("restless.py:Restless").unwrap().algorithm();
    let rust = Algorithm::new("restless", |_| Restless { state: 1, jobs: Vec::new() });
    for machines in 1..=4 {
        let job = |index: Ticks| {
            let (release, processing) = (index / 3 * 2, index * index % 5);
            Job { release, processing, deadline: release + 3 * processing }
        };
        let instance = Instance::new((0..1000).map(job).collect(), 1).unwrap();
        let setting = Setting::new(1.into(), None, machines).unwrap();
        let [python, rust] = [&python, &rust].map(|it| it.run(&instance, &setting).unwrap());
        assert!(rust.completed > 50);
        assert_eq!((python.schedule.pieces, python.wakeups), (rust.schedule.pieces, rust.wakeups));
    }
}

#[test]
fn the_manuals_example_is_the_same_in_python_and_in_rust() {
    let folder = Folder::new();
    folder.ok("init mine.py");
    let manual = fs::read_to_string(repository().join("docs/python.md")).unwrap();
    assert!(manual.contains(&folder.read("mine.py")));
    let loader = Loader { base: &folder.path(""), copies: None, call_limit: CALL_LIMIT };
    let both = [loader.python("mine.py:Patient").unwrap().algorithm(), example::patient()];
    for (machines, sizes) in [(1, "pareto"), (3, "bimodal"), (16, "uniform")] {
        let keys = format!("--set jobs=1000 --set sizes={sizes}");
        folder.ok(&format!("generate bursty --epsilon 1 -m {machines} {keys} -o jobs.csv"));
        let instance = Instance::read(&folder.path("jobs.csv")).unwrap();
        let setting = Setting::new(1.into(), None, machines).unwrap();
        let [python, rust] = both.each_ref().map(|it| it.run(&instance, &setting).unwrap());
        assert!((100..1000).contains(&rust.completed));
        assert_eq!(python.schedule.pieces, rust.schedule.pieces);
    }
}

#[test]
fn the_template_works_in_every_command() {
    let folder = Folder::new();
    folder.ok("init a/mine.py");
    let mine = "--algorithm a/mine.py:Patient";
    let played = folder.ok(&format!("generate levels --epsilon 0.05 {mine} -o levels.csv"));
    assert!(
        played.contains("Patient completes 1 and the adversary's checked schedule"),
        "{played}"
    );
    assert_eq!(folder.json(&format!("simulate levels.csv {mine} --json"))["completed"], 1);
    experiment(&folder, "", "");
    let comparison = folder.json(&format!("compare jobs.csv {mine} --json"));
    let row = comparison["algorithms"].as_array().unwrap().last().unwrap();
    assert_eq!([&row["algorithm"], &row["commitment"]], ["a/mine.py:Patient", "upon admission"]);
    let found = folder.ok(&format!("search --epsilon 1 {mine} --steps 64 --max-jobs 30 -o w.csv"));
    assert!(found.contains("Checked ratio"), "{found}");

    let workloads = "workload = [{ family = 'levels' }, { family = 'aimed', jobs = 20 }]";
    let text = format!("algorithms = ['mine.py:Patient']\ngrid.epsilon = 0.05\n{workloads}");
    folder.write("a/test.toml", text).ok("sweep a/test.toml");
    assert!(folder.ok("instance out/test 1 -o row.csv").contains("Patient --sweep out/test"));
    assert_eq!(folder.read("row.csv"), folder.read("levels.csv"));
}

#[test]
fn an_edit_of_a_local_module_redoes_the_runs_and_keeps_the_optima() {
    let folder = Folder::new();
    experiment(&folder, "", "algorithms = ['ruled.py:Ruled', 'edf']");
    folder.write("ruled.py", RULED).write("lib/rules.py", "TAKES = True").ok("sweep test.toml");
    assert_eq!(completed(&folder), ["3", "3"]);
    folder.write("unused.py", "");
    assert!(folder.ok("sweep test.toml --dry-run").contains("0 failed, 0 remaining"));

    folder.write("lib/rules.py", "TAKES = None");
    let outlook = folder.ok("sweep test.toml --dry-run");
    assert!(outlook.contains("0 failed, 1 remaining") && outlook.contains("1 done, 0 remaining"));
    folder.ok("sweep test.toml");
    assert_eq!(completed(&folder), ["0", "3"]);
}

#[test]
fn a_program_in_cpp_speaks_the_protocol_and_slurm_runs_files_as_submitted() {
    let folder = Folder::new();
    let table = "[[algorithm]]\nname = 'first'\ncommand = './first'\nfiles = ['../notes']";
    experiment(&folder, "a/", &format!("algorithms = ['ruled.py:Ruled', 'first']\n{table}"));
    folder.write("a/ruled.py", RULED).write("a/lib/rules.py", "TAKES = True").write("notes", "");
    let source = repository().join("crates/cli/tests/cases/first_come.cpp");
    let built = Command::new("c++").arg(source).arg("-o").arg(folder.path("a/first")).status();
    assert!(built.unwrap().success());

    // Stand-ins for Slurm, which keep the array's script.
    let sbatch = format!("[ -e '{0}' ] || cat >'{0}'; echo 7", folder.path("array.sh").display());
    for (name, body) in [("sbatch", &*sbatch), ("squeue", ""), ("scontrol", "")] {
        let name = format!("bin/{name}");
        folder.write(&name, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(folder.path(&name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    let path = format!("{}:{}", folder.path("bin").display(), env::var("PATH").unwrap());
    let submitted = folder.command("sweep a/test.toml --slurm").env("PATH", path).output().unwrap();
    assert!(submitted.status.success(), "{submitted:?}");

    folder.write("a/lib/rules.py", "TAKES = False").write("notes", "edited");
    fs::rename(folder.path("a/first"), folder.path("first")).unwrap();
    let task =
        Command::new("sh").arg(folder.path("array.sh")).env("SLURM_ARRAY_TASK_ID", "0").output();
    assert!(task.as_ref().unwrap().status.success(), "{task:?}");
    folder.ok("report out/test");
    assert_eq!(completed(&folder), ["3", "2"]);

    fs::rename(folder.path("first"), folder.path("a/first")).unwrap();
    assert!(folder.ok("sweep a/test.toml --dry-run").contains("2 remaining"));
    folder.write("a/lib/rules.py", "TAKES = True").write("notes", "");
    assert!(folder.ok("sweep a/test.toml --dry-run").contains("0 failed, 0 remaining"));
}

#[test]
fn the_active_environment_is_used_and_prints_go_to_standard_error() {
    let folder = Folder::new();
    let made = Command::new("python3")
        .args(["-m", "venv", "--without-pip"])
        .arg(folder.path("env"))
        .status();
    assert!(made.unwrap().success());
    let noisy = "import os, sys\nprint('prefix', sys.prefix)\nos.write(1, b'done\\n')\n";
    experiment(&folder, "", "");
    folder
        .write("ruled.py", format!("{noisy}{RULED}"))
        .write("lib/rules.py", "TAKES = print('taken') or 1");
    let mut command = folder.command("simulate jobs.csv --algorithm ruled.py:Ruled --json");
    let Finished { stdout, stderr, .. } =
        command.env("VIRTUAL_ENV", folder.path("env")).output().unwrap().into();
    assert!(stdout.starts_with('{') && stdout.contains("\"completed\":3"), "{stdout}{stderr}");
    assert!(stderr.contains("/env\ndone\n") && stderr.ends_with("taken\n"), "{stderr}");
}

#[test]
fn slurms_tasks_use_the_interpreter_of_the_environment_that_holds_the_program() {
    let folder = Folder::new();
    experiment(&folder, "", "algorithms = ['ruled.py:Ruled']");
    folder.write("ruled.py", RULED);
    let made = folder.shell(
        "for name in own active; do mkdir -p $name/bin $name/conda-meta; \
         ln -s \"$(python3 -c 'import sys; print(sys.executable)')\" $name/bin/python; done; \
         cp \"$(command -v slackline)\" own/bin/",
    );
    assert_eq!(made.status, Some(0), "{}", made.stderr);
    for (conda, used) in [("", "own"), ("base", "own"), ("mine", "active")] {
        let prefix = if conda.is_empty() { "" } else { "$PWD/active" };
        let Finished { stdout, stderr, .. } = folder.shell(&format!(
            "env -i PATH=nowhere CONDA_PREFIX={prefix} CONDA_DEFAULT_ENV={conda} \
             own/bin/slackline sweep test.toml --slurm --dry-run"
        ));
        let chosen = stdout.lines().find(|line| line.starts_with("export SLACKLINE_PYTHON=/"));
        assert!(
            chosen.is_some_and(|it| it.ends_with(&format!("/{used}/bin/python"))),
            "{stdout}{stderr}"
        );
    }
}
