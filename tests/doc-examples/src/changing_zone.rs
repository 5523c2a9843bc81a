//! A zone whose cursors are offsets, so that it skips users if others leave during a listing.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::{mem, thread};

use keycard_client::testing::FakeServer;
use serde_json::{Value, json};

/// Keeps the values of `filter[id]` that the server reads.
pub type Reader = fn(&[String]) -> &[String];

/// Answers a lookup with a status and a page, given the users that it should return.
pub type Lookup = fn(Vec<Value>) -> (u16, Value);

pub struct Zone {
    pub users: Vec<Value>,
    /// The places of the users who leave after the first page.
    pub leaving: Range<usize>,
    pub reads: Reader,
    pub lookup: Lookup,
    pub lookups: usize,
}

pub fn page(users: Vec<Value>) -> (u16, Value) {
    (200, json!({ "pagination": { "total_count": users.len() }, "items": users }))
}

impl Zone {
    pub fn new(users: &[Value]) -> Self {
        Self { users: users.to_vec(), leaving: 0..0, reads: |ids| ids, lookup: page, lookups: 0 }
    }

    /// Returns the base URL.
    pub fn serve(self) -> (String, Arc<Mutex<Self>>) {
        let listener: TcpListener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url: String = format!("http://{}", listener.local_addr().unwrap());
        let zone = Arc::new(Mutex::new(self));
        let shared = Arc::clone(&zone);
        thread::spawn(move || {
            for stream in listener.incoming() {
                shared.lock().unwrap().exchange(&stream.unwrap()).unwrap();
            }
        });
        (url, zone)
    }

    fn exchange(&mut self, mut stream: &TcpStream) -> io::Result<()> {
        let mut reader = BufReader::new(stream);
        let lines = reader.by_ref().lines().map(Result::unwrap);
        let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
        let length = head.iter().find_map(|line| line.strip_prefix("content-length: "));
        reader.read_exact(&mut vec![0; length.map_or(0, |length| length.parse().unwrap())])?;
        let (status, body) = self.answer(head[0].split(' ').nth(1).unwrap());
        let body: String = body.to_string();
        let headers: String = format!("Connection: close\r\nContent-Length: {}", body.len());
        stream.write_all(format!("HTTP/1.1 {status} \r\n{headers}\r\n\r\n{body}").as_bytes())
    }

    fn answer(&mut self, target: &str) -> (u16, Value) {
        let Some((_, query)) = target.split_once('?') else {
            // This serves as both the token and the organization.
            let time: &str = "2024-01-01T00:00:00Z";
            let body: Value = json!({
                "access_token": "token", "token_type": "Bearer", "id": "o", "label": "acme",
                "name": "Acme", "sso_enabled": false, "created_at": time, "updated_at": time,
                "zone_id": FakeServer::ZONE_ID,
            });
            return (200, body);
        };
        assert!(query.len() <= 2048, "a firewall would refuse this query");
        let values = |key: &str| -> Vec<String> {
            let pairs = form_urlencoded::parse(query.as_bytes()).into_owned();
            pairs.filter(|pair| pair.0 == key).map(|pair| pair.1).collect()
        };
        let ids: Vec<String> = values("filter[id]");
        if !ids.is_empty() {
            let is_read = |user: &&Value| (self.reads)(&ids).iter().any(|id| user["id"] == **id);
            let found: Vec<Value> = self.users.iter().filter(is_read).cloned().collect();
            self.lookups += 1;
            return (self.lookup)(found);
        }
        let start: usize = values("after").pop().map_or(0, |offset| offset.parse().unwrap());
        let (count, end) = (self.users.len(), self.users.len().min(start + 100));
        let cursor: Option<String> = (end < count).then(|| end.to_string());
        let body: Value = json!({
            "items": self.users[start..end],
            "pagination": { "after_cursor": cursor, "total_count": count },
        });
        self.users.drain(mem::take(&mut self.leaving));
        (200, body)
    }
}
