//! Small pieces of HTML. Every text that goes into them is escaped here.

use crate::table::{Markup, Table};

/// The page is for reading; the files of a table have more.
const MOST_ROWS: usize = 200;
const MOST_UNSCROLLED: usize = 40;
const HTML: Markup = Markup { escape, bold: ["<strong>", "</strong>"], is_latex: false };

pub(super) fn escape(text: &str) -> String {
    let escaped =
        text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    escaped.replace(|character: char| character.is_control() && !"\n\t".contains(character), " ")
}

/// An element that holds only text. `tag` may have attributes.
pub(super) fn element(tag: &str, text: &str) -> String {
    wrap(tag, &escape(text))
}

/// An element of running text, in which `backticks` mark names and formulas keep together.
pub(super) fn prose(tag: &str, text: &str) -> String {
    let glued =
        |text: String, sign| text.replace(&format!(" {sign} "), &format!("\u{A0}{sign}\u{A0}"));
    let text = ['=', '+', '−', '≤', '≥'].into_iter().fold(escape(text), glued);
    let parts = text.split('`').zip([false, true].into_iter().cycle());
    let marked = parts
        .map(|(part, is_name)| if is_name { format!("<code>{part}</code>") } else { part.into() });
    wrap(tag, &marked.collect::<String>())
}

/// An element around markup.
pub(super) fn wrap(tag: &str, markup: &str) -> String {
    format!("<{tag}>{markup}</{}>\n", tag.split(' ').next().unwrap_or(tag))
}

pub(super) fn link(target: &str, text: &str) -> String {
    format!("<a href=\"{}\">{}</a>", escape(target), escape(text))
}

/// Markup that is folded away under `summary`.
pub(super) fn details(summary: &str, markup: &str) -> String {
    wrap("details", &(element("summary", summary) + markup))
}

/// Links to the files `stem.ending`, each called by its format.
pub(super) fn downloads(what: &str, stem: &str, formats: &[(&str, &str)]) -> String {
    let links = Vec::from_iter(
        formats.iter().map(|(ending, format)| link(&format!("{stem}.{ending}"), format)),
    );
    wrap("span", &format!("{what}: {}", links.join(" · ")))
}

pub(super) fn table_downloads(what: &str, table: &Table) -> String {
    downloads(
        what,
        &format!("tables/{}", table.name),
        &[("tex", "LaTeX"), ("md", "Markdown"), ("csv", "CSV")],
    )
}

/// The table with its notes, and links to its files if it has any.
pub(super) fn table(table: &Table) -> String {
    let shown = table.excerpt(MOST_ROWS);
    let numeric = shown.numeric();
    let row = |tag: &str, cells: &Vec<String>| {
        let cell = |(text, &right): (&String, &bool)| {
            format!("<{tag}{}>{text}</{tag}>", if right { " class=\"n\"" } else { "" })
        };
        wrap("tr", &cells.iter().zip(&numeric).map(cell).collect::<String>())
    };
    let lines = shown.lines(&HTML);
    let body: String = lines[1..].iter().map(|cells| row("td", cells)).collect();
    let grid = wrap("table", &(wrap("thead", &row("th", &lines[0])) + &wrap("tbody", &body)));
    let length = if shown.rows.len() > MOST_UNSCROLLED { " long" } else { "" };
    let mut markup = wrap(&format!(r#"div class="scroll{length}" tabindex="0""#), &grid);
    if !shown.notes.is_empty() {
        markup += &element("p class=\"note\"", &shown.notes.join(" "));
    }
    if !table.name.is_empty() {
        markup += &wrap("p class=\"files\"", &table_downloads("Table", table));
    }
    markup
}

/// A table under its caption.
pub(super) fn captioned(shown: &Table) -> String {
    element("p class=\"caption\"", &shown.caption) + &table(shown)
}
