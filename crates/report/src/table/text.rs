//! A table in aligned columns.

use super::{Markup, Table};

const TEXT: Markup = Markup { escape: str::to_owned, bold: [""; 2], is_latex: false };

pub(super) fn render(table: &Table) -> String {
    let lines = padded(table.lines(&TEXT), &table.numeric());
    lines.iter().map(|cells| format!("{}\n", cells.join("  ").trim_end())).collect()
}

/// `lines` with the cells of each column made equally wide, and at least as wide as a rule.
pub(super) fn padded(mut lines: Vec<Vec<String>>, numeric: &[bool]) -> Vec<Vec<String>> {
    for (column, &right) in numeric.iter().enumerate() {
        let width = lines.iter().map(|cells| cells[column].chars().count()).fold(3, usize::max);
        for cell in lines.iter_mut().map(|cells| &mut cells[column]) {
            let padding = " ".repeat(width - cell.chars().count());
            cell.insert_str(if right { 0 } else { cell.len() }, &padding);
        }
    }
    lines
}
