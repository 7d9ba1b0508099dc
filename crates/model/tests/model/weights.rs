use slackline_model::limits::MAX_WEIGHT;
use slackline_model::{Instance, MissingSlack, Objective, Rational, Weights};

fn weights(numbers: &[&str]) -> Result<Weights, String> {
    let numbers: Vec<Rational> = numbers.iter().map(|text| text.parse().unwrap()).collect();
    Weights::from_rationals(&numbers).map_err(|error| error.to_string())
}

#[test]
fn weights_are_whole_over_their_least_common_denominator() {
    let weights = weights(&["1/4", "0", "5/6", "1e20"]).unwrap();
    assert_eq!(weights.denominator(), 12);
    assert_eq!([0, 1, 2, 3].map(|job| weights.of(job)), [3, 0, 10, 12 * 10i128.pow(20)]);
    assert_eq!(Weights::new(vec![5, 5], 5).unwrap(), Weights::UNIT);
}

#[test]
fn weights_that_are_negative_or_beyond_the_limit_are_refused() {
    assert!(weights(&["1", "-0.5"]).unwrap_err().contains("job number 2 has the negative weight"));
    assert!(weights(&["1e30", "1e-10"]).unwrap_err().contains("33 digits"));
    assert!(weights(&["1e37"]).is_err() && weights(&["1e-37"]).is_err());
    assert!(Weights::new(vec![MAX_WEIGHT - 1, 1], 1).is_ok());
    assert!(Weights::new(vec![MAX_WEIGHT, 1], 1).is_err());
}

#[test]
fn a_job_keeps_its_weight_when_others_are_dropped() {
    let plain = Instance::parse("r,p,d\n0,2,2\n0,1.5,9", "jobs.csv").unwrap();
    assert!(plain.weights(Objective::Weight).unwrap_err().to_string().starts_with("jobs.csv"));
    let weighted = plain.with_weights(weights(&["3", "7"]).unwrap()).unwrap();
    let kept = weighted.with_slack(&1.into(), MissingSlack::Drop).unwrap();
    assert_eq!(kept.weights(Objective::Weight).unwrap(), weights(&["7"]).unwrap());
    assert_eq!(kept.weights(Objective::Size).unwrap(), weights(&["1.5"]).unwrap());
}
