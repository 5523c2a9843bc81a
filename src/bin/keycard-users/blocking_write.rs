//! Writes that wait for a slow reader, even if another program made our pipe non-blocking.

use std::io::{self, ErrorKind, Write};
use std::thread;
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(5);

pub fn write_blocking(mut writer: impl Write, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match retry(|| writer.write(bytes))? {
            0 => return Err(ErrorKind::WriteZero.into()),
            written => bytes = &bytes[written..],
        }
    }
    retry(|| writer.flush())
}

fn retry<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error)
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) =>
            {
                thread::sleep(PAUSE);
            }
            result => return result,
        }
    }
}
