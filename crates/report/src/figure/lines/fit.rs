//! Power laws through the lower ends of a series.

use super::Lines;
use super::strips::{Shows, Strip};
use crate::draw::{Canvas, Frame};
use crate::figure::arrangement::Point;
use crate::statistics::{PowerLaw, Span};

impl Lines<'_> {
    /// The law and the range of x that it was fitted on. No law describes a series that reaches ∞.
    fn fit(&self, points: &[&Point], shows: Shows) -> Option<(PowerLaw, Span)> {
        let pair = |point: &&Point| {
            Some((self.abscissa.position(point), shows.value(&point.summary)?.low))
        };
        let pairs: Vec<(f64, f64)> = points.iter().filter_map(pair).collect();
        let is_wanted = self.figure.plan.spec.fit && self.abscissa.is_continuous();
        let is_possible = pairs.iter().all(|&(x, y)| x > 0.0 && y > 0.0 && y.is_finite());
        let range =
            Span::around(pairs.iter().map(|&(x, _)| x)).filter(|_| is_wanted && is_possible)?;
        Some((PowerLaw::fit(pairs)?, range))
    }

    /// One exponent for each panel, or one for all if they agree.
    fn exponents(&self, series: usize, shows: Shows) -> Option<String> {
        let exponent = |panel| {
            let points: Vec<&Point> =
                self.figure.panel(panel).filter(|point| point.series == series).collect();
            let (law, _) = self.fit(&points, shows)?;
            Some(format!("{:.2}", (law.exponent * 100.0).round() / 100.0 + 0.0).replace('-', "−"))
        };
        let exponents: Vec<Option<String>> =
            (0..self.figure.headings.len()).map(exponent).collect();
        if exponents.iter().all(|own| *own == exponents[0]) {
            return exponents[0].clone();
        }
        Some(
            exponents
                .iter()
                .map(|own| own.as_deref().unwrap_or("–"))
                .collect::<Vec<_>>()
                .join(" / "),
        )
    }

    /// "slope 0.94 (bound 0.89)", for the upper one of the measured strips.
    pub(super) fn slopes(&self, series: usize) -> Option<String> {
        let strip = self.strips.all().find(|strip| strip.shows != Shows::Bound)?;
        let bound = self
            .exponents(series, Shows::Bound)
            .filter(|_| self.strips.all().any(Strip::has_bound));
        let bound = bound.map(|exponents| format!(" (bound {exponents})")).unwrap_or_default();
        Some(format!("slope {}{bound}", self.exponents(series, strip.shows)?))
    }

    /// Says whether there was a law to draw. It is straight only on two logarithmic axes.
    pub(super) fn draw_fit(
        &self,
        canvas: &Canvas,
        frame: &Frame,
        points: &[&Point],
        shows: Shows,
    ) -> bool {
        const STEPS: u8 = 48;
        let Some((law, Span { low, high })) = self.fit(points, shows) else { return false };
        let xs =
            (0..=STEPS).map(|step| low * (high / low).powf(f64::from(step) / f64::from(STEPS)));
        let curve: Vec<_> =
            xs.filter(|&x| frame.shows(law.at(x))).map(|x| frame.at(x, law.at(x))).collect();
        canvas.line(&curve, self.figure.look(points[0]).line());
        true
    }
}
