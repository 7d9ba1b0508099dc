//! OAR's workload format, and other rows whose fields are listed in the comments above them.

use slackline_model::table::{Name, Table};

use super::swf;
use crate::columns::{Claims, Named};

pub(super) const NAME: &str = "OAR's OWF";

/// Gives a table without names those of the list, if they will do. Says whether that makes it OWF.
pub(super) fn name_columns(table: &mut Table, text: &str, named: &Named) -> bool {
    if !table.names.is_empty() || swf::WIDTHS.iter().any(|(width, _)| *width == table.width) {
        return false;
    }
    let mut comments = text.lines().take(table.line);
    let mut names = listed_fields(comments.clone());
    names.truncate(table.width);
    if names.is_empty() || Claims::new(&names, table.width, named).decide().is_err() {
        return false;
    }
    table.names = names;
    comments.any(|line| line.contains("OWF"))
}

/// The names in comments such as `; 0: job_id` and `; 1: submission_time`, counted from 0 or 1.
fn listed_fields<'a>(comments: impl Iterator<Item = &'a str>) -> Vec<Name> {
    let fields: Vec<(usize, &str)> = comments
        .filter_map(|line| {
            let (number, name) = line
                .trim_start_matches([';', '#', ' ', '\t'])
                .split_once([':', '.', ')', ' ', '\t'])?;
            Some((number.parse().ok()?, name))
        })
        .collect();
    let first = fields.first().map_or(0, |(number, _)| (*number).min(1));
    let in_turn = fields.iter().zip(first..).take_while(|((number, _), place)| number == place);
    in_turn.map(|((_, name), _)| Name::new(name)).collect()
}
