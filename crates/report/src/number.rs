//! Numbers as people read them.

use slackline_model::Rational;
pub use slackline_results::bound_text as bound;

use crate::statistics::Span;

/// The nearest number with `digits` significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A parameter as it would be written: 0.25, 200, 1/3, 1/32.
pub fn parameter(value: f64) -> String {
    let is_reciprocal = value.recip().fract() == 0.0 && value > 1e-3;
    let digits = if is_reciprocal { 3 } else { 12 };
    let is_short = rounded(value, digits) == value || value.fract() == 0.0;
    let as_fraction = |denominator: u32| {
        let numerator = (value * f64::from(denominator)).round();
        (numerator / f64::from(denominator) == value).then(|| format!("{numerator}/{denominator}"))
    };
    match is_short {
        true => plain(value),
        false => (2..=1000).find_map(as_fraction).unwrap_or_else(|| plain(rounded(value, 6))),
    }
}

/// All digits, and powers of ten for what would need many zeros.
pub(crate) fn plain(value: f64) -> String {
    let text = if !value.is_finite() {
        value.to_string().replace("inf", "∞")
    } else if value != 0.0 && !(1e-4..1e9).contains(&value.abs()) {
        return scientific(value);
    } else {
        value.to_string()
    };
    text.replace('-', "−")
}

/// 10⁶, 2.5×10⁻⁷
pub(crate) fn scientific(value: f64) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let raise = |digit: char| digit.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    let exponent: String = exponent.chars().map(raise).collect();
    match mantissa {
        "1" => format!("10{exponent}"),
        _ => format!("{}×10{exponent}", mantissa.replace('-', "−")),
    }
}

/// A measured value to about three digits: 1.05, 23.4, 929, 1988, 22,598.
pub fn measure(value: f64) -> String {
    fixed(value, 3, f64::round)
}

/// A quotient of two algorithms, which are often close: 1.004.
pub(crate) fn quotient(value: f64) -> String {
    fixed(value, digits_of_quotient(value), f64::round)
}

/// Both ends of its interval, rounded outwards.
pub(crate) fn quotient_ends(Span { low, high }: Span) -> [String; 2] {
    [
        fixed(low, digits_of_quotient(low), f64::floor),
        fixed(high, digits_of_quotient(high), f64::ceil),
    ]
}

fn digits_of_quotient(value: f64) -> i32 {
    if rounded(value, 3) < 1.0 { 3 } else { 4 }
}

fn fixed(value: f64, digits: i32, round: fn(f64) -> f64) -> String {
    let size = rounded(value.abs(), 3);
    if value != 0.0 && !(1e-4..1e9).contains(&size) {
        return plain(rounded(value, 3));
    }
    if value >= 1e4 {
        return count(round(rounded(value, 12)) as usize);
    }
    let decimals = if value == 0.0 { 2 } else { (digits - 1 - size.log10().floor() as i32).max(0) };
    let scale = 10f64.powi(decimals);
    // 1.1 × 100 is a little above 110, and must not be rounded up to 111.
    let steps = round(rounded(value * scale, 12));
    format!("{:.*}", decimals as usize, steps / scale).replace('-', "−")
}

/// One number if the value is known, and otherwise a range that is rounded outwards.
pub fn span(span: Span) -> String {
    if span.is_exact() {
        return measure(span.low);
    }
    let dash = if span.low < 0.0 { " to " } else { "–" };
    ends(span).join(dash)
}

/// Both ends, rounded outwards.
pub fn ends(span: Span) -> [String; 2] {
    [fixed(span.low, 3, f64::floor), fixed(span.high, 3, f64::ceil)]
}

/// A confidence interval, rounded outwards.
pub(crate) fn interval(span: Span) -> String {
    format!("[{}]", ends(span).join(", "))
}

/// An exact weight: 12,345 or 7.25, and to six digits if it has many more.
pub(crate) fn weight(weight: &Rational) -> String {
    match usize::try_from(weight.numer()) {
        Ok(whole) if weight.denom() == 1 => count(whole),
        _ => parameter(weight.to_f64()),
    }
}

/// 12,345
pub fn count(count: usize) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", self::count(count / 1000), count % 1000),
    }
}

/// "1 run", "2 runs"
pub fn counted(how_many: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(how_many), if how_many == 1 { "" } else { "s" })
}

/// A share to two digits, or more where it nears the whole: 0.35%, 41%, 99.78%.
pub fn percent(share: f64) -> String {
    let percent = share * 100.0;
    format!("{}%", plain(if percent < 99.5 { rounded(percent, 2) } else { rounded(percent, 4) }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parameters_read_as_they_were_written() {
        assert_eq!([0.125, 0.03125].map(parameter), ["0.125", "1/32"]);
        let written = [0.1, 200.0, 1.0 / 3.0, 1e-6, 2.5e12, -0.5, 0.999999].map(parameter);
        assert_eq!(written, ["0.1", "200", "1/3", "10⁻⁶", "2.5×10¹²", "−0.5", "0.999999"]);
    }

    #[test]
    fn measures_keep_three_digits_and_all_whole_ones() {
        let written =
            [1.0, 1.046, 9.996, 23.44, 928.6, 1988.0, 0.01234, 0.0, f64::INFINITY].map(measure);
        assert_eq!(written, ["1.00", "1.05", "10.0", "23.4", "929", "1988", "0.0123", "0.00", "∞"]);
    }

    #[test]
    fn a_range_is_rounded_outwards_so_that_it_still_holds() {
        assert_eq!(span(Span { low: 1.238, high: 1.241 }), "1.23–1.25");
        assert_eq!(span(Span { low: 1.09, high: 1.1 }), "1.09–1.10");
        assert_eq!(span(Span { low: 1.0, high: f64::INFINITY }), "1.00–∞");
    }

    #[test]
    fn counts_are_grouped_in_thousands() {
        assert_eq!([999, 1000, 1_002_003].map(count), ["999", "1,000", "1,002,003"]);
    }
}
