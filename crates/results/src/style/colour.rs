use serde::Deserialize;
use slackline_model::InputError;
use slackline_model::text::{quoted, unknown_name};

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Colour(pub [u8; 3]);

/// From the colour-blind-safe sets of Okabe and Ito and of Paul Tol.
const NAMED: [(&str, u32); 13] = [
    ("black", 0x000000),
    ("grey", 0x777777),
    ("gray", 0x777777),
    ("blue", 0x0072B2),
    ("sky", 0x56B4E9),
    ("teal", 0x44AA99),
    ("green", 0x009E73),
    ("olive", 0x999933),
    ("orange", 0xE69F00),
    ("brown", 0x8C561E),
    ("red", 0xCC3311),
    ("pink", 0xCC79A7),
    ("purple", 0xAA4499),
];

impl Colour {
    /// The colour `0xRRGGBB`.
    pub const fn hex(code: u32) -> Self {
        let [_, red, green, blue] = code.to_be_bytes();
        Self([red, green, blue])
    }

    /// This colour moved towards white by `share`, or towards black if that is negative.
    #[must_use]
    pub fn tint(self, share: f64) -> Self {
        let goal = if share < 0.0 { 0.0 } else { 255.0 };
        Self(self.0.map(f64::from).map(|own| (own + (goal - own) * share.abs()) as u8))
    }
}

impl TryFrom<String> for Colour {
    type Error = InputError;

    fn try_from(text: String) -> Result<Self, InputError> {
        let fix = "a code like \"#0072B2\"";
        let Some(digits) = text.trim().strip_prefix('#') else {
            let named = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
            let unknown = || unknown_name("colour", &text, NAMED.map(|(name, _)| name));
            let found = named.map(|&(_, code)| Self::hex(code));
            return found.ok_or_else(|| unknown().advising(format!("Or write {fix}")));
        };
        let digits: Option<Vec<u32>> = digits.chars().map(|digit| digit.to_digit(16)).collect();
        match digits.as_deref() {
            Some(&[red, green, blue]) => Ok(Self([red, green, blue].map(|it| 0x11 * it as u8))),
            Some(six @ [_, _, _, _, _, _]) => {
                Ok(Self::hex(six.iter().fold(0, |code, digit| 16 * code + digit)))
            }
            _ => Err(InputError::new(format!("{} is not a colour; write {fix}", quoted(&text)))),
        }
    }
}
