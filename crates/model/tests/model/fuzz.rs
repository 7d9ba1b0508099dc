//! Arbitrary input ends in an instance or an error. `PROPTEST_CASES` makes the search longer.

use proptest::prelude::*;
use slackline_model::Rational;

use crate::support::*;

const NUMBER: &str = "[+-]?[0-9]{0,39}([.,][0-9]{0,39})?([eE][+-]?[0-9]{1,3})?(/-?[0-9]{1,39})?";

fn assert_sound(bytes: &[u8]) {
    match read(bytes) {
        Ok(instance) => {
            let mut written = Vec::new();
            instance.write(&mut written).unwrap();
            assert_eq!(read(written).unwrap(), instance);
            if let Ok(epsilon) = instance.least_slack() {
                assert_eq!(instance.require_slack(&epsilon), Ok(()));
            }
        }
        Err(error) => assert!(error.to_string().starts_with("jobs.csv"), "{error}"),
    }
}

fn cell() -> impl Strategy<Value = String> {
    prop_oneof![4 => "[0-9]{1,3}([./][0-9]{1,17})?", 2 => NUMBER, 1 => "[\",;\t\n\r #='a0-9é\u{feff}]{0,5}"]
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_is_a_number_that_reads_back_or_an_error(text in prop_oneof![NUMBER, "[0-9eE./+ −-]{0,12}", ".{0,8}"]) {
        match text.parse::<Rational>() {
            Ok(number) => prop_assert_eq!(number.to_decimal().parse(), Ok(number)),
            Err(error) => prop_assert!(error.to_string().contains("; ")),
        }
    }

    #[test]
    fn any_cells_under_a_header(rows in prop::collection::vec([cell(), cell(), cell(), cell()], 0..3), separator in "[,;\t]") {
        let rows: Vec<String> = rows.iter().map(|row| row.join(&separator)).collect();
        assert_sound(format!("{}\n{}", ["id", "r", "p", "d"].join(&separator), rows.join("\n")).as_bytes());
    }

    #[test]
    fn any_damage_to_a_valid_file(edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>(), any::<bool>()), 1..5)) {
        let mut bytes = b"Title\r\nid;r;p;d\r\n\"a\";0;1,5;3\r\nb;1/2;1e-2;4\r\n".to_vec();
        for (index, byte, insert) in edits {
            let at = index.index(bytes.len());
            bytes.splice(at..at + usize::from(!insert), [byte]);
        }
        assert_sound(&bytes);
    }
}
