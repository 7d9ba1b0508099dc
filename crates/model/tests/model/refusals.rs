//! What is wrong or ambiguous gets a message with the file, the line and the fix.

use crate::support::*;

#[track_caller]
fn refuses(text: impl AsRef<[u8]>, words: &[&str]) {
    let error = read(text).unwrap_err();
    assert!(error.to_string().starts_with("jobs.csv"), "{error}");
    assert_mentions(error, words);
}

#[test]
fn impossible_jobs() {
    refuses("id,r,p,d\na,0,1,2\nb,0,-1,2\n", &["line 3", "`b`", "negative size"]);
    refuses("id,r,p,d\na,-1,1,2\n", &["line 2", "negative release"]);
    refuses("id,r,p,d\na,5,1,2\n", &["line 2", "before its release"]);
    refuses("id,r,p,d\na,0,1,2\n\na,0,1,2\n", &["line 4", "duplicate id `a`", "line 2"]);
}

#[test]
fn missing_or_malformed_cells() {
    refuses("r,p,d\n0,1\n", &["line 2", "deadline", "missing"]);
    refuses("r,p,d\n0,one,2\n", &["line 2", "processing", "`one`"]);
    refuses("id,r,p,d\n,0,1,2\n", &["line 2", "id is empty"]);
    refuses("r,p,d,note\n0,1,2,\"open\n1,1,3,\n", &["line 2", "quote"]);
}

#[test]
fn a_row_of_totals_is_no_job() {
    refuses("id,r,p,d\na,0,1,2\nb,1,1,3\nTotal,1,2,5\n", &["line 4", "`Total`", "remove the row"]);
    refuses("r,p,d,note\n0,1,2,\n1,1,3,\n1,2,5,Sum:\n", &["line 4", "`Sum`"]);
    assert!(read("r,p,d,kind\n0,1,2,sum\n1,1,3,sort\n1,3,5,sum\n").is_ok());
}

#[test]
fn a_job_that_may_be_commented_out_is_ambiguous() {
    refuses("id,r,p,d\na,0,1,2\n#b,1,1,3\n", &["line 3", "a job or a comment"]);
    let numbered = read("id,r,p,d\n#1,0,1,2\n#2,1,1,3\n").unwrap();
    let mut written = Vec::new();
    numbered.write(&mut written).unwrap();
    assert_eq!(read(written).unwrap().id(1), "#2");
}

#[test]
fn lines_are_counted_past_titles_empty_rows_and_line_breaks_in_cells() {
    refuses("Title\r\n\r\nr,p,d,note\r\n0,1,2,\"a\r\nb\"\r\n\r\n0,x,2,\r\n", &["line 7"]);
}

#[test]
fn headers_that_are_missing_or_ambiguous() {
    refuses("", &["empty"]);
    refuses("0,1,2\n", &["line 1", "no header"]);
    refuses("id,release,processing\na,0,1\n", &["line 1", "no deadline column"]);
    refuses("r,size,duration,d\n0,1,1,2\n", &["`size`", "`duration`"]);
    refuses("r (s),p (min),d (s)\n0,1,200\n", &["different units"]);
    refuses("r,p,deadline (relative)\n0,1,2\n", &["relative"]);
}

#[test]
fn a_header_with_unknown_names_is_not_called_missing() {
    for separator in [",", ";", "\t", " "] {
        let table = "Auftrag,Beginn,Dauer,Frist\na,0,1,2\n".replace(',', separator);
        refuses(format!("Woche drei\n{table}"), &["line 2", "no release column", "`Dauer`"]);
    }
    refuses("release:processing:deadline\n0:1:2\n", &["line 1", "the header has no"]);
    refuses("Release time Size Due\n0 1 2\n", &["line 1", "separate the columns"]);
}

#[test]
fn commas_and_points_that_could_be_misread() {
    refuses("r,p,d\n0,1,5,3\n", &["line 2", "4 cells", "decimal comma"]);
    refuses("r,p,d\n0,1,\"1,000\"\n", &["line 2", "ambiguous", "1000"]);
    refuses("r;p;d\n0;1;1.000\n", &["line 2", "ambiguous"]);
    refuses("r;p;d\n0;1,5;3\n0;1.5;3\n", &["line 3", "mix points and commas"]);
    refuses("r;p;d\n0;1,250;1.300\n", &["line 2", "`1.300` is ambiguous"]);
    refuses("r;p;d\n0;1.5;1.000,5\n", &["line 2", "mix points and commas"]);
    for number in ["1.00,5", "1.0000.000", "0.100.000", "1,000.000,5", "1 00", "1 000'000"] {
        refuses(format!("r;p;d\n0;1;{number}\n"), &["line 2", "not a number"]);
    }
}

#[test]
fn files_that_are_no_text() {
    refuses(b"PK\x03\x04workbook", &["save it as CSV"]);
    refuses(b"\x1f\x8b\x08", &["gzipped", "cut short"]);
    refuses([&[b'a'; 257][..], b"ustar\0"].concat(), &["tar archive; unpack it"]);
    refuses(b"\x28\xb5\x2f\xfd", &["zstd; unpack it"]);
    refuses(b"PAR1\x15", &["Parquet", "`trace`"]);
    refuses(b"r,p,d\n0,1,\x002\n", &["line 2", "not text"]);
    refuses(b"\xff\xfer\x00,", &["not text"]);
}
