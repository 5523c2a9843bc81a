"""Lists the fake server's users with the official SDK, which validates every reply strictly.

It uses an API key alone, because the SDK's token request ignores the base URL.
"""

import inspect
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import keycardai_api

EVERYONE: range = range(1, 251)
ISSUER: str = "https://id.example.com"
Options = dict[str, Any]
# A name, what came, and what should have.
Check = tuple[str, Any, Any]


def user_id(number: int) -> str:
    return f"user-{number:07}"


def numbers(users: Iterable[Any]) -> list[int]:
    return [int(user.id.removeprefix("user-")) for user in users]


def those(test: Callable[[int], bool]) -> list[int]:
    return [number for number in EVERYONE if test(number)]


SELECTIONS: list[tuple[Options, list[int]]] = [
    ({}, list(EVERYONE)),
    ({"filter_email": ["ada.1@example.com", "bo.2@example.com"]}, [1, 2]),
    ({"filter_id": [user_id(9), user_id(3), "unknown"], "limit": 1}, [3, 9]),
    ({"filter_identifier": user_id(7)}, [7]),
    ({"filter_issuer": ISSUER}, list(EVERYONE)),
    ({"filter_subject": ["subject-5", "subject-50"]}, [5, 50]),
    ({"filter_role": "fake-operator"}, those(lambda n: n % 10 == 1)),
    ({"filter_role": "fake-auditor"}, []),
    ({"filter_groups": ["fake-group", "fake-directory"]}, those(lambda n: n % 4 == 0 or n % 3 == 0)),
    ({"filter_external": True}, those(lambda n: n % 3 == 0)),
    ({"filter_external": False}, those(lambda n: n % 3 != 0)),
    ({"query": ["bo.2@", "subject-250"]}, [2, 250]),
    ({"query_email": "ada."}, those(lambda n: n % 12 == 1)),
    ({"query_subject": "subject-24"}, [24, *range(240, 250)]),
    ({"sort": "-created_at,email"}, list(reversed(EVERYONE))),
]

# What each expansion gives for user 60.
EXPANSIONS: list[tuple[Options, Callable[[Any], Any], Any]] = [
    ({"expand": "session_count"}, lambda user: user.session_count, 1),
    ({"expand": "grant_count"}, lambda user: user.grant_count, 0),
    ({"expand": "groups"}, lambda user: [group.id for group in user.groups], ["fake-group", "fake-directory"]),
    ({"expand": "credentials"}, lambda user: [each.type for each in user.credentials], ["federation", "password"]),
    ({"expand": "credentials.provider"}, lambda user: user.credentials[0].provider.slug, "example-id"),
    *(
        (
            {"expand": "role-assignments", **source},
            lambda user: [grant.source for grant in user.role_assignments],
            expected,
        )
        for source, expected in [
            ({}, ["user"]),
            ({"role_source": "user"}, ["user"]),
            ({"role_source": "group"}, ["group"]),
            ({"role_source": "all"}, ["user", "group"]),
        ]
    ),
]


def zone_checks(client: Any) -> Iterator[Check]:
    def page(**options: Any) -> Any:
        # 0.17.0 has no argument for some filters, so those go as raw parameters.
        known = inspect.signature(client.zones.users.list).parameters
        raw = {f"filter[{name.removeprefix('filter_')}]": options.pop(name) for name in set(options) - set(known)}
        return client.zones.users.list("fake-zone", extra_query=raw, **options)

    def walk(options: Options) -> list[Any]:
        pages = [page(**options)]
        while cursor := pages[-1].pagination.after_cursor:
            pages.append(page(**options, after=cursor))
        return [user for each in pages for user in each.items]

    for options, expected in SELECTIONS:
        count = page(**options, expand="total_count").pagination.total_count
        yield f"zone {options}", (numbers(walk(options)), count), (expected, len(expected))
    for options, read, expected in EXPANSIONS:
        yield f"zone {options}", read(walk(options)[59]), expected

    second = page(limit=5, after=page(limit=5).pagination.after_cursor)
    yield "zone before", numbers(page(limit=2, before=second.pagination.before_cursor).items), [4, 5]
    try:
        status = page(filter_id=user_id(1), after=second.pagination.after_cursor) and 200
    except keycardai_api.APIStatusError as error:
        status = error.status_code
    yield "zone filter_id beside a cursor", status, 400


def organization_checks(client: Any) -> Iterator[Check]:
    yield "organization", client.organizations.retrieve("acme").zone_id, "fake-zone"
    # 0.18.0 has dropped this route.
    if keycardai_api.__version__ != "0.17.0":
        return
    users = client.organizations.users
    pages = [users.list("acme", limit=100)]
    while pages[-1].page_info.has_next_page:
        pages.append(users.list("acme", limit=100, after=pages[-1].page_info.end_cursor))
    yield "users", numbers(user for each in pages for user in each.items), list(EVERYONE)
    yield "users before", numbers(users.list("acme", limit=2, before=pages[1].page_info.start_cursor).items), [99, 100]
    yield "users role", numbers(users.list("acme", limit=100, role="org_admin").items), those(lambda n: n % 10 == 1)
    yield "users permissions", users.list("acme", expand=["permissions"]).permissions["users"]["list"], True


def main(server_program: str) -> int:
    # A service account in the environment would win over the key, and go to the live service.
    os.environ.clear()
    with subprocess.Popen([server_program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
        url = server.stdout.readline().strip()
        if not url.startswith("http://127.0.0.1:"):
            sys.exit(f"the fake server gave {url!r} for its URL")
        client = keycardai_api.KeycardAPI(
            api_key="fake-api-key", base_url=url, max_retries=0, _strict_response_validation=True
        )
        checks = [*organization_checks(client), *zone_checks(client)]
    failed = [check for check in checks if check[1] != check[2]]
    for name, found, expected in failed:
        print(f"FAILED {name}: {found}, not {expected}")
    print(f"keycardai-api {keycardai_api.__version__}: {len(checks) - len(failed)} of {len(checks)} checks pass")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
