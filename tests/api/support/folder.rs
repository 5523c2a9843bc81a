//! A temporary folder for the command's files.

use std::fs;

use keycard_client::testing::FakeServer;
use tempfile::TempDir;

use super::command::{Run, command, finish};

/// A folder that holds last week's `users.csv`.
pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("users.csv"), "last week").unwrap();
        Self(folder)
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    pub fn run(&self, server: &FakeServer, line: &str) -> Run {
        finish(command(server, line).current_dir(&self.0))
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn assert_untouched(&self) {
        assert_eq!(
            (fs::read_dir(&self.0).unwrap().count(), &*self.read("users.csv")),
            (1, "last week")
        );
    }
}

/// Runs a recipe in a shell, with this build of the command on the path.
#[cfg(unix)]
pub fn shell(recipe: &str, server: &FakeServer, folder: &Folder) -> Run {
    use std::{path::Path, process::Command};

    let programs = Path::new(env!("CARGO_BIN_EXE_keycard-users")).parent().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", recipe]).current_dir(&folder.0).env_clear();
    shell.env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()));
    shell.env("KEYCARD_API_BASE_URL", server.url()).env("KEYCARD_API_API_KEY", FakeServer::API_KEY);
    finish(&mut shell)
}
