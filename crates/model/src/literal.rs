//! Reads `3`, `0.1`, `1e-2` and `5/2` exactly, without allocating.

use num_integer::Integer;

use crate::limits::MAX_NUMBER_LENGTH;
use crate::text::quoted;
use crate::{InputError, Rational};

/// A number as written. It need not be in lowest terms; `denom` is positive.
#[derive(Clone, Copy, Debug)]
pub struct Literal {
    /// Above the fraction bar.
    pub numer: i128,
    /// Below it.
    pub denom: i128,
}

enum Fault {
    Malformed,
    TooManyDigits,
    ZeroDenominator,
}

impl Literal {
    /// Reads `text`, in which `mark` is the decimal mark.
    pub fn parse(text: &str, mark: u8) -> Result<Self, InputError> {
        fraction(text, mark).map_err(|fault| {
            let problem = match fault {
                Fault::Malformed => "is not a number; write it like 3, 0.25, 1e-2 or 5/2",
                Fault::TooManyDigits => {
                    "is beyond exact time, which holds 33 digits; round it or change the unit"
                }
                Fault::ZeroDenominator => "divides by zero; write a fraction like 5/2",
            };
            InputError::new(format!("{} {problem}", quoted(text)))
        })
    }

    /// A whole number.
    pub const fn whole(numer: i128) -> Self {
        Self { numer, denom: 1 }
    }

    /// In lowest terms.
    #[must_use]
    pub fn reduced(self) -> Self {
        if self.denom == 1 {
            return self;
        }
        let common = self.numer.gcd(&self.denom);
        Self { numer: self.numer / common, denom: self.denom / common }
    }

    /// Refuses a negative number.
    pub fn as_weight(self) -> Result<Rational, InputError> {
        match Rational::new(self.numer, self.denom) {
            weight if self.numer >= 0 => Ok(weight),
            weight => {
                Err(InputError::new(format!("{} is negative; use 0 or more", weight.to_decimal())))
            }
        }
    }

    /// Nearly its value, for warnings.
    pub fn to_f64(self) -> f64 {
        self.numer as f64 / self.denom as f64
    }

    /// None if the digits do not fit.
    pub fn plus(self, other: Self) -> Option<Self> {
        let factor = Self { numer: self.denom, denom: other.denom }.reduced();
        let [own, others] = [(self.numer, factor.denom), (other.numer, factor.numer)]
            .map(|(numer, factor)| product(numer, factor).ok());
        let numer = own?.checked_add(others?).filter(|&sum| sum != i128::MIN)?;
        Some(Self { numer, denom: product(self.denom, factor.denom).ok()? })
    }

    /// None if the digits do not fit.
    pub fn minus(self, other: Self) -> Option<Self> {
        self.plus(Self { numer: -other.numer, ..other })
    }

    /// None if the digits do not fit.
    pub fn times(self, other: Self) -> Option<Self> {
        let numer = product(self.numer, other.numer).ok()?;
        Some(Self { numer, denom: product(self.denom, other.denom).ok()? })
    }
}

fn fraction(text: &str, mark: u8) -> Result<Literal, Fault> {
    if let Some(literal) = short_decimal(text.as_bytes(), mark) {
        return Ok(literal);
    }
    if text.len() > MAX_NUMBER_LENGTH {
        return Err(Fault::TooManyDigits);
    }
    let Some(slash) = text.bytes().position(|byte| byte == b'/') else {
        return decimal(text, mark);
    };
    let above = decimal(text[..slash].trim_end(), mark)?;
    let below = decimal(text[slash + 1..].trim_start(), mark)?;
    if below.numer == 0 {
        return Err(Fault::ZeroDenominator);
    }
    Ok(Literal {
        numer: product(above.numer * below.numer.signum(), below.denom)?,
        denom: product(above.denom, below.numer.abs())?,
    })
}

/// Nearly every number of a large file is a few digits with at most one mark among them.
fn short_decimal(text: &[u8], mark: u8) -> Option<Literal> {
    if text.len() > 18 || !text.first()?.is_ascii_digit() {
        return None;
    }
    let (mut numer, mut denom) = (0u64, None);
    for &byte in text {
        match byte {
            b'0'..=b'9' => {
                (numer, denom) = (10 * numer + u64::from(byte - b'0'), denom.map(|d: u64| 10 * d));
            }
            _ if byte == mark && denom.is_none() => denom = Some(1),
            _ => return None,
        }
    }
    Some(Literal { numer: numer.into(), denom: denom.unwrap_or(1).into() })
}

fn decimal(text: &str, mark: u8) -> Result<Literal, Fault> {
    let (sign, text) = signed(text);
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once(char::from(mark)).unwrap_or((mantissa, ""));
    let (exponent_sign, exponent) = signed(exponent);
    let digits_only = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if whole.len() + decimals.len() == 0
        || exponent.is_empty()
        || ![whole, decimals, exponent].into_iter().all(digits_only)
    {
        return Err(Fault::Malformed);
    }

    let decimals = decimals.trim_end_matches('0');
    let numer = sign * value_of(whole.bytes().chain(decimals.bytes()))?;
    if numer == 0 {
        return Ok(Literal { numer, denom: 1 });
    }
    let shift =
        (exponent_sign * value_of(exponent.bytes())?).saturating_sub(decimals.len() as i128);
    let power = u32::try_from(shift.unsigned_abs())
        .ok()
        .and_then(|places| 10i128.checked_pow(places))
        .ok_or(Fault::TooManyDigits)?;
    Ok(if shift < 0 {
        Literal { numer, denom: power }
    } else {
        Literal { numer: product(numer, power)?, denom: 1 }
    })
}

/// Word processors and typeset tables turn `-` into the minus sign U+2212.
fn signed(text: &str) -> (i128, &str) {
    match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn value_of(mut digits: impl Iterator<Item = u8>) -> Result<i128, Fault> {
    digits
        .try_fold(0i128, |value, digit| value.checked_mul(10)?.checked_add((digit - b'0').into()))
        .ok_or(Fault::TooManyDigits)
}

fn product(a: i128, b: i128) -> Result<i128, Fault> {
    a.checked_mul(b).filter(|&product| product != i128::MIN).ok_or(Fault::TooManyDigits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_way_reads_what_the_general_one_does() {
        let alphabet = ["", "0", "7", "99999", ".", ",", "e"];
        let mut agreed = 0;
        for code in 0..7_usize.pow(5) {
            let text: String =
                (0..5).map(|place| alphabet[code / 7_usize.pow(place) % 7]).collect();
            for mark in [b'.', b','] {
                let Some(short) = short_decimal(text.as_bytes(), mark) else { continue };
                let Ok(general) = decimal(&text, mark) else { panic!("{text} is no number") };
                assert_eq!(short.numer * general.denom, general.numer * short.denom, "{text}");
                agreed += 1;
            }
        }
        assert!(agreed > 1000, "{agreed}");
    }
}
