//! What the formats that are tables of text have in common.

mod header;
mod rules;

pub(crate) use header::find;
pub(crate) use rules::{status_by_content, usual_rules};

/// Whether `cell` is what logs and data frames write for a time that there is not.
pub(crate) fn is_absent(cell: &str) -> bool {
    const ABSENT: [&str; 12] =
        ["", "-", "none", "unknown", "n/a", "na", "nan", "nat", "null", "\\n", "<na>", "invalid"];
    !cell.starts_with(|it: char| it.is_ascii_digit())
        && ABSENT.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
