//! Escapes text, so that a terminal, a spreadsheet or a shell does not interpret it.

/// Controls, line separators, and the marks that reorder or hide the text around them.
fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// Spells out unsafe characters as `\u001b`. Inside compact JSON, that keeps the value the same.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unsafe(c) {
            shown.push_str(&format!("\\u{:04x}", u32::from(c)));
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Puts `'` wherever a spreadsheet could start a formula. In many locales it splits a CSV at `;`,
/// even inside our quotes.
pub fn csv_cell(text: &str) -> String {
    let mut cell = String::with_capacity(text.len());
    for part in text.split_inclusive(';') {
        let start: &str = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        if part.starts_with(['\t', '\r'])
            || start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        {
            cell.push('\'');
        }
        cell += &visible(part);
    }
    cell
}

/// One word for a shell, or `None` for text that shells would quote in different ways. For example,
/// fish reads a backslash inside single quotes, and PowerShell ends them at a curly quote.
pub fn shell_word(text: &str) -> Option<String> {
    let is_special = |c: char| is_unsafe(c) || matches!(c, '\'' | '"' | '\\' | '‘'..='‟');
    (!text.contains(is_special)).then(|| format!("'{text}'"))
}
