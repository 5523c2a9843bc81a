include!(concat!(env!("OUT_DIR"), "/admins.rs"));

fn main() {
    // Of the made-up users, every tenth is an admin and every seventeenth is disabled.
    let active_admins = (1..=250).step_by(10).filter(|number: &u32| !number.is_multiple_of(17));
    let expected: Vec<String> = active_admins.map(|number| format!("user-{number:07}")).collect();
    assert_eq!(ADMINS, expected);
    println!("{} admins, from {}", ADMINS.len(), ADMINS[0]);
}
