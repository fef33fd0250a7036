from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from app.services.schedules.cron import check_cron, check_time_zone, next_tick


def ticks(cron, zone, after, count):
    moment, found = datetime.fromisoformat(after), []
    for _ in range(count):
        moment = next_tick(check_cron(cron), zone, moment)
        found.append(moment.astimezone(ZoneInfo(zone)).isoformat()[5:])
    return found


@pytest.mark.parametrize(
    ("cron", "zone", "after", "expected"),
    [
        ("30 2 * * *", "Asia/Tokyo", "2026-01-01T00:00Z", ["01-02T02:30:00+09:00", "01-03T02:30:00+09:00"]),
        # The clocks go back, and 02:30 comes twice.
        (
            "30 2 * * *",
            "Europe/Berlin",
            "2026-10-24T12:00Z",
            ["10-25T02:30:00+02:00", "10-26T02:30:00+01:00"],
        ),
        ("30 2 * * *", "Europe/Berlin", "2026-10-25T01:10Z", ["10-26T02:30:00+01:00"]),
        # The clocks go forward, and 02:30 never comes.
        (
            "30 2 * * *",
            "Europe/Berlin",
            "2026-03-28T12:00Z",
            ["03-29T03:00:00+02:00", "03-30T02:30:00+02:00"],
        ),
        (
            "0 2,3 * * *",
            "Europe/Berlin",
            "2026-03-28T12:00Z",
            ["03-29T03:00:00+02:00", "03-30T02:00:00+02:00"],
        ),
        ("@daily", "America/Santiago", "2026-09-05T12:00Z", ["09-06T01:00:00-03:00", "09-07T00:00:00-03:00"]),
        ("0 0 * * 7", "UTC", "2026-01-01T00:00Z", ["01-04T00:00:00+00:00"]),
        ("0 0 0 * * 7", "UTC", "2026-01-01T00:00Z", ["01-04T00:00:00+00:00"]),
        ("0 0 2 * sun", "UTC", "2026-01-01T00:00Z", ["01-02T00:00:00+00:00", "01-04T00:00:00+00:00"]),
        # A range of one value.
        ("0 5-5 * * *", "UTC", "2026-01-01T00:00Z", ["01-01T05:00:00+00:00", "01-02T05:00:00+00:00"]),
        ("0 05-5/2,9 * * *", "UTC", "2026-01-01T00:00Z", ["01-01T05:00:00+00:00", "01-01T09:00:00+00:00"]),
        ("7-7 0 3-3 MAR-3 *", "UTC", "2026-01-01T00:00Z", ["03-03T00:07:00+00:00", "03-03T00:07:00+00:00"]),
        ("0 0 * * 7-sun", "UTC", "2026-01-01T00:00Z", ["01-04T00:00:00+00:00", "01-11T00:00:00+00:00"]),
        ("0 0 * * 2-2#1", "UTC", "2027-01-01T00:00Z", ["01-05T00:00:00+00:00", "02-02T00:00:00+00:00"]),
        ("0 0 * * TUE-2#2", "UTC", "2026-12-31T00:00Z", ["01-12T00:00:00+00:00", "02-09T00:00:00+00:00"]),
        ("0 0 * * 7-0#1", "UTC", "2026-12-31T00:00Z", ["01-03T00:00:00+00:00", "02-07T00:00:00+00:00"]),
        ("0 0 * * 0-7", "UTC", "2026-01-01T00:00Z", ["01-02T00:00:00+00:00", "01-03T00:00:00+00:00"]),
        ("0 23/2 * * *", "UTC", "2026-01-01T00:00Z", ["01-01T23:00:00+00:00", "01-02T23:00:00+00:00"]),
        ("0 0 29 2 *", "UTC", "2026-01-01T00:00Z", ["02-29T00:00:00+00:00"]),
        ("0 6 * mar thu,fri", "UTC", "2026-01-01T00:00Z", ["03-05T06:00:00+00:00", "03-06T06:00:00+00:00"]),
        ("*/20 * * * * *", "UTC", "2026-01-01T00:00:19.9Z", ["01-01T00:00:20+00:00", "01-01T00:00:40+00:00"]),
    ],
)
def test_ticks(cron, zone, after, expected):
    assert ticks(cron, zone, after, len(expected)) == expected


CLOCK_CHANGES = [
    ("Europe/Berlin", "2026-03-29T01:00Z"),
    ("Europe/Berlin", "2026-10-25T01:00Z"),
    ("America/Los_Angeles", "2026-11-01T09:00Z"),
    ("Australia/Lord_Howe", "2026-04-04T15:00Z"),
    ("Australia/Lord_Howe", "2026-10-03T15:30Z"),
]


@pytest.mark.parametrize(("zone", "change"), CLOCK_CHANGES)
@given(minutes=st.sets(st.integers(0, 59), min_size=1, max_size=3), start=st.integers(-130, 70))
def test_a_schedule_for_every_hour_fires_whenever_the_clock_shows_its_minute(zone, change, minutes, start):
    after = datetime.fromisoformat(change) + timedelta(minutes=start)
    expected = after + timedelta(minutes=1)
    while expected.astimezone(ZoneInfo(zone)).minute not in minutes:
        expected += timedelta(minutes=1)
    assert next_tick(f"{','.join(map(str, minutes))} * * * *", zone, after) == expected


@pytest.mark.parametrize(
    "cron",
    ["", "daily", "* * * *", "61 * * * *", "0 0 30 2 *", "*/0 * * * *", "R R * * *", "0 0 * * * * 2020"],
)
def test_a_bad_expression_is_refused(cron):
    with pytest.raises(ValidationError, match="minute hour day month weekday"):
        check_cron(cron)


@given(st.lists(st.text("0123456789*/,-#LW?mon", min_size=1, max_size=4), min_size=5, max_size=6))
def test_an_expression_is_refused_or_comes_due(fields):
    now = datetime(2026, 1, 1, tzinfo=UTC)
    try:
        cron = check_cron(" ".join(fields))
    except ValidationError:
        return
    assert next_tick(cron, "Europe/Berlin", now) > now


def test_time_zones():
    assert check_time_zone("asia/tokyo") == "Asia/Tokyo"
    for slip, meant in [("Berlin", "Europe/Berlin"), ("America/Los Angeles", "America/Los_Angeles")]:
        with pytest.raises(ValidationError, match=meant):
            check_time_zone(slip)
