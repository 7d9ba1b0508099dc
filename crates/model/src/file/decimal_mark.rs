//! Decides whether `1,234` and `1.234` are decimals or thousands, from the whole file.

use crate::InputError;
use crate::text::quoted;

/// The first number seen with a mark, and whether any number shows it to be a decimal mark.
struct Seen {
    mark: u8,
    number: String,
    line: usize,
    certain: bool,
}

/// Every mark is read as a decimal mark; this refuses the file if that could be wrong.
#[derive(Default)]
pub(super) struct DecimalMark(Option<Seen>);

impl DecimalMark {
    /// Notes `number` and returns the mark to read it with.
    pub(super) fn of(&mut self, number: &str, line: usize) -> Result<u8, InputError> {
        let Some(at) = number.bytes().position(|byte| matches!(byte, b'.' | b',')) else {
            return Ok(b'.');
        };
        let (whole, mark, rest) = (&number[..at], number.as_bytes()[at], &number[at + 1..]);
        if rest.contains(['.', ',']) && !rest.contains('/') {
            return Err(InputError::new(format!(
                "{} has more than one point or comma; write a plain number without thousands separators",
                quoted(number)
            )));
        }
        let seen = self.0.get_or_insert_with(|| Seen {
            mark,
            number: number.into(),
            line,
            certain: false,
        });
        if seen.mark != mark {
            return Err(InputError::new(format!(
                "{} and {} on line {} mix points and commas; use one decimal mark and no thousands separators",
                quoted(number),
                quoted(&seen.number),
                seen.line
            )));
        }
        let could_be_thousands = (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest.len() == 3
            && rest.bytes().all(|byte| byte.is_ascii_digit());
        seen.certain |= !could_be_thousands;
        Ok(mark)
    }

    /// Spreadsheets write semicolons exactly where the decimal mark is a comma.
    pub(super) fn confirm(self, separator: u8) -> Result<(), InputError> {
        let usual = if separator == b';' { b',' } else { b'.' };
        match self.0 {
            Some(seen) if !seen.certain && seen.mark != usual => Err(InputError::new(format!(
                "{} is ambiguous: the mark may be decimal or separate thousands; write {} or {}0",
                quoted(&seen.number),
                seen.number.replace(['.', ','], ""),
                seen.number
            ))
            .at_line(seen.line)),
            _ => Ok(()),
        }
    }
}
