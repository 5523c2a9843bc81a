//! Prints the items of any paginated list, one per line, as the server wrote them.

use keycard_client::Client;
use keycard_client::list::{Pages, Request, Route};
use serde_json::value::RawValue;

use crate::advice::{Situation, Step, explain};
use crate::args::ItemsArgs;
use crate::args::target::Target;
use crate::escape;
use crate::failure::Failure;
use crate::messages::{count, say, warn};
use crate::output::destination::Destination;
use crate::progress::Progress;
use crate::verdict::{Facts, Verdict, judge};

/// Items stay as text, because a `Value` would round long numbers, drop repeated keys, and could
/// exceed the memory bound.
type Item = Box<RawValue>;

const NO_COUNT: &str =
    "the list cannot be checked: the command reads no count from a route outside zones";
const NOT_ASKED: &str = "the list cannot be checked: beside a plain `expand`, the command asks for \
    no count; add expand=total_count to the query";

pub fn print(client: &Client, args: &ItemsArgs) -> Result<(), Failure> {
    let target: &Target = &args.target;
    let is_sorted: bool = target.values("sort").next().is_some();
    let situation = Situation { is_sorted, ..Situation::new(Step::ListItems, &args.connection) };
    if !target.is_under_zones() {
        let request = with_query(client.list(&target.path), target);
        let doubt: Option<String> = target.asks_for_count().then(|| NO_COUNT.to_owned());
        return print_pages(request.pages(), doubt, situation, args);
    }
    let mut request = with_query(client.zone_list(&target.path), target);
    if args.no_count {
        return print_pages(request.without_count().pages(), None, situation, args);
    }
    let has_plain_expand: bool = target.values("expand").next().is_some();
    if !target.asks_for_count() && (has_plain_expand || !target.is_inside_a_zone()) {
        let doubt: Option<String> = target.is_inside_a_zone().then(|| NOT_ASKED.to_owned());
        return print_pages(request.pages(), doubt, situation, args);
    }
    // `require_count` sends `expand[]`, and the API refuses an `expand` that differs from it.
    if target.values("expand[]").next().is_none() {
        for value in target.values("expand") {
            request = request.query_param("expand[]", value);
        }
    }
    // `require_count` makes the library report a doubt, so it is used wherever the count is asked for.
    let situation = Situation { is_counted: true, ..situation };
    print_pages(request.require_count().pages(), None, situation, args)
}

fn with_query<R: Route>(mut request: Request<R, Item>, target: &Target) -> Request<R, Item> {
    for (key, value) in &target.query {
        request = request.query_param(key, value);
    }
    request
}

/// `doubt` is a reason, known in advance, why the count cannot confirm the list.
fn print_pages<R: Route>(
    mut walk: Pages<R, Item>,
    mut doubt: Option<String>,
    situation: Situation<'_>,
    args: &ItemsArgs,
) -> Result<(), Failure> {
    let (mut printed, mut pages): (u64, u64) = (0, 0);
    loop {
        let progress = Progress::show(printed, "item", false);
        let next = walk.next();
        drop(progress);
        let page = match next {
            None => break,
            Some(Ok(page)) => page,
            Some(Err(error)) if error.is_unconfirmed() => {
                doubt = Some(error.to_string());
                break;
            }
            Some(Err(error)) if pages == 0 => return Err(Failure::of_client(&error, situation)),
            Some(Err(error)) => {
                return Err(Failure::PartWay {
                    message: explain(&error, Situation { has_cursor: true, ..situation }),
                    outcome: format!("the list is incomplete after {}", count(printed, "item")),
                });
            }
        };
        pages += 1;
        for item in page {
            let line = escape::visible(&compact(item.get())) + "\n";
            Destination::Stdout
                .write(line.as_bytes())
                .map_err(|error| Failure::of_output(&error, ""))?;
            printed += 1;
        }
    }
    let verdict: Verdict =
        judge(&Facts { is_strict: args.strict, unconfirmed: doubt, ..Facts::default() });
    warn(&verdict.warnings);
    Failure::if_any(verdict.errors, "")?;
    if args.connection.shows_total() {
        say(&format!("{} in {}", count(printed, "item"), count(pages, "page")));
    }
    Ok(())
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
