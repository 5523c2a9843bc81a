//! Loads the file of `--email-file`, or explains why it is refused. Only `source` does I/O. An
//! error is the reason for the refusal, and is safe to print.
//!
//! A file with a header and columns is read as a `sheet`, once its `column` of addresses is found.
//! Any other file is read as `text`, unless it is a `document` such as HTML. Either way, each line
//! below the heading is checked or is among the `doubts`. The `comparison` with the accounts adds more.

mod above_header;
mod cell;
mod column;
pub mod comparison;
mod damage;
mod document;
pub mod doubts;
mod findings;
mod heading;
mod rows;
mod sheet;
mod source;
mod tails;
mod text;
mod words;

use std::path::Path;

use keycard_client::EmailAddress;

use self::column::Column;
use self::comparison::Comparison;
use self::doubts::Origin;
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
        Ok(findings) => Ok(Comparison::new(Origin::File(name), findings)),
        Err(refusal) => Err(format!("cannot read the addresses in {name}: {refusal}")),
    }
}

/// Gives the addresses of `--email` the checks that a file's get.
pub fn of_flag(addresses: impl Iterator<Item = EmailAddress>) -> Comparison {
    let mut findings = Findings::default();
    for (place, address) in addresses.enumerate() {
        findings.add(address, place);
    }
    Comparison::new(Origin::Flag, findings)
}

fn find_addresses(text: &str, column_name: Option<&str>) -> Result<Findings, String> {
    let column: Result<Option<Column>, String> = match column_name {
        Some(name) => column::named(text, name).map(Some),
        None if document::is_json_lines(text) => Ok(None),
        None => column::usual(text),
    };
    // A sheet may have HTML in a column of notes, so it is looked for first.
    if let Ok(Some(column)) = &column {
        return sheet::read(text, column);
    }
    let is_refused_sheet: bool = column.is_err() && !document::starts_like_one(text);
    if let Some(format) = document::format_of(text).filter(|_| !is_refused_sheet) {
        return Err(format!(
            "it is {format}, whose other fields would be taken for leavers; save the people as CSV"
        ));
    }
    column?;
    text::read(text)
}
