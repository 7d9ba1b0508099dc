//! The commands that replay a row.

use std::path::Path;

use slackline_results::Row;

pub(super) fn of_row(row: &Row, folder: &Path) -> String {
    let point = &row.point;
    let file = format!("row-{}.csv", row.number);
    let mut setting = format!("-m {} --epsilon {}", point.machines, point.epsilon.to_decimal());
    let constants = ["beta", "gamma"].map(|name| (name, point.number(name)));
    for (flag, value) in [("delta", point.delta.as_ref())].into_iter().chain(constants) {
        setting.extend(value.map(|value| format!(" --{flag} {}", value.to_decimal())));
    }
    format!(
        "slackline instance {} {} -o {file}\nslackline simulate {file} {setting} --algorithm {}\nslackline opt {file} -m {}{}",
        shell_word(&folder.to_string_lossy()),
        row.number,
        shell_word(&point.algorithm),
        point.machines,
        if point.migration { " --migration" } else { "" }
    )
}

fn shell_word(text: &str) -> String {
    shlex::try_quote(&text.replace('\0', "")).map(String::from).unwrap_or_default()
}
