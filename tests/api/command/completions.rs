//! Each shell loads its completion script, and completes a word with it.

use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;

use crate::support::command::run;
use crate::support::folder::Folder;
use crate::support::missing::lacks_program;
use crate::support::server;

/// Each of these prints the ways to complete `$LINE`. The other shells first read the file `script`.
const BASH: &str = r#"
    read -ra COMP_WORDS <<<"$LINE"
    [[ $LINE == *' ' ]] && COMP_WORDS+=('')
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    function=$(complete -p keycard-users) && function=${function##* -F }
    ${function%% *} keycard-users "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}"
    echo "${COMPREPLY[@]}"
"#;

/// zsh completes only in a terminal, so this presses Tab in one and runs the line.
const ZSH: &str = r#"
    echo 'autoload compinit; compinit -uD; source ./script; keycard-users() { echo $@[-1] >word; exit }' >.zshrc
    zmodload zsh/zpty
    ZDOTDIR=. zpty terminal zsh -di
    zpty -w terminal "$LINE"$'\t\nexit'
    zpty -r terminal >/dev/null
    cat word
"#;

const FISH: &str = "source ./script; complete --do-complete $LINE | cut -f 1";

const POWERSHELL: &str = "
    Get-Content -Raw script | Invoke-Expression
    (TabExpansion2 $env:LINE $env:LINE.Length).CompletionMatches.CompletionText
";

/// The module `edit` exists only in a terminal, so this supplies the two parts that the script uses.
const ELVISH: &str = "
    use str
    var words = [(str:split ' ' $E:LINE)]
    fn candidate {|word &display=''| if (str:has-prefix $word $words[-1]) { echo $word } }
    var completion: = (ns [&arg-completer=[&]])
    var edit: = (ns [&completion:=$completion: &complex-candidate~=$candidate~])
    eval &ns=(ns [&edit:=$edit:]) (slurp < script)
    $completion:arg-completer[keycard-users] $@words
";

const FLAGS: [(&str, &str); 4] = [
    ("zo", "zone"),
    ("zone --has", "--has-role"),
    ("list --keep", "--keep-going"),
    ("items --stri", "--strict"),
];

const VALUES: [(&str, &str); 3] = [
    ("list acme --role v", "viewer"),
    ("zone acme --status d", "disabled"),
    ("zone acme --sort au", "authenticated_at"),
];

const ALL_VALUES: [(&str, &str); 4] = [
    ("list acme --role ", "admin member viewer"),
    ("list acme --status ", "active disabled"),
    ("zone acme --status ", "active disabled"),
    ("zone acme --sort ", "created_at email authenticated_at"),
];

#[test]
fn each_flag_accepts_the_values_that_are_offered() {
    let server = server(60);
    for (line, values) in ALL_VALUES {
        for value in values.split(' ') {
            run(&server, &format!("{line}{value}")).assert(0, &[]);
        }
    }
}

#[track_caller]
fn assert_completes(shell: &str, program: &[&str], cases: &[(&str, &str)]) {
    let (script, folder) = (run(&server(0), &format!("completions {shell}")), Folder::new());
    assert!(script.code == 0 && script.out.contains("keep-going"), "{shell}");
    std::fs::write(folder.path("script"), script.out).unwrap();
    for (line, word) in cases {
        let mut command = Command::new(program[0]);
        command.args(&program[1..]).current_dir(&folder.0).env("HOME", folder.0.path());
        command.env("LINE", format!("keycard-users {line}"));
        command.env("POWERSHELL_TELEMETRY_OPTOUT", "1").env("POWERSHELL_UPDATECHECK", "Off");
        let output = match command.output() {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return lacks_program(program[0]);
            }
            output => output.unwrap(),
        };
        let [out, err] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
        assert_eq!(out.trim(), *word, "{line}: {err}");
    }
}

#[test]
fn bash_completes_subcommands_flags_and_values() {
    let mut quoted = include_str!("../../../docs/command.md").split('`');
    let install = quoted.find(|code| code.contains("completions bash")).unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_keycard-users")).parent().unwrap();
    let script = format!("PATH='{}':$PATH\n{install}{BASH}", programs.display());
    let more = [("zone acme --strict --format c", "csv"), ("completions ba", "bash")];
    assert_completes(
        "bash",
        &["bash", "-c", &script],
        &[&FLAGS[..], &more, &VALUES, &ALL_VALUES].concat(),
    );
}

#[test]
fn zsh_completes() {
    assert_completes("zsh", &["zsh", "-fc", ZSH], &[&FLAGS[..], &VALUES].concat());
}

#[test]
fn fish_completes() {
    assert_completes("fish", &["fish", "--no-config", "-c", FISH], &[&FLAGS[..], &VALUES].concat());
}

#[test]
fn powershell_completes() {
    assert_completes("powershell", &["pwsh", "-NoProfile", "-Command", POWERSHELL], &FLAGS);
}

#[test]
fn elvish_completes() {
    assert_completes("elvish", &["elvish", "-c", ELVISH], &FLAGS);
}
