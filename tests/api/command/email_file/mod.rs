//! The file of `--email-file`.

mod comparison;
mod every_line;
mod header;
mod rows;
mod sheet;
mod sheet_properties;
mod text;
mod text_properties;
