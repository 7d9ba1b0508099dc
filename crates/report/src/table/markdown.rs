//! A table in GitHub's Markdown.

use super::text::padded;
use super::{Markup, Table};

const MARKDOWN: Markup = Markup { escape, bold: ["**"; 2], is_latex: false };

pub(super) fn render(table: &Table) -> String {
    let numeric = table.numeric();
    let mut lines = padded(table.lines(&MARKDOWN), &numeric);
    let rule = |(title, &right): (&String, &bool)| {
        let dashes = "-".repeat(title.chars().count() - 1);
        if right { format!("{dashes}:") } else { format!(":{dashes}") }
    };
    let rules = lines[0].iter().zip(&numeric).map(rule).collect();
    lines.insert(1, rules);
    let rows: String = lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    let text = [std::slice::from_ref(&table.caption), &table.notes].concat().join(" ");
    format!("{rows}\n{}\n", escape(&text))
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '(' if escaped.ends_with(']') => escaped.push_str("\\("),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '|' | '~' | '$' | '#' => escaped.extend(['\\', character]),
            _ => escaped.push(if character.is_control() { ' ' } else { character }),
        }
    }
    escaped
}
