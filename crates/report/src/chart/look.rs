//! How marks are drawn.

use slackline_results::{BoundSource, Colour, Dash, Marker};

use super::Length;

pub(crate) const WHITE: Colour = Colour::hex(0xFFFFFF);
pub(crate) const INK: Colour = Colour::hex(0x1A1A1A);
pub(crate) const MUTED: Colour = Colour::hex(0x555555);
pub(crate) const ALARM: Colour = Colour::hex(0xA83200);

/// The colour, line, marker and filling of some marks.
#[derive(Clone, Debug, PartialEq)]
pub struct Look {
    /// Whose look it is, and for which part of them. Together they name its style in pgfplots.
    pub(crate) name: String,
    pub(crate) role: &'static str,
    pub(crate) colour: Colour,
    /// How far the colour is moved towards white, from 0 to 1.
    pub(crate) paleness: f64,
    pub(crate) dash: Dash,
    pub(crate) width: Length,
    pub(crate) marker: Marker,
    pub(crate) radius: f64,
    pub(crate) is_hollow: bool,
    /// The opacity with which areas are filled.
    pub(crate) fill: Option<f64>,
}

impl Look {
    /// That of a measured value's marker.
    pub(crate) const RADIUS: f64 = 21.0;

    /// A solid line with this `marker`. `name` is what the look is called in pgfplots.
    pub fn new(name: &str, colour: Colour, marker: Marker) -> Self {
        Self {
            name: name.into(),
            role: "",
            colour,
            paleness: 0.0,
            dash: Dash::Solid,
            width: 10,
            marker,
            radius: Self::RADIUS,
            is_hollow: false,
            fill: None,
        }
    }

    /// For keys that explain a kind of mark.
    pub fn neutral() -> Self {
        Self::new("key", MUTED, Marker::Circle)
    }

    /// With another line, or with none.
    #[must_use]
    pub fn dashed(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    /// With white inside its markers.
    #[must_use]
    pub fn hollow(self) -> Self {
        Self { is_hollow: true, ..self }
    }

    /// A translucent area in its colour.
    #[must_use]
    pub fn band(&self) -> Self {
        self.area("band", 0.27)
    }

    /// Slackline's own bound is wide and pale, so that it still shows under a ratio that meets it.
    pub(crate) fn bound(&self, source: BoundSource) -> Self {
        let thin = |role, dash| self.part(role, dash, 6, self.marker).sized(16.0).hollow();
        match source {
            BoundSource::Published => thin("bound", Dash::Dashed),
            BoundSource::User => thin("declared bound", Dash::Dotted),
            BoundSource::Slackline => {
                self.part("sharper bound", Dash::Solid, 26, Marker::None).paler(0.68)
            }
        }
    }

    /// Another part of the same series, in its colour.
    pub(crate) fn part(
        &self,
        role: &'static str,
        dash: Dash,
        width: Length,
        marker: Marker,
    ) -> Self {
        Self { role, dash, width, ..Self::new(&self.name, self.colour, marker) }
    }

    pub(crate) fn area(&self, role: &'static str, opacity: f64) -> Self {
        Self { fill: Some(opacity), ..self.part(role, Dash::None, 4, Marker::None) }
    }

    pub(crate) fn paler(self, paleness: f64) -> Self {
        Self { paleness, ..self }
    }

    pub(crate) fn sized(self, radius: f64) -> Self {
        Self { radius, ..self }
    }

    /// The colour on paper.
    pub(crate) fn ink(&self) -> Colour {
        self.colour.tint(self.paleness)
    }
}
