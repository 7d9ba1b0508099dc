//! Writes the plain form of an instance file.

use std::io;

use crate::Instance;
use crate::text::spreadsheet_text;

impl Instance {
    /// Writes UTF-8 CSV with the header `id,release,processing,deadline` and exact numbers.
    pub fn write(&self, out: impl io::Write) -> io::Result<()> {
        let mut csv = csv::Writer::from_writer(out);
        // The csv crate's own conversion would hide the kind of error, such as a closed pipe.
        let io_error = |error: csv::Error| match error.kind() {
            csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
            _ => error.into(),
        };
        csv.write_record(["id", "release", "processing", "deadline"]).map_err(io_error)?;
        for (index, job) in self.jobs().iter().enumerate() {
            let [release, processing, deadline] = [job.release, job.processing, job.deadline]
                .map(|ticks| self.time(ticks).to_decimal());
            // At the start of a row, `#` would make the job a comment.
            let id = self.id(index);
            let guard = if id.starts_with('#') { "'" } else { "" };
            csv.write_record([
                &format!("{guard}{}", spreadsheet_text(&id)),
                &release,
                &processing,
                &deadline,
            ])
            .map_err(io_error)?;
        }
        csv.flush()
    }
}
