//! Places and rectangles on paper, and lines that are clipped or dashed.

use super::Length;

/// From the upper left corner of the figure.
pub(super) type Place = (Length, Length);

pub(super) fn millimetres(millimetres: f64) -> Length {
    (millimetres / 25.4 * 720.0).round() as Length
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rect {
    pub(super) left: Length,
    pub(super) top: Length,
    pub(super) right: Length,
    pub(super) bottom: Length,
}

impl Rect {
    pub(super) fn new((left, top): Place, (width, height): Place) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub(super) fn width(self) -> Length {
        self.right - self.left
    }

    pub(super) fn height(self) -> Length {
        self.bottom - self.top
    }

    pub(super) fn centre(self) -> Place {
        ((self.left + self.right) / 2, (self.top + self.bottom) / 2)
    }

    pub(super) fn corners(self) -> [Place; 4] {
        let Self { left, top, right, bottom } = self;
        [(left, top), (right, top), (right, bottom), (left, bottom)]
    }

    pub(super) fn contains(self, place: Place) -> bool {
        self.nearest(place) == place
    }

    pub(super) fn nearest(self, (x, y): Place) -> Place {
        (x.clamp(self.left, self.right), y.clamp(self.top, self.bottom))
    }

    /// `line`, with a point wherever it crosses one of the four lines that bound this rectangle.
    fn crossed(self, line: &[Place]) -> Vec<Place> {
        let mut points = Vec::from_iter(line.first().copied());
        for pair in line.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let share = |edge, from, to| f64::from(edge - from) / f64::from(to - from);
            let across = [self.left, self.right].map(|edge| share(edge, from.0, to.0));
            let down = [self.top, self.bottom].map(|edge| share(edge, from.1, to.1));
            let mut shares = [across, down].concat();
            shares.retain(|&share| 0.0 < share && share < 1.0);
            shares.sort_by(f64::total_cmp);
            points.extend(shares.into_iter().map(|share| between(from, to, share)).chain([to]));
        }
        points
    }

    /// The parts of `line` that lie inside.
    pub(super) fn clip_line(self, line: &[Place]) -> Vec<Vec<Place>> {
        self.crossed(line).split(|&place| !self.contains(place)).map(Vec::from).collect()
    }

    /// The part of a polygon that lies inside.
    pub(super) fn clip_polygon(self, corners: &[Place]) -> Vec<Place> {
        let closed = [corners, &corners[..corners.len().min(1)]].concat();
        self.crossed(&closed).into_iter().map(|place| self.nearest(place)).collect()
    }
}

fn between(from: Place, to: Place, share: f64) -> Place {
    let along = |from: Length, to: Length| from + (share * f64::from(to - from)).round() as Length;
    (along(from.0, to.0), along(from.1, to.1))
}

/// The dashes of `line`. `pattern` has the lengths of a dash, a gap, a dash and so on, or none.
pub(super) fn dashes(line: &[Place], pattern: &[Length]) -> Vec<Vec<Place>> {
    let mut lengths = pattern.iter().map(|&length| f64::from(length)).cycle();
    let mut next_length = || lengths.next().unwrap_or(f64::INFINITY);
    let (mut pieces, mut left) = (Vec::new(), next_length());
    let mut piece = Vec::from_iter(line.first().copied());
    for pair in line.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let length = f64::from(to.0 - from.0).hypot(f64::from(to.1 - from.1));
        while left < length {
            let end = between(from, to, left / length);
            piece.push(end);
            pieces.push(std::mem::replace(&mut piece, vec![end]));
            left += next_length();
        }
        piece.push(to);
        left -= length;
    }
    pieces.into_iter().chain([piece]).step_by(2).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_leaves_and_returns_is_cut_where_it_crosses() {
        let mut parts = Rect::new((0, 0), (40, 10)).clip_line(&[(0, 0), (20, 20), (40, 0)]);
        parts.retain(|part| !part.is_empty());
        assert_eq!(parts, [[(0, 0), (10, 10)], [(30, 10), (40, 0)]]);
    }

    #[test]
    fn dashes_go_on_around_a_corner() {
        let dashes = dashes(&[(0, 0), (10, 0), (10, 9)], &[6, 2]);
        assert_eq!(
            dashes,
            [&[(0, 0), (6, 0)][..], &[(8, 0), (10, 0), (10, 4)], &[(10, 6), (10, 9)]]
        );
    }
}
