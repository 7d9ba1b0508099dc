//! The integers β and 1/γ that minimise α, subject to inequality (1).

use slackline_model::{InputError, Rational};

/// The search takes about 5/√s steps.
const SMALLEST_S: (i128, i128) = (1, 2_000_000);

/// With w = 1 + 2s and g = 1/γ, inequality (1) reads β ≥ 2wg/(sg − 2w) for sg > 2w, which implies
/// Lemma 4's condition. α is proportional to 2β + wg.
pub(super) fn best_beta_and_gamma(s: &Rational) -> Result<(Rational, Rational), InputError> {
    if *s < Rational::new(SMALLEST_S.0, SMALLEST_S.1) {
        return Err(InputError::new(
            "blocking-tuned needs an epsilon of at least 1e-6; use `blocking`",
        ));
    }
    let w = s * 2 + 1;
    let least_beta = |g: i128| {
        Some(s * g - &w * 2).filter(Rational::is_positive).map(|room| &w * (2 * g) / room)
    };
    let cost = |beta: Rational, g: i128| beta * 2 + &w * g;

    // For a real β the cost is convex in g and least at sg = 2w + √(8w). So walk outward from
    // there, until even a real β cannot reach the best cost so far.
    let centre = ((2.0 * w.to_f64() + (8.0 * w.to_f64()).sqrt()) / s.to_f64()) as i128;
    let mut best: Option<(Rational, i128, i128)> = None;
    for (mut g, step) in [(centre, -1), (centre + 1, 1)] {
        while let Some(real_beta) = least_beta(g) {
            let beta = real_beta.times_ceil(1);
            if best.as_ref().is_some_and(|(least, ..)| cost(real_beta, g) > *least) {
                break;
            }
            let candidate = (cost(beta.into(), g), beta, g);
            best = best.into_iter().chain([candidate]).min();
            g += step;
        }
    }
    let (_, beta, g) = best.expect("sg > 2w at the centre");
    Ok((beta.into(), Rational::new(1, g)))
}
