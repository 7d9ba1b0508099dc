use slackline_model::Rational;

use crate::support::*;

#[test]
fn a_slack_of_exactly_epsilon_is_enough() {
    let instance = read("r,p,d\n0,3,3.3\n0,0,0\n1,1,5\n").unwrap();
    assert_eq!(instance.least_slack(), Ok(Rational::new(1, 10)));
    assert_eq!(instance.require_slack(&Rational::new(1, 10)), Ok(()));
}

#[test]
fn a_job_without_the_slack_is_named_with_both_fixes() {
    let error = read("id,r,p,d\na,0,1,5\nb,1,3,5\n")
        .unwrap()
        .require_slack(&Rational::new(1, 2))
        .unwrap_err();
    assert!(!error.to_string().contains("floating"));
    assert_mentions(error, &["jobs.csv, line 3", "`b`", "from 5 to 5.5", "ε = 1/3"]);
}

#[test]
fn a_miss_by_rounding_is_called_so_and_the_epsilon_offered_fits() {
    let instance = read("r,p,d\n0,3,3.2999999999999998\n").unwrap();
    let error = instance.require_slack(&Rational::new(1, 10)).unwrap_err();
    assert_mentions(error, &["line 2", "2e-16", "floating-point", "ε = 0.09999,"]);
    assert_eq!(instance.require_slack(&"0.09999".parse().unwrap()), Ok(()));
}

#[test]
fn an_instance_without_slack_has_no_epsilon() {
    assert_mentions(
        read("r,p,d\n0,1,5\n0,2,2\n").unwrap().least_slack().unwrap_err(),
        &["line 3", "no slack"],
    );
}
