use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use slackline_model::InputError;
use slackline_model::text::quoted;

const MOST_MIB: u64 = 64;

/// The `font` of a style.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub enum Font {
    /// DejaVu Sans Condensed.
    #[default]
    Sans,
    /// DejaVu Serif Condensed.
    Serif,
    /// The user's TrueType or OpenType file.
    File(PathBuf),
}

impl TryFrom<String> for Font {
    type Error = InputError;

    fn try_from(text: String) -> Result<Self, InputError> {
        let lower = text.to_lowercase();
        match lower.trim() {
            "sans" | "sans-serif" => Ok(Self::Sans),
            "serif" => Ok(Self::Serif),
            _ if [".ttf", ".otf", ".ttc"].iter().any(|ending| lower.ends_with(ending)) => {
                Ok(Self::File(text.into()))
            }
            _ => Err(InputError::new(format!(
                "unknown font {}; write \"sans\", \"serif\" or the path of a .ttf or .otf file. \
                 `fc-list` shows the files of the installed fonts",
                quoted(&text)
            ))),
        }
    }
}

impl Font {
    /// The content of a font file, which is known to have outlines.
    pub fn read(path: &Path) -> Result<Vec<u8>, InputError> {
        let refuse = |problem: String| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            InputError::new(format!("{} {problem}", quoted(&name)))
        };
        let unreadable = |error| {
            let fix = "check the path, which is relative to the experiment file";
            refuse(format!("cannot be read ({error}); {fix}"))
        };
        let metadata = fs::metadata(path).map_err(unreadable)?;
        if !metadata.is_file() || metadata.len() > MOST_MIB << 20 {
            return Err(refuse(format!("is not a file of up to {MOST_MIB} MiB; name a font")));
        }
        let bytes = fs::read(path).map_err(unreadable)?;
        let has_outlines = ttf_parser::Face::parse(&bytes, 0)
            .is_ok_and(|face| face.tables().glyf.is_some() || face.tables().cff.is_some());
        match has_outlines {
            true => Ok(bytes),
            false => Err(refuse("is not a TrueType or OpenType font; name another file".into())),
        }
    }
}
