//! The record of how an output folder was made.

/// How a folder's rows were made.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Provenance {
    /// The version of Slackline.
    pub version: String,
    /// The text of the experiment file.
    pub experiment: String,
    /// Each input file as the experiment names it, with its SHA-256.
    pub inputs: Vec<(String, String)>,
    /// The processor, its cores and the operating system.
    pub machine: String,
}
