//! Prints the items of any paginated list, one per line, as the server wrote them.

use keycard_client::Client;
use keycard_client::list::{Pages, Request};
use serde_json::value::RawValue;

use crate::advice::{Situation, Step, explain};
use crate::args::ItemsArgs;
use crate::escape;
use crate::failure::Failure;
use crate::messages::{count, say, warn};
use crate::output::destination::Destination;
use crate::progress::Progress;
use crate::tally::Tally;
use crate::walk::pages::{Route, raw_id};

/// Items stay as text, because a `Value` would round long numbers, drop repeated keys, and could
/// exceed the memory bound.
type Item = Box<RawValue>;

pub fn print(client: &Client, args: &ItemsArgs) -> Result<(), Failure> {
    if args.target.is_under_zones() {
        print_pages(client.zone_list(&args.target.path), args)
    } else {
        print_pages(client.list(&args.target.path), args)
    }
}

fn print_pages<R: Route>(mut request: Request<R, Item>, args: &ItemsArgs) -> Result<(), Failure> {
    for (key, value) in &args.target.query {
        request = request.query_param(key, value);
    }
    let mut walk: Pages<R, Item> = request.pages();
    let situation = Situation::new(Step::ListItems, &args.connection);
    let mut tally: Option<Tally> = args.target.asks_for_count().then(Tally::default);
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
                    message: explain(&error, Situation { has_cursor: true, ..situation }),
                    outcome: format!("the list is incomplete after {}", count(printed, "item")),
                });
            }
        };
        pages += 1;
        if let Some(tally) = &mut tally {
            tally.start_page(R::total_count(&page));
            for item in page.items() {
                tally.add(id_of(item).as_deref());
            }
        }
        for item in page {
            let line = escape::visible(&compact(item.get())) + "\n";
            Destination::Stdout
                .write(line.as_bytes())
                .map_err(|error| Failure::of_output(&error, ""))?;
            printed += 1;
        }
    }
    let warning: Option<String> = tally.and_then(|tally| tally.warning("item"));
    warn(warning.as_slice());
    if args.strict && warning.is_some() {
        return Err(Failure::of_warnings(warning.as_slice(), ""));
    }
    if args.connection.shows_total() {
        say(&format!("{} in {}", count(printed, "item"), count(pages, "page")));
    }
    Ok(())
}

/// As in the library's checks, only an `id` that is a string identifies an item.
fn id_of(item: &RawValue) -> Option<String> {
    serde_json::from_str(raw_id(item)?.get()).ok()
}

/// Removes the whitespace between the tokens of well-formed JSON.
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
