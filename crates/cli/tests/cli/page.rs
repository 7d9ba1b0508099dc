use crate::support::Folder;

const EXPERIMENT: &str = r#"
repetitions = 3
algorithms = ["blocking", "srpt"]
grid = { epsilon = "1/3", delta_fraction = 0.75, machines = 2, beta = 100 }
optimum = { time_limit = "1m" }
workload = [{ family = "poisson", jobs = 9, load = 4 }]
"#;

#[test]
fn the_commands_on_the_page_replay_the_worst_instances() {
    let folder = Folder::new();
    folder.write("e.toml", EXPERIMENT).ok("sweep e.toml --out out");
    let page = folder.read("out/report.html");
    let items: Vec<&str> = page.split("It completes ").skip(1).collect();
    assert_eq!(items.len(), 2);
    for item in items {
        let commands = &item[item.find("<pre>").unwrap() + 5..item.find("</pre>").unwrap()];
        let outputs = commands.lines().zip(["", " --json", " --json"]).map(|(line, flag)| {
            let finished = folder.shell(&format!("cd out && {line}{flag}"));
            assert_eq!(finished.status, Some(0), "{line}");
            serde_json::from_str(&finished.stdout).unwrap_or_default()
        });
        let [_, run, optimum]: [serde_json::Value; 3] =
            outputs.collect::<Vec<_>>().try_into().unwrap();
        let claim =
            format!("{} of 9 jobs, and the optimum {}.", run["completed"], optimum["lower"]);
        assert!(item.starts_with(&claim), "{claim} for {commands}");
    }
}
