//! The colours and the styles at the head of the file, one for each look.

use std::collections::HashSet;

use slackline_results::{Colour, Dash, Marker};

use super::{hex, length, options};
use crate::chart::Look;
use crate::draw::Length;
use crate::draw::pen::{Shape, pattern};

const LONGEST_NAME: usize = 40;

#[derive(Default)]
pub(super) struct Styles {
    colours: Named<(String, Colour)>,
    looks: Named<Look>,
}

/// Things with names that differ, and that are safe in TeX.
struct Named<T>(Vec<(T, String)>, HashSet<String>);

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self(Vec::new(), HashSet::new())
    }
}

impl<T: PartialEq> Named<T> {
    /// The prefix keeps a user's name from being one of TikZ's own.
    fn name(&mut self, thing: T, label: &str) -> String {
        if let Some((_, name)) = self.0.iter().find(|(known, _)| *known == thing) {
            return name.clone();
        }
        let words = label.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
        let mut plain = Vec::from_iter(["sl"].into_iter().chain(words)).join("-");
        plain.truncate(LONGEST_NAME);
        let mut names = [plain.clone()].into_iter().chain((2..).map(|it| format!("{plain}-{it}")));
        let name = names.find(|name| self.1.insert(name.clone())).unwrap_or_default();
        self.0.push((thing, name.clone()));
        name
    }
}

impl Styles {
    pub(super) fn name(&mut self, look: &Look) -> String {
        self.looks.name(look.clone(), &format!("{} {}", look.name, look.role))
    }

    pub(super) fn definitions(mut self) -> String {
        let mut styles = String::new();
        for (look, name) in &self.looks.0 {
            let colour = self.colours.name((look.name.clone(), look.colour), &look.name);
            styles += &format!("  {name}/.style={{{}}},\n", style(look, colour));
        }
        let colour = |((_, colour), name): &((String, Colour), String)| {
            format!("\\definecolor{{{name}}}{{HTML}}{{{}}}\n", hex(*colour))
        };
        format!(
            "{}\\tikzset{{\n{styles}}}\n",
            self.colours.0.iter().map(colour).collect::<String>()
        )
    }
}

fn style(look: &Look, mut colour: String) -> String {
    if look.paleness > 0.0 {
        colour += &format!("!{:.0}", 100.0 * (1.0 - look.paleness));
    }
    let steps = pattern(look.dash).iter().zip(["on", "off"].into_iter().cycle());
    let steps = Vec::from_iter(steps.map(|(&step, switch)| format!("{switch} {}", length(step))));
    let line = match look.dash {
        Dash::None if look.marker == Marker::None => "draw=none".into(),
        Dash::None => "only marks".into(),
        Dash::Solid => format!("line width={}", length(look.width)),
        _ => format!("line width={}, dash pattern={}", length(look.width), steps.join(" ")),
    };
    let fill = look.fill.map(|opacity| format!("fill={colour}, fill opacity={opacity:.2}"));
    options([format!("color={colour}"), line, fill.unwrap_or_default(), marker(look)])
}

fn marker(look: &Look) -> String {
    let Some(shape) = Shape::of(look.marker) else { return String::new() };
    let (name, turn) = match look.marker {
        Marker::Square => ("square*", 0.0),
        Marker::Diamond => ("diamond*", 0.0),
        Marker::Pentagon => ("pentagon*", 0.0),
        Marker::Star => ("star", 0.0),
        Marker::Plus => ("+", 0.0),
        Marker::Cross => ("x", 0.0),
        Marker::Bar => ("-", 0.0),
        Marker::Circle | Marker::None => ("*", 0.0),
        _ => ("triangle*", shape.turn),
    };
    let has_stroke = shape.is_rays || look.is_hollow;
    let stroke = if has_stroke { shape.stroke_width(look.radius, look.is_hollow) } else { 1 };
    let radius = look.radius - if shape.is_rays { 0.0 } else { f64::from(stroke) / 2.0 };
    // The size of pgf's square is half its side, and its diamond is narrower than high.
    let reach = shape.reach * if look.marker == Marker::Square { 0.5f64.sqrt() } else { 1.0 };
    let further = [
        (true, format!("solid, line width={}", length(stroke))),
        (turn != 0.0, format!("rotate={turn}")),
        (look.marker == Marker::Diamond, "xscale=1.33".into()),
        (look.is_hollow, "fill=white".into()),
    ];
    let further = options(further.into_iter().filter_map(|(applies, it)| applies.then_some(it)));
    let size = length((radius * reach).round() as Length);
    format!("mark={name}, mark size={size}, mark options={{{further}}}")
}
