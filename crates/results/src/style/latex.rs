use serde::Deserialize;
use slackline_model::InputError;
use slackline_model::text::quoted;

/// LaTeX that the user wrote. It is one line, and closes all that it opens.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Latex(String);

impl Latex {
    /// The source.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl TryFrom<String> for Latex {
    type Error = InputError;

    fn try_from(source: String) -> Result<Self, InputError> {
        match fault(&source) {
            Some(fault) => Err(InputError::new(format!("{} {fault}", quoted(&source)))),
            None => Ok(Self(source)),
        }
    }
}

/// What would break the document around `source`, and its fix.
fn fault(source: &str) -> Option<String> {
    // Between double quotes, TOML reads \theta as a tab and "heta".
    if source.contains(char::is_control) {
        return Some(r"has a control character; write it in single quotes, like '$\theta$'".into());
    }
    let (mut depth, mut in_formula, mut characters) = (0, false, source.chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' if characters.next().is_none() => return Some(r"ends in \; remove it".into()),
            '%' | '#' | '&' => return Some(format!(r"has a bare {character}; write \{character}")),
            '}' if depth == 0 => return Some("has a } without its {; remove it".into()),
            '}' => depth -= 1,
            '{' => depth += 1,
            '$' => in_formula = !in_formula,
            _ => {}
        }
    }
    let open = [(depth > 0, '{'), (in_formula, '$')].into_iter().find(|&(is_open, _)| is_open);
    open.map(|(_, sign)| format!("leaves a {sign} open; close it"))
}
