//! The ways in which the fake server can misbehave.

use std::io::{self, Write};
use std::net::TcpStream;
use std::ops::ControlFlow;
use std::thread;
use std::time::Duration;

use super::edit::Edit;
use super::response::Response;

const DRIP_INTERVAL: Duration = Duration::from_millis(20);

/// What the fake server does with one request. Queue faults with
/// [`FakeServer::script`](super::FakeServer::script).
///
/// The client retries twice by default, so your code sees a temporary failure only if you queue it
/// three times in a row. A fault that edits a page of users has no effect on other replies.
///
/// ```
/// use keycard_client::testing::{FakeServer, Fault};
///
/// let server = FakeServer::start(3)?;
/// server.script(vec![Fault::reply(504, "<h1>Gateway Timeout</h1>").header("Content-Type", "text/html"); 3]);
/// assert_eq!(server.client().users("acme").page().unwrap_err().status(), Some(504));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a fault does nothing until it is passed to FakeServer::script"]
pub struct Fault {
    /// `None` means the correct reply.
    response: Option<Response>,
    edit: Edit,
    headers: Vec<(String, String)>,
    delivery: Delivery,
}

#[derive(Clone, Debug)]
enum Delivery {
    Complete,
    CompleteThenClose,
    Half,
    Drip,
    Never,
    Raw(Vec<u8>),
}

impl Fault {
    /// Serves the request normally. Use it to make a later request get the next fault.
    pub fn none() -> Self {
        Self::delivered(Delivery::Complete)
    }

    /// Answers with this status, and an error body in the API's shape.
    pub fn status(status: u16) -> Self {
        Self::reply(status, Response::error(status, "scripted", "a scripted fault").body)
    }

    /// Answers with this status and body. The content type is JSON, unless you set another with
    /// [`header`](Self::header).
    pub fn reply(status: u16, body: impl Into<Vec<u8>>) -> Self {
        Self { response: Some(Response { status, body: body.into() }), ..Self::none() }
    }

    /// Writes exactly these bytes and closes the connection.
    pub fn raw(bytes: impl Into<Vec<u8>>) -> Self {
        Self::delivered(Delivery::Raw(bytes.into()))
    }

    /// Closes the connection without a reply.
    pub fn disconnect() -> Self {
        Self::raw([])
    }

    /// Sends the correct reply, and then closes the connection without announcing it.
    pub fn close_after_reply() -> Self {
        Self::delivered(Delivery::CompleteThenClose)
    }

    /// Closes the connection halfway through the body of the correct reply.
    pub fn cut_short() -> Self {
        Self::delivered(Delivery::Half)
    }

    /// Sends the body of the correct reply one byte at a time, at 50 bytes per second.
    pub fn drip() -> Self {
        Self::delivered(Delivery::Drip)
    }

    /// Sends nothing until the client gives up.
    pub fn stall() -> Self {
        Self::delivered(Delivery::Never)
    }

    /// Answers like a zone with pagination disabled. This works only on the zone route.
    ///
    /// The reply has the first 100 users, no cursors, and a `total_count` of 0. The query is
    /// ignored, except for the `exact_email` and `identifier` filters.
    #[doc(alias = "pagination_disabled")]
    pub fn paging_off() -> Self {
        Self::edited(Edit::PaginationDisabled)
    }

    /// Serves the page as if the request had no filter or search.
    pub fn ignore_filters() -> Self {
        Self::edited(Edit::IgnoreFilters)
    }

    /// Starts the page with this many users from the previous page, as happens when a list shifts.
    pub fn repeat_users(users: usize) -> Self {
        Self::edited(Edit::RepeatUsers(users))
    }

    /// Says that this page is the last one, which truncates the list. Any `total_count` stays
    /// correct, so the client detects this on the zone route. It cannot on the organization's.
    pub fn end_early() -> Self {
        Self::edited(Edit::EndEarly)
    }

    /// Replaces the cursor of the next page with this text.
    pub fn cursor(cursor: impl Into<String>) -> Self {
        Self::edited(Edit::Cursor(cursor.into()))
    }

    /// Sends this `total_count`, even if it was not requested. This works only on the zone route.
    pub fn total_count(count: u64) -> Self {
        Self::edited(Edit::TotalCount(count))
    }

    /// Sets a field of one user in the page to this JSON text. `index` counts from 0.
    ///
    /// The text is not validated, so you can create an unknown field, an unusual format or an
    /// unreadable user.
    pub fn user_field(index: usize, name: impl Into<String>, json: impl Into<String>) -> Self {
        Self::edited(Edit::UserField { index, name: name.into(), json: json.into() })
    }

    /// Adds a header to the reply, without validating it. This has no effect on `raw`, `disconnect`
    /// and `stall`, which build no reply.
    pub fn header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.headers.push((name.into(), value.into()));
        self
    }

    fn edited(edit: Edit) -> Self {
        Self { edit, ..Self::none() }
    }

    fn delivered(delivery: Delivery) -> Self {
        Self { response: None, edit: Edit::None, headers: Vec::new(), delivery }
    }

    /// Answers one request, and says whether the connection stays open.
    pub(super) fn answer(
        self,
        mut stream: &TcpStream,
        correct: impl FnOnce(&Edit) -> Response,
    ) -> io::Result<ControlFlow<()>> {
        let render = || {
            let response = self.response.unwrap_or_else(|| correct(&self.edit));
            (response.head(&self.headers), response.body)
        };
        match &self.delivery {
            Delivery::Raw(bytes) => stream.write_all(bytes)?,
            Delivery::Never => drop(io::copy(&mut stream, &mut io::sink())?),
            Delivery::Drip => {
                let (head, body) = render();
                stream.write_all(&head)?;
                for byte in body {
                    thread::sleep(DRIP_INTERVAL);
                    stream.write_all(&[byte])?;
                }
            }
            Delivery::Complete | Delivery::CompleteThenClose | Delivery::Half => {
                let (mut bytes, body) = render();
                let sent = if matches!(self.delivery, Delivery::Half) {
                    body.len() / 2
                } else {
                    body.len()
                };
                bytes.extend(&body[..sent]);
                stream.write_all(&bytes)?;
            }
        }
        Ok(match self.delivery {
            Delivery::Complete | Delivery::Drip => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        })
    }
}
