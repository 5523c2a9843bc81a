//! Prints a fake server's URL, and serves until stdin closes.

use std::io;

use keycard_client::testing::FakeServer;

fn main() -> io::Result<()> {
    let server = FakeServer::start(250)?;
    println!("{}", server.url());
    io::copy(&mut io::stdin(), &mut io::sink()).map(drop)
}
