//! The users that the server lists on the organization's route, in each shape.

use std::borrow::Cow;
use std::sync::LazyLock;

pub const SHAPES: [&str; 3] = ["plain", "permissions", "varied"];

/// As in the API reference's example.
const PERMISSIONS: &str = r#","permissions":{"organizations":{"read":true,"update":true},"users":{"read":true,"list":true}}"#;

pub const LONG_ISSUER: &str = "https://login.example.com/5f1c2e7a-93b4-4d6e-8a21-0c7d9e3f4b58/v2.0";

/// The items of 1,000 different pages in each shape. Longer lists cycle.
static PAGES: LazyLock<[Vec<String>; 3]> = LazyLock::new(|| {
    SHAPES.map(|shape| {
        let page = |page: u64| (0..100).map(move |n| user(page * 100 + n, shape));
        (0..1000).map(|number| page(number).collect::<Vec<_>>().join(",")).collect()
    })
});

/// One page's users. The shape `keys1000` is a page whose first user has 1,000 unknown keys.
pub fn items(shape: &str, page: usize) -> Cow<'static, str> {
    if let Some(count) = shape.strip_prefix("keys") {
        let keys: String = (0..count.parse().expect("a count"))
            .map(|key: u64| format!(r#""{:x}":0,"#, noise(key)))
            .collect();
        return format!("{{{keys}{}", &PAGES[0][0][1..]).into();
    }
    let pages = &PAGES[SHAPES.iter().position(|known| *known == shape).expect("a shape")];
    match page / pages.len() {
        0 => pages[page].as_str().into(),
        // A client may refuse to be given the same user twice.
        lap => pages[page % pages.len()].replace(r#""id":"0"#, &format!(r#""id":"{lap}"#)).into(),
    }
}

pub fn email(number: u64) -> String {
    format!("{}{number}@example.com", &"firstname.lastname"[..4 + noise(number) as usize % 14])
}

pub fn noise(number: u64) -> u64 {
    number.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 8
}

fn user(number: u64, shape: &str) -> String {
    let noise = noise(number);
    let role = ["org_admin", "org_viewer"].get(noise as usize % 10).unwrap_or(&"org_member");
    let status = if noise.is_multiple_of(17) { "disabled" } else { "active" };
    let email = email(number);
    let id = format!("{noise:016x}{number:010}");
    let day = format!("{:02}-{:02}", 1 + noise % 12, 1 + noise % 28);
    let (created, updated) =
        (format!("2019-{day}T18:11:19.117Z"), format!("2024-{day}T09:30:05.842Z"));
    if shape == "varied" {
        let permissions = one_of_sixteen_maps(noise >> 40);
        return format!(
            r#"{{"created_at":"{created}","email":"{email}","id":"{id}","permissions":{permissions},"role":"{role}","source":"{LONG_ISSUER}","status":"{status}","updated_at":"{updated}"}}"#
        );
    }
    let permissions = if shape == "plain" { "" } else { PERMISSIONS };
    format!(
        r#"{{"id":"{id}","created_at":"{created}","role":"{role}","source":"https://example.com","status":"{status}","updated_at":"{updated}","email":"{email}"{permissions}}}"#
    )
}

/// They differ in their values, their actions and their resources.
fn one_of_sixteen_maps(bits: u64) -> String {
    let [update, list, has_delete, has_zones] = [1, 2, 4, 8].map(|bit: u64| bits & bit != 0);
    let delete = if has_delete { r#""delete":false,"# } else { "" };
    let zones = if has_zones { r#","zones":{"read":true}"# } else { "" };
    format!(
        r#"{{"organizations":{{"read":true,"update":{update}}},"users":{{{delete}"list":{list},"read":true}}{zones}}}"#
    )
}
