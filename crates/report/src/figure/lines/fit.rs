//! Power laws through the lower ends of a series.

use slackline_results::{Marker, Statistic};

use super::Lines;
use crate::chart::Mark;
use crate::figure::arrangement::Point;
use crate::figure::table::Numbers;
use crate::statistics::{PowerLaw, Span};
use crate::table::Heading;

/// What a law is fitted to: a statistic, or else the bound.
type Fitted = Option<Statistic>;

impl Lines<'_> {
    /// The law and the range of x that it was fitted on. No law describes a series that reaches ∞.
    fn fit(&self, points: &[&Point], fitted: Fitted) -> Option<(PowerLaw, Span)> {
        let pair = |point: &&Point| {
            let y = fitted.map_or(point.summary.bound, |it| Some(point.value(it)?.low))?;
            Some((self.abscissa.position(point), y))
        };
        let pairs: Vec<(f64, f64)> = points.iter().filter_map(pair).collect();
        let is_wanted = self.figure.subject.spec.fit && self.abscissa.is_continuous();
        let is_possible = pairs.iter().all(|&(x, y)| x > 0.0 && y > 0.0 && y.is_finite());
        let range =
            Span::around(pairs.iter().map(|&(x, _)| x)).filter(|_| is_wanted && is_possible)?;
        Some((PowerLaw::fit(pairs)?, range))
    }

    /// For each panel, that of `series`.
    fn exponents(&self, series: usize, fitted: Fitted) -> Vec<Option<f64>> {
        let exponent = |panel| {
            let points = Vec::from_iter(self.figure.panel(panel).filter(|it| it.series == series));
            Some(self.fit(&points, fitted)?.0.exponent)
        };
        (0..self.figure.headings.len()).map(exponent).collect()
    }

    /// One exponent for each panel, or one for all if they agree.
    fn exponents_in_words(&self, series: usize, fitted: Fitted) -> Option<String> {
        let text = |exponent: f64| {
            format!("{:.2}", (exponent * 100.0).round() / 100.0 + 0.0).replace('-', "−")
        };
        let texts =
            Vec::from_iter(self.exponents(series, fitted).into_iter().map(|it| it.map(text)));
        if texts.iter().all(|own| *own == texts[0]) {
            return texts[0].clone();
        }
        Some(Vec::from_iter(texts.iter().map(|own| own.as_deref().unwrap_or("–"))).join(" / "))
    }

    /// The upper one of the measured strips is the one whose slopes are given.
    fn upper_statistic(&self) -> Fitted {
        self.strips.all().find_map(|strip| strip.statistic)
    }

    /// "slope 0.94 (bound 0.89)"
    pub(super) fn slopes(&self, series: usize) -> Option<String> {
        let has_bounds = self.strips.all().any(|strip| strip.has_bounds);
        let bound = self.exponents_in_words(series, None).filter(|_| has_bounds);
        let bound = bound.map(|exponents| format!(" (bound {exponents})")).unwrap_or_default();
        Some(format!("slope {}{bound}", self.exponents_in_words(series, self.upper_statistic())?))
    }

    pub(super) fn slope_numbers(&self) -> Option<Numbers> {
        self.figure.subject.spec.fit.then(|| {
            let series = 0..self.figure.series.len();
            let slopes =
                Vec::from_iter(series.map(|it| self.exponents(it, self.upper_statistic())));
            self.figure
                .numbers(Heading::new("slope", "slope"), |it| slopes[it.series][it.panel].into())
        })
    }

    /// It is straight only on two logarithmic axes.
    pub(super) fn law_curve(&self, points: &[&Point], statistic: Statistic) -> Option<Mark> {
        const STEPS: u8 = 20;
        let (law, Span { low, high }) = self.fit(points, Some(statistic))?;
        let xs =
            (0..STEPS).map(|step| low * (high / low).powf(f64::from(step) / f64::from(STEPS - 1)));
        let look = &points[0].look;
        let look = look.part("fit", look.dash, look.width, Marker::None);
        Some(Mark::curve(look, xs.map(|x| [x, law.at(x)])))
    }
}
