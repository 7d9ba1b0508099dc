use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::choices::CLASSES;
use crate::support::*;

fn ratio_of(folder: &Folder, file: &str) -> f64 {
    let count = |line: String, field| folder.json(&line)[field].as_f64().unwrap();
    count(format!("opt {file} --json"), "lower")
        / count(format!("simulate {file} --epsilon 1 --json"), "completed")
}

#[test]
fn the_printed_ratio_is_that_of_the_written_file() {
    let folder = Folder::new();
    let summary = folder.ok("search --epsilon 1 --steps 3000 --time-limit 1h -o worst.csv");
    let ratio = ratio_of(&folder, "worst.csv");
    assert!(
        ratio >= 40.0 && summary.contains(&format!("Checked ratio: {ratio:.2}.")),
        "{ratio}: {summary}"
    );

    folder.ok("search --epsilon 1 --steps 100 --time-limit 1h --from worst.csv -o worse.csv");
    assert!(ratio_of(&folder, "worse.csv") >= ratio);
}

#[test]
fn ctrl_c_still_writes_the_worst_instance_so_far() {
    let folder = Folder::new();
    let mut command = folder.command("search --epsilon 1 --time-limit 1h --threads 1 -o worst.csv");
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(progress.next().unwrap().unwrap().contains("worst so far"));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(child.wait().unwrap().success());
    assert!(ratio_of(&folder, "worst.csv") >= 1.0);
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_search() {
    Folder::new().refuses("search --epsilon 1 --time-limit 1h -o .", &["cannot be written"]);
}

#[test]
fn against_another_algorithm_the_printed_ratio_is_that_of_the_printed_commands() {
    let folder = Folder::new();
    let line = "search --epsilon 1 --algorithm greedy --against srpt --steps 1500 --max-jobs 40";
    let finished = folder.run(&format!("{line} --time-limit 1h --output=-x.csv"));
    let completed = |command: &String| {
        let run = folder.shell(&format!("{command} --json")).stdout;
        serde_json::from_str::<serde_json::Value>(&run).unwrap()["completed"].as_f64().unwrap()
    };
    let [own, rival] = Vec::from_iter(finished.commands().iter().map(completed))[..] else {
        panic!()
    };
    let printed = format!("Ratio against srpt: {:.2}.", rival / own);
    assert!(rival > own && finished.stdout.contains(&printed), "{}", finished.stdout);
    folder.refuses("search --epsilon 1 --against gredy -o w.csv", &["--against", "`greedy`"]);
}

#[test]
fn an_algorithm_that_does_not_repeat_its_runs_gets_no_ratio() {
    let folder = Folder::new();
    for (secret, wants) in [
        ("import random", "random.SystemRandom().random() < 0.5"),
        ("import itertools; CALLS = itertools.count()", "next(CALLS) % 7 > 3"),
        // Each start of the program has its own mind.
        (
            "import os; os.makedirs('starts/%d' % os.getpid()); N = len(os.listdir('starts'))",
            "N % 2",
        ),
    ] {
        let class = format!("class Secret(Idle):\n    def wants(self, job): return {wants}");
        folder.write("mine.py", format!("{CLASSES}\n{secret}\n{class}\n"));
        let flags = "--algorithm mine.py:Secret --steps 200 --max-jobs 20 --threads 1";
        let Finished { status, stdout, stderr } =
            folder.run(&format!("search --epsilon 1 {flags} -o w.csv"));
        assert!(status == Some(1) && stderr.contains("not deterministic"), "{wants}: {stderr}");
        assert!(!stdout.contains("ratio"), "{stdout}");
    }
}

#[test]
fn under_the_objective_weight_it_chooses_weights_and_writes_them() {
    let folder = Folder::new();
    let flags = "--epsilon 1 --algorithm greedy --objective weight";
    folder.ok(&format!("search {flags} --steps 1000 --max-jobs 6 --time-limit 1h -o worst.csv"));
    let comparison = folder.json(&format!("compare worst.csv {flags} --json"));
    let mut entries = comparison["algorithms"].as_array().unwrap().iter();
    let greedy = entries.find(|entry| entry["algorithm"] == "greedy").unwrap();
    // Six jobs of equal weight cannot give more than 6.
    assert!(greedy["ratio_lower"].as_f64().unwrap() > 100.0, "{greedy}");
}
