//! Runs the manual's `console` blocks, and follows its links.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use crate::support::*;

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.chain([repository().join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Each fenced block's first line, and the rest.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// A block is a file if it is marked `title=NAME`, or if it is TOML that starts with `# NAME.toml`.
fn file_name<'a>(mark: &'a str, body: &'a str) -> Option<&'a str> {
    let comment = body.lines().next()?.strip_prefix("# ").filter(|name| name.ends_with(".toml"));
    mark.split_once("title=").map(|(_, name)| name).or(comment)
}

#[test]
fn every_command_of_the_manual_succeeds_and_prints_what_is_shown() {
    let mut commands = 0;
    for (path, page) in pages() {
        let folder = Folder::new();
        for entry in fs::read_dir(repository().join("experiments")).unwrap().flatten() {
            if let Ok(content) = fs::read(entry.path()) {
                folder.write(&format!("experiments/{}", entry.file_name().display()), content);
            }
        }
        for (mark, body) in blocks(&page) {
            if let Some(name) = file_name(mark, body) {
                folder.write(name, format!("{body}\n"));
            }
            if mark != "console" {
                continue;
            }
            for step in format!("\n{body}").split("\n$ ").skip(1) {
                let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
                let Finished { status, stdout, stderr } = folder.shell(line);
                assert_eq!(status, Some(0), "{}: {line}\n{stderr}", path.display());
                // A line `...` stands for output that is left out.
                for part in shown.split("...") {
                    assert!(stdout.contains(part.trim()), "{}: {line}\n{stdout}", path.display());
                }
                commands += 1;
            }
        }
    }
    assert!(commands > 20, "only {commands} commands were found");
}

#[test]
fn every_link_of_the_manual_leads_somewhere() {
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        for target in targets.filter(|target| !target.starts_with("http")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(file.exists(), "{}: {target}", path.display());
            let is_heading = |line: &str| {
                let words = line
                    .to_lowercase()
                    .replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
                line.starts_with('#') && words.trim().replace(' ', "-") == anchor
            };
            assert!(
                anchor.is_empty() || fs::read_to_string(file).unwrap().lines().any(is_heading),
                "{}: {target}",
                path.display()
            );
        }
    }
}

#[test]
fn the_readmes_headline_table_is_that_of_the_committed_results() {
    let mut results = csv::Reader::from_path(repository().join("results/results.csv")).unwrap();
    let rows: Vec<HashMap<String, String>> = results.deserialize().map(Result::unwrap).collect();
    let line = |[experiment, workload]: [&str; 2], column: &str, round: fn(f64) -> f64| {
        let worst = ["1", "0.5", "0.25", "0.1"].map(|epsilon| {
            let is_wanted = |row: &&HashMap<String, String>| {
                [&row["experiment"], &row["algorithm"], &row["workload"]]
                    == [experiment, "blocking", workload]
                    && row["epsilon"].parse::<f64>() == epsilon.parse()
            };
            let values = rows.iter().filter(is_wanted).map(|row| row[column].parse().unwrap());
            let decimals = usize::from(column != "bound");
            format!("{:.decimals$}", round(10.0 * values.fold(f64::NAN, f64::max)) / 10.0)
        });
        format!("| {} |", worst.join(" | "))
    };
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    for line in [
        line(["tight", "starvation"], "bound", f64::ceil),
        line(["tight", "starvation"], "sharp_bound", f64::ceil),
        line(["tight", "starvation"], "ratio_lower", f64::floor),
        line(["slack", "poisson"], "ratio_lower", f64::round),
    ] {
        assert!(readme.contains(&line), "{line}");
    }
}

#[test]
fn the_readme_links_every_page_and_has_the_manuals_bounds() {
    let read = |path: &str| fs::read_to_string(repository().join(path)).unwrap();
    let readme = read("README.md");
    for page in fs::read_dir(repository().join("docs")).unwrap() {
        let link = format!("](docs/{})", page.unwrap().file_name().display());
        assert!(readme.split_once("## Manual").unwrap().1.contains(&link), "{link}");
    }
    for page in ["docs/room.md", "docs/lower-bound.md"] {
        let row = readme.lines().find(|line| line.contains(page)).unwrap();
        assert!(read(page).contains(row.split_once(" | ").unwrap().1), "{row}");
    }
}
