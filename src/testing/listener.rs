//! Accepts connections and serves each on a thread of its own.

use std::io::{self, BufReader};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};

use super::api::Api;
use super::{Fault, RecordedRequest, lock};

pub(super) struct Listener {
    pub(super) address: SocketAddr,
    stopping: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Listener {
    pub(super) fn start(api: Arc<Api>) -> io::Result<Self> {
        let socket = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let address = socket.local_addr()?;
        let stopping = Arc::new(AtomicBool::new(false));
        let seen_stopping = Arc::clone(&stopping);
        let thread = thread::Builder::new().spawn(move || accept(&socket, &api, &seen_stopping))?;
        Ok(Self { address, stopping, thread: Some(thread) })
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.stopping.store(true, Ordering::SeqCst);
        // Only a connection wakes `accept`. Without one, joining would hang.
        if let (Ok(_), Some(thread)) = (TcpStream::connect(self.address), self.thread.take()) {
            let _ = thread.join();
        }
    }
}

/// The connections' threads are not joined: on Windows `shutdown` wakes no read, so such a thread
/// lasts until its client closes or writes. It can answer nothing more.
fn accept(socket: &TcpListener, api: &Arc<Api>, stopping: &AtomicBool) {
    let mut open: Vec<Weak<TcpStream>> = Vec::new();
    let streams = socket.incoming().take_while(|_| !stopping.load(Ordering::SeqCst)).flatten();
    for (number, stream) in streams.map(Arc::new).enumerate() {
        open.retain(|stream| stream.strong_count() > 0);
        open.push(Arc::downgrade(&stream));
        let api = Arc::clone(api);
        // An error here only ends this connection.
        let _ = thread::Builder::new().spawn(move || serve(&stream, number, &api));
    }
    for stream in open.iter().filter_map(Weak::upgrade) {
        let _ = stream.shutdown(Shutdown::Both);
    }
}

fn serve(stream: &TcpStream, connection: usize, api: &Api) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let mut reader = BufReader::new(stream);
    loop {
        let request = RecordedRequest::read(&mut reader, connection)?;
        lock(&api.log).push(request.clone());
        let fault = lock(&api.script).pop_front().unwrap_or_else(Fault::none);
        if fault.answer(stream, |edit| api.respond(&request, edit))?.is_break() {
            return Ok(());
        }
    }
}
