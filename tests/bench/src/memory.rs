//! The most memory that one hostile reply can make a process take.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::Command;
use std::thread;

use crate::{Result, TARGET, cargo, stdout_of};

const MIB: usize = 1 << 20;

/// The placeholder for the repeated part.
const HERE: &str = "@";

const IN_ITEMS: &str = "@0";
const IN_A_LIST: &str = r#"{USER,"new":[@0]}"#;
const IN_A_MAP: &str = r#"{USER,@"":0}"#;

/// Where serde_json's `raw_value` is on, a `Value` parses the string in these as JSON.
const IN_A_RAW_EMAIL: &str = r#"{"email":{"$serde_json::private::RawValue":"[@0]"}}"#;
const IN_A_RAW_FIELD: &str = r#"{USER,"new":{"$serde_json::private::RawValue":"[@0]"}}"#;
const IN_A_RAW_FIELD_OF_THE_PAGE: &str =
    r#"{USER}],"new":[{"$serde_json::private::RawValue":"[@0]"}"#;

/// A place in `items`, and what is repeated there. `#` becomes a number that rises.
const SHAPES: [(&str, &str); 19] = [
    (IN_ITEMS, "0,"),
    (IN_ITEMS, r#"{"email":"a"},"#),
    (IN_ITEMS, r##"{"id":"#","email":"a","identifier":"a","role":"a"},"##),
    (IN_ITEMS, "{USER},"),
    (IN_A_LIST, r#""a","#),
    (IN_A_LIST, "[0],"),
    (IN_A_LIST, "[0,0,0,0,0,0,0,0,0],"),
    (IN_A_LIST, r#"{"":0},"#),
    (IN_A_LIST, r#"{"a":{"a":{"a":{"a":{"a":"a"}}}}},"#),
    (IN_A_LIST, r#"{"a":0,"b":0,"c":0,"d":0,"e":0,"f":0,"g":0,"h":0,"i":0,"j":0,"k":0,"l":0},"#),
    (IN_A_MAP, r##""#":"a","##),
    (IN_A_MAP, r##""#":{"":0},"##),
    (r#"{USER,"permissions":{@"":{}}}"#, r##""#":{"a":true},"##),
    (r#"{"created_at":"@"}"#, "\x7f"),
    (r#"{"created_at":"\n@"}"#, "\x7f"),
    (r#"{"id":"@"}"#, "a"),
    (IN_A_RAW_EMAIL, r#"{\"\":0},"#),
    (IN_A_RAW_FIELD, r#"{\"\":0},"#),
    (IN_A_RAW_FIELD_OF_THE_PAGE, r#"{\"\":0},"#),
];

const USER: &str = r#""id":"u","role":"r","status":"s","source":"s","created_at":"2020-01-01T00:00:00Z","updated_at":"2020-01-01T00:00:00Z""#;

pub fn run() -> Result<()> {
    cargo("build --release -p reader", TARGET)?;
    for (limit, bound) in [(16 * MIB, 208.0), (MIB, 40.0)] {
        println!("\none reply under a limit of {} MiB, peak MiB\n", limit / MIB);
        let mut worst: f64 = 0.0;
        for (place, unit) in SHAPES {
            let mut peak: f64 = 0.0;
            for items_as in ["User", "Value", "RawValue"] {
                // The manual says that a caller's own `Value` may pass the bound in this way.
                if items_as == "Value" && [IN_A_RAW_EMAIL, IN_A_RAW_FIELD].contains(&place) {
                    continue;
                }
                for padded_to in [None, Some(limit)] {
                    let body = |bytes: usize| body(place, unit, bytes, padded_to);
                    peak = peak.max(worst_peak(limit, items_as, body)?);
                }
            }
            println!("{peak:6.1}  {} in {place}", unit.escape_debug());
            worst = worst.max(peak);
        }
        println!("{worst:6.1}  the worst");
        if worst > bound {
            return Err(format!("that is past the bound of {bound} MiB").into());
        }
    }
    Ok(())
}

/// The worst reply is the largest that is not refused, so this closes in on it.
fn worst_peak(limit: usize, items_as: &str, body: impl Fn(usize) -> String) -> Result<f64> {
    let (mut read, mut refused, mut worst): (usize, usize, f64) = (0, limit - 1000, 0.0);
    for _ in 0..9 {
        let bytes = read.midpoint(refused);
        let (was_read, peak) = serve_once(body(bytes), limit, items_as)?;
        *(if was_read { &mut read } else { &mut refused }) = bytes;
        worst = worst.max(peak);
    }
    Ok(worst)
}

/// Padding fills the limit, and has a lone surrogate, which makes the client copy the text.
fn body(place: &str, unit: &str, bytes: usize, padded_to: Option<usize>) -> String {
    let unit = unit.replace("USER", USER);
    let mut repeated = String::new();
    while repeated.len() < bytes {
        match unit.split_once('#') {
            Some((start, end)) => repeated.extend([start, &format!("{:06x}", repeated.len()), end]),
            None => repeated.push_str(&unit),
        }
    }
    let items = place.replace("USER", USER).replace(HERE, &repeated);
    let lone = if padded_to.is_some() { r#""lone":"\ud800","# } else { "" };
    let body = format!(
        r#"{{"items":[{items}],{lone}"page_info":{{"has_next_page":false,"has_prev_page":false}}}}"#
    );
    let padding = " ".repeat(padded_to.unwrap_or(0).saturating_sub(body.len()));
    body + &padding
}

/// Whether the client took the reply in, and its peak in MiB.
fn serve_once(body: String, limit: usize, items_as: &str) -> Result<(bool, f64)> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let url = format!("http://{}", listener.local_addr()?);
    thread::spawn(move || {
        let (mut stream, _) = listener.accept()?;
        BufReader::new(&stream).lines().map_while(std::io::Result::ok).find(String::is_empty);
        write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{body}", body.len())
    });
    let mut reader = Command::new(format!("{TARGET}/release/reader"));
    reader.args([&limit.to_string(), items_as]).env_clear();
    reader.envs([("KEYCARD_API_BASE_URL", url.as_str()), ("KEYCARD_API_API_KEY", "made-up")]);
    let report = stdout_of(&mut reader)?;
    let (pages, peak_kib) = report.trim().split_once(' ').ok_or("no report")?;
    Ok((pages == "1", peak_kib.parse::<f64>()? / 1024.0))
}
