//! Power laws through the lower ends of a series.

use super::Abscissa;
use super::strips::{Shows, Strip};
use crate::draw::{Canvas, Frame, Look};
use crate::figure::series::{Arrangement, Point};
use crate::statistics::{PowerLaw, Span};

pub(super) fn law<'a>(
    points: impl Iterator<Item = &'a Point<'a>>,
    abscissa: &Abscissa,
    shows: Shows,
) -> Option<PowerLaw> {
    PowerLaw::fit(
        points
            .filter_map(|point| Some((abscissa.position(point), shows.value(&point.summary)?.low))),
    )
}

/// "slope 0.94 (bound 0.89)". With several panels it has one slope for each, in their order.
pub(super) fn slopes(
    figure: &Arrangement,
    abscissa: &Abscissa,
    strip: &Strip,
    series: usize,
    with_bound: bool,
) -> Option<String> {
    let exponents = |shows| -> Option<Vec<String>> {
        let laws = (0..figure.headings.len()).map(|panel| {
            law(figure.panel(panel).filter(|point| point.series == series), abscissa, shows)
        });
        let shown = |law: PowerLaw| {
            format!("{:.2}", (law.exponent * 100.0).round() / 100.0 + 0.0).replace('-', "−")
        };
        let exponents: Vec<Option<String>> = laws.map(|law| law.map(shown)).collect();
        exponents
            .iter()
            .any(Option::is_some)
            .then(|| exponents.into_iter().map(|own| own.unwrap_or("–".into())).collect())
    };
    let measured = exponents(strip.shows)?.join(" / ");
    let bound = exponents(Shows::Bound).filter(|_| with_bound).map(|mut exponents| {
        if exponents.iter().all(|own| *own == exponents[0]) {
            exponents.truncate(1);
        }
        format!(" (bound {})", exponents.join(" / "))
    });
    Some(format!("slope {measured}{}", bound.unwrap_or_default()))
}

/// In short steps, since it is straight only if both axes are logarithmic.
pub(super) fn draw(
    canvas: &Canvas,
    frame: &Frame,
    law: PowerLaw,
    points: &[&Point],
    abscissa: &Abscissa,
    look: Look,
) {
    const STEPS: u8 = 48;
    let Some(range) =
        Span::around(points.iter().map(|point| abscissa.position(point)).filter(|&x| x > 0.0))
    else {
        return;
    };
    let xs = (0..=STEPS)
        .map(|step| range.low * (range.high / range.low).powf(f64::from(step) / f64::from(STEPS)));
    let curve: Vec<_> =
        xs.filter(|&x| frame.shows(law.at(x))).map(|x| frame.at(x, law.at(x))).collect();
    canvas.line(&curve, look.line());
}
