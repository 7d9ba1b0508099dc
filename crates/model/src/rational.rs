use std::fmt;
use std::ops::{Add, Div, Mul, Sub};
use std::str::FromStr;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::literal::Literal;
use crate::{InputError, Ticks};

/// An exact number, such as ε or δ. Its arithmetic never overflows.
///
/// ```
/// # use slackline_model::Rational;
/// let epsilon: Rational = "0.1".parse()?;
/// assert_eq!(epsilon, Rational::new(1, 10));
/// assert_eq!((&epsilon + 1).times_ceil(30), 33);
/// # Ok::<(), slackline_model::InputError>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(BigRational);

impl Rational {
    /// `numer / denom`.
    ///
    /// # Panics
    /// If `denom` is zero.
    pub fn new(numer: i128, denom: i128) -> Self {
        // Files and JSON make one for each time, and machine words reduce far faster.
        if let (Ok(numer), Ok(denom @ 1..)) = (u64::try_from(numer), u64::try_from(denom)) {
            let common = numer.gcd(&denom);
            return Self(BigRational::new_raw((numer / common).into(), (denom / common).into()));
        }
        Self(BigRational::new(numer.into(), denom.into()))
    }

    /// The numerator in lowest terms, or `Ticks::MAX` (`MIN`) if it is beyond that.
    pub fn numer(&self) -> Ticks {
        saturated(self.0.numer())
    }

    /// The denominator in lowest terms, or `Ticks::MAX` if it is beyond that.
    pub fn denom(&self) -> Ticks {
        saturated(self.0.denom())
    }

    /// Whether this is above zero.
    pub fn is_positive(&self) -> bool {
        self.0.is_positive()
    }

    /// `1 / self`.
    ///
    /// # Panics
    /// If this is zero.
    #[must_use]
    pub fn recip(&self) -> Self {
        Self(self.0.recip())
    }

    /// The nearest float, for statistics and plots.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().unwrap_or(f64::NAN)
    }

    /// ⌊self · ticks⌋, saturating.
    pub fn times_floor(&self, ticks: Ticks) -> Ticks {
        match self.small_product(ticks) {
            Some((product, denom)) => product.div_euclid(denom),
            None => saturated(&(self.0.numer() * ticks).div_floor(self.0.denom())),
        }
    }

    /// ⌈self · ticks⌉, saturating. A whole `p` is below `self · ticks` exactly if it is below this.
    pub fn times_ceil(&self, ticks: Ticks) -> Ticks {
        self.times_floor(-ticks).saturating_neg()
    }

    fn small_product(&self, ticks: Ticks) -> Option<(Ticks, Ticks)> {
        let (numer, denom) = (self.0.numer().to_i64()?, self.0.denom().to_i64()?);
        Some((ticks.checked_mul(numer.into())?, denom.into()))
    }

    /// The nearest number with at most `digits` significant decimal digits, towards zero.
    #[must_use]
    pub fn truncated(&self, digits: u32) -> Self {
        if self.0.is_zero() {
            return self.clone();
        }
        let ten = BigRational::from(BigInt::from(10));
        let ceiling = ten.pow(digits as i32);
        let mut scale = ten.pow(0);
        while self.0.abs() * &scale < ceiling {
            scale *= &ten;
        }
        while self.0.abs() * &scale >= ceiling {
            scale /= &ten;
        }
        Self((&self.0 * &scale).trunc() / scale)
    }

    /// The exact value as a decimal (`3.5`) where one of at most 33 places exists, and otherwise
    /// as a fraction (`1/3`).
    pub fn to_decimal(&self) -> String {
        let decimal = || {
            let (numer, denom) = (self.0.numer().to_i128()?, self.0.denom().to_i128()?);
            let twos = denom.trailing_zeros();
            let places = twos.max((denom >> twos).ilog(5));
            let power = (1..=33)
                .contains(&places)
                .then(|| 10i128.pow(places))
                .filter(|power| power % denom == 0)?;
            // A reader must be able to hold the digits as one integer.
            let digits = numer.checked_mul(power / denom)?.checked_abs()?;
            let (sign, places) = (if numer < 0 { "-" } else { "" }, places as usize);
            Some(format!("{sign}{}.{:0places$}", digits / power, digits % power))
        };
        decimal().unwrap_or_else(|| self.to_string())
    }
}

fn saturated(value: &BigInt) -> Ticks {
    value.to_i128().unwrap_or(if value.is_negative() { Ticks::MIN } else { Ticks::MAX })
}

impl From<i128> for Rational {
    fn from(whole: i128) -> Self {
        Self(BigRational::from_integer(whole.into()))
    }
}

impl From<&Rational> for Rational {
    fn from(number: &Rational) -> Self {
        number.clone()
    }
}

impl FromStr for Rational {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let Literal { numer, denom } = Literal::parse(text.trim(), b'.')?;
        Ok(Self::new(numer, denom))
    }
}

/// Lowest terms: `7/2`, or `3` for a whole number.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0.numer().to_i64(), self.0.denom().to_i64()) {
            (Some(whole), Some(1)) => whole.fmt(f),
            (Some(numer), Some(denom)) if f.width().is_none() => write!(f, "{numer}/{denom}"),
            _ => self.0.fmt(f),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl serde::Serialize for Rational {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Rational {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Into<Rational>> $operator<T> for Rational {
            type Output = Rational;
            fn $method(self, other: T) -> Rational {
                Rational(self.0.$method(other.into().0))
            }
        }
        impl<T: Into<Rational>> $operator<T> for &Rational {
            type Output = Rational;
            fn $method(self, other: T) -> Rational {
                self.clone().$method(other)
            }
        }
    )*};
}

arithmetic!(Add add, Sub sub, Mul mul, Div div);
