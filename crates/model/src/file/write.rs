//! Writes the plain form of an instance file.

use std::io;

use crate::text::spreadsheet_text;
use crate::{Instance, Objective};

impl Instance {
    /// Writes UTF-8 CSV with the header `id,release,processing,deadline` and exact numbers. Jobs
    /// with weights of their own get a column `weight`.
    pub fn write(&self, out: impl io::Write) -> io::Result<()> {
        let mut csv = csv::Writer::from_writer(out);
        // The csv crate's own conversion would hide the kind of error, such as a closed pipe.
        let io_error = |error: csv::Error| match error.kind() {
            csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
            _ => error.into(),
        };
        let weights = self.weights(Objective::Weight).ok().filter(|_| self.has_weights());
        let names = ["id", "release", "processing", "deadline", "weight"];
        csv.write_record(&names[..4 + usize::from(weights.is_some())]).map_err(io_error)?;
        for (index, job) in self.jobs().iter().enumerate() {
            let [release, processing, deadline] = [job.release, job.processing, job.deadline]
                .map(|ticks| self.time(ticks).to_decimal());
            // At the start of a row, `#` would make the job a comment.
            let id = self.id(index);
            let guard = if id.starts_with('#') { "'" } else { "" };
            let id = format!("{guard}{}", spreadsheet_text(&id));
            let weight = weights.as_ref().map(|it| it.value(it.of(index)).to_decimal());
            let cells = [id, release, processing, deadline].into_iter().chain(weight);
            csv.write_record(cells).map_err(io_error)?;
        }
        csv.flush()
    }
}
