//! The measures of the room algorithm's audit. It also has those of [the ceiling](crate::measures::CEILING).

use slackline_model::Measure;

/// Jobs that did not finish when a machine that always runs its newest job would (facts 1 and 3).
pub const OUT_OF_TURN: Measure = Measure::new("room_out_of_turn");
/// Admissions that left less room than κp (fact 2).
pub const OVERDRAWN: Measure = Measure::new("room_overdrawn");
/// Jobs that were available and not admitted while a machine had the room Gp (fact 4).
pub const LEFT_WAITING: Measure = Measure::new("room_left_waiting");
/// Jobs that finished after their deadlines (Lemma 1).
pub const OVERDUE: Measure = Measure::new("room_overdue");
/// The largest σ∫dt/R of a machine, over what Lemma 2 allows.
pub const INTEGRAL_SHARE: Measure = Measure::new("room_integral_share");
/// The longest spell, over what Lemma 3 allows.
pub const SPELL_SHARE: Measure = Measure::new("room_spell_share");
/// Spells that are longer than Lemma 3 allows.
pub const LONG_SPELLS: Measure = Measure::new("room_long_spells");
/// Spells that are longer than it would allow with 1/σ for (1 + σ)/σ: a control that can fail.
pub const LONG_SPELLS_CONTROL: Measure = Measure::new("room_long_spells_control");
