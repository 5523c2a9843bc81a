//! Prints the items of any list route, one a line, as the server wrote them.

use keycard_client::Client;
use keycard_client::list::{Pages, Route};
use serde_json::value::RawValue;

use crate::advice::{Situation, Step, explain};
use crate::args::{Connection, ItemsArgs};
use crate::escape;
use crate::failure::Failure;
use crate::messages::{Progress, count, say};
use crate::output::destination::Destination;

/// Text, since a `Value` would round long numbers, drop repeated keys, and may pass the memory bound.
type Item = Box<RawValue>;

pub fn print(client: &Client, args: &ItemsArgs) -> Result<(), Failure> {
    let path = args.path.as_str();
    if path == "/zones" || path.starts_with("/zones/") {
        print_pages(client.zone_list(path).pages(), &args.connection)
    } else {
        print_pages(client.list(path).pages(), &args.connection)
    }
}

fn print_pages<R: Route>(mut walk: Pages<R, Item>, flags: &Connection) -> Result<(), Failure> {
    let situation = Situation::new(Step::ListItems, flags);
    let (mut printed, mut pages): (u64, u64) = (0, 0);
    loop {
        let progress = Progress::show(printed, "item", false);
        let next = walk.next();
        drop(progress);
        let page = match next {
            None => break,
            Some(Ok(page)) => page,
            Some(Err(error)) if pages == 0 => return Err(Failure::of_client(&error, situation)),
            Some(Err(error)) => {
                return Err(Failure::PartWay {
                    message: explain(&error, situation),
                    outcome: format!("the list is incomplete after {}", count(printed, "item")),
                });
            }
        };
        pages += 1;
        for item in page.into_items() {
            let line = escape::visible(&compact(item.get())) + "\n";
            Destination::Stdout
                .write(line.as_bytes())
                .map_err(|error| Failure::of_output(&error, ""))?;
            printed += 1;
        }
    }
    if flags.shows_total() {
        say(&format!("{} in {}", count(printed, "item"), count(pages, "page")));
    }
    Ok(())
}

/// Well-formed JSON, without the space and line breaks between its tokens.
fn compact(json: &str) -> String {
    let mut compact = String::with_capacity(json.len());
    let mut is_in_string = false;
    let mut chars = json.chars();
    while let Some(c) = chars.next() {
        if is_in_string || !c.is_ascii_whitespace() {
            compact.push(c);
        }
        match c {
            '"' => is_in_string = !is_in_string,
            '\\' => compact.extend(chars.next()),
            _ => {}
        }
    }
    compact
}
