//! What a program says of itself when it starts: its version of the protocol, and its parameters.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, Write};

use slackline_model::Value;
use slackline_model::text::quoted;
use slackline_online::Parameter;

use crate::process::Process;

const MAX_PARAMETERS: usize = 1000;
const EXPECTED: &str = "`parameter NAME number|text|flag|any DEFAULT`, `randomised` or `done`";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Version {
    First,
    /// With parameters, seeds, objectives and weights.
    Second,
}

pub(crate) struct Declaration {
    pub(crate) version: Version,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) is_randomised: bool,
}

impl Declaration {
    pub(crate) fn read(process: &mut Process) -> Result<Self, String> {
        let version = greeting(process)?;
        let mut declaration = Self { version, parameters: Vec::new(), is_randomised: false };
        if version == Version::Second {
            declaration.read_list(process).map_err(|problem| {
                format!(
                    "in version `2`, a list that ends in `done` follows the greeting: {problem}"
                )
            })?;
        }
        Ok(declaration)
    }

    fn read_list(&mut self, process: &mut Process) -> Result<(), String> {
        loop {
            match process.line()? {
                "done" => return Ok(()),
                "randomised" => self.is_randomised = true,
                line => {
                    let parameter = parameter(line)?;
                    if self.parameters.iter().any(|known| known.name() == parameter.name()) {
                        return Err(format!("it names {} twice", quoted(parameter.name())));
                    }
                    self.parameters.push(parameter);
                }
            }
            if self.parameters.len() > MAX_PARAMETERS {
                return Err(format!("it has more than {MAX_PARAMETERS} parameters"));
            }
        }
    }

    /// The lines that give each parameter its value.
    pub(crate) fn lines_for(&self, values: &BTreeMap<String, Value>) -> Result<String, String> {
        let mut lines = String::new();
        for name in self.parameters.iter().map(Parameter::name) {
            let value = match values.get(name) {
                Some(Value::Number(number)) => &number.to_string(),
                Some(Value::Text(text)) if text.contains(char::is_control) => {
                    return Err(format!("the value of {} is not one line of text", quoted(name)));
                }
                Some(Value::Text(text)) => text,
                None => "none",
            };
            let _ = writeln!(lines, "parameter {name} {value}");
        }
        Ok(lines)
    }
}

fn greeting(process: &mut Process) -> Result<Version, String> {
    loop {
        let line = process.line()?;
        match line.strip_prefix("slackline ") {
            Some("1") => return Ok(Version::First),
            Some("2") => return Ok(Version::Second),
            Some(version) => {
                let version = quoted(version);
                return Err(format!("it speaks version {version} of the protocol; use 1 or 2"));
            }
            None if line.is_empty() => {}
            // An interpreter's banner.
            None => drop(writeln!(io::stderr(), "{line}")),
        }
    }
}

fn parameter(line: &str) -> Result<Parameter, String> {
    let mut words = line.splitn(4, ' ');
    let words = [(); 4].map(|()| words.next().unwrap_or_default().trim());
    Ok(match words {
        [_, name, ..] if !name.chars().all(|it| it.is_alphanumeric() || it == '_') => {
            return Err(format!("{} is no name; use letters, digits and `_`", quoted(name)));
        }
        ["parameter", name, "number", "none"] => Parameter::number(name, None),
        ["parameter", name, "number", default] => {
            Parameter::number(name, Some(default.parse().map_err(|it| format!("{name}: {it}"))?))
        }
        ["parameter", name, "text", default] => Parameter::text(name, default),
        ["parameter", name, "flag", default @ ("true" | "false")] => {
            Parameter::choice(name, default, &["true", "false"])
        }
        ["parameter", name, "any", "none"] => Parameter::any(name, None),
        _ => return Err(crate::answer::unexpected(line, EXPECTED)),
    })
}
