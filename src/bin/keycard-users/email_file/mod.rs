//! Loads the file of `--email-file`, or explains why it is refused. Only `source` does I/O. An
//! error is the reason for the refusal, and is safe to print.
//!
//! A file with a header and columns is read as a `sheet`, once its `column` of addresses is found.
//! Any other file is read as `text`.

mod cell;
mod column;
pub mod comparison;
mod damage;
pub mod findings;
mod heading;
mod rows;
mod sheet;
mod source;
mod text;
mod words;

use std::path::Path;

use self::column::Column;
use self::comparison::Comparison;
use self::findings::Findings;
use crate::escape;

/// `-` means stdin. `output` is the file that the result will replace.
pub fn load(
    path: &Path,
    column: Option<&str>,
    output: Option<&Path>,
) -> Result<Comparison, String> {
    let path = Some(path).filter(|path| path.as_os_str() != "-");
    let name: String = match path {
        Some(path) => escape::visible(&path.to_string_lossy()),
        None => "stdin".to_owned(),
    };
    match source::read(path, output).and_then(|text| find_addresses(&text, column)) {
        Ok(findings) => Ok(Comparison::new(name, findings)),
        Err(refusal) => Err(format!("cannot read the addresses in {name}: {refusal}")),
    }
}

fn find_addresses(text: &str, column_name: Option<&str>) -> Result<Findings, String> {
    let column: Option<Column> = match column_name {
        Some(name) => Some(column::named(text, name)?),
        None => column::usual(text)?,
    };
    match column {
        Some(column) => sheet::read(text, &column),
        None => text::read(text),
    }
}
