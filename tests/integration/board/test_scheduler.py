from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

from hypothesis import given, strategies as st
import pytest

from custom_components.led_sign.board.model import Message, Page, Priority
from custom_components.led_sign.board.scheduler import Scheduler
from custom_components.led_sign.errors import BoardFullError
from custom_components.led_sign.settings import QuietHours
from custom_components.led_sign.signlink.scene import Scene

BERLIN = ZoneInfo("Europe/Berlin")


class Desk:
    """A scheduler, its clock, and a sign that confirms everything at once."""

    def __init__(self, quiet=None):
        self.time = datetime(2027, 1, 4, 12, tzinfo=UTC)
        self.events = []
        self.scheduler = Scheduler(
            lambda: self.time, lambda what, m: self.events.append((what, m.key)), quiet
        )

    def post(self, key, priority=Priority.NORMAL, seconds=None, text=None, **more):
        now = self.time.timestamp()
        self.scheduler.post(
            Message(
                key=key,
                scene=Scene.of(text or key),
                priority=priority,
                posted=now,
                expires=seconds and now + seconds,
                **more,
            )
        )
        return self.look()

    def look(self):
        if item := self.scheduler.choose():
            self.scheduler.displayed(item)
        return item and item.key

    def wait(self, seconds):
        """Let time pass, looking only when the scheduler says that it may change."""
        end = self.time + timedelta(seconds=seconds)
        seen = [self.look()]
        while (due := self.scheduler.next_change()) and due <= end.timestamp():
            self.time = datetime.fromtimestamp(due + 1e-4, UTC)
            if (key := self.look()) != seen[-1]:
                seen.append(key)
        self.time = max(self.time, end)
        return seen

    def pages(self, *keys, first=None):
        pages = [Page(key=key, scene=Scene.of(key), seconds=10) for key in keys]
        self.scheduler.set_pages(pages, first)
        return self.look()


def test_equals_take_turns_newest_first():
    desk = Desk()
    assert [desk.post(key) for key in "abc"] == ["a", "b", "c"]
    assert desk.wait(21) == ["c", "b", "a", "c", "b"]


def test_short_lived_equals_share_their_time():
    desk = Desk()
    for key in "abc":
        desk.post(key, seconds=4.5)
    assert desk.wait(4.4)[:3] == ["c", "b", "a"]


def test_a_scroll_reaches_its_end_before_an_equal():
    desk = Desk()
    desk.post("long", pass_time=20)
    desk.wait(1)
    assert desk.post("short") == "long"
    assert desk.wait(18.9) == ["long"]
    assert desk.wait(5.2) == ["long", "short", "long"]
    assert desk.wait(19) == ["long"]


def test_a_higher_priority_does_not_wait_for_a_scroll():
    desk = Desk()
    desk.post("long", pass_time=20)
    assert desk.post("smoke", Priority.CRITICAL) == "smoke"


def test_a_turn_runs_only_while_people_can_see_it():
    desk = Desk()
    desk.post("a")
    desk.post("b")
    desk.scheduler.hidden()
    assert desk.scheduler.next_change() is None
    desk.time += timedelta(hours=1)
    assert desk.wait(4) == ["b"]


def test_a_stream_of_updates_does_not_starve_an_equal():
    desk = Desk()
    desk.post("note")
    seen = []
    for value in range(200):
        seen.append(desk.post("power", text=f"{value} W"))
        desk.wait(0.1)
    assert 80 <= seen.count("note") <= 120


def test_news_under_an_old_key_goes_first():
    desk = Desk()
    desk.post("door")
    desk.post("note")
    assert desk.wait(11)[-1] == "note"
    assert desk.post("door", text="closed") == "door"


def test_new_text_under_the_showing_key_scrolls_whole():
    desk = Desk()
    desk.post("a")
    desk.wait(3)
    desk.post("a", text="longer", pass_time=20)
    desk.post("b")
    assert desk.wait(19) == ["a"]


def test_a_full_board_displaces_the_oldest_of_the_lowest():
    desk = Desk()
    for number in range(100):
        desk.post(str(number), Priority.LOW if number in (7, 8) else Priority.NORMAL)
        desk.wait(0.01)
    with pytest.raises(BoardFullError):
        desk.post("more", Priority.LOW)
    desk.post("3", text="a replacement needs no room")
    desk.post("more")
    assert [e for e in desk.events if e[0] == "displaced"] == [("displaced", "7")]
    assert len(desk.scheduler.messages) == 100


def test_pages_rotate_and_resume_where_they_were():
    desk = Desk()
    assert desk.pages("a", "b", "c") == "a"
    assert desk.wait(11) == ["a", "b"]
    assert desk.pages("a", "b", "c") == "b"
    desk.post("bell", seconds=30)
    assert desk.wait(41) == ["bell", "b", "c"]
    assert desk.pages("a", "b") == "a"
    assert desk.pages("a", "b", "typed", first="typed") == "typed"


def test_a_lone_page_or_held_message_needs_no_timer():
    desk = Desk()
    desk.pages("a")
    assert desk.scheduler.next_change() is None
    desk.post("held")
    assert desk.scheduler.next_change() is None


def test_a_refused_message_makes_way_and_is_tried_again():
    desk = Desk()
    desk.post("low", Priority.LOW)
    desk.post("bad")
    desk.scheduler.set_aside(desk.scheduler.find("bad"))
    assert desk.wait(11) == ["low", "bad"]


def test_quiet_hours_end_by_themselves():
    desk = Desk(QuietHours(time(11), time(13)))
    assert desk.post("note") is None
    assert desk.post("bell", Priority.HIGH, 10) == "bell"
    assert desk.wait(24 * 3600) == ["bell", None, "note", None]


@pytest.mark.parametrize(
    ("now", "quiet", "hours_to_edge"),
    [
        ("2027-01-04 21:00", False, 1),
        ("2027-01-04 22:00", True, 9),
        ("2027-01-05 06:00", True, 1),
        ("2027-03-27 23:00", True, 7),
        ("2027-10-30 23:00", True, 9),
    ],
)
def test_quiet_hours_follow_the_wall_clock(now, quiet, hours_to_edge):
    night = QuietHours(time(22), time(7))
    moment = datetime.fromisoformat(now).replace(tzinfo=BERLIN)
    assert night.cover(moment) is quiet
    assert night.next_edge(moment) - moment.timestamp() == hours_to_edge * 3600


@given(
    st.lists(
        st.tuples(st.sampled_from(Priority), st.sampled_from([0, 3, 12])),
        min_size=1,
        max_size=8,
    )
)
def test_every_message_of_the_top_priority_gets_a_turn_and_no_other(messages):
    desk = Desk()
    for number, (priority, pass_time) in enumerate(messages):
        desk.post(str(number), priority, pass_time=pass_time)
    top = max(priority for priority, _ in messages)
    assert set(desk.wait(12 * 9)) == {
        str(number) for number, (priority, _) in enumerate(messages) if priority is top
    }
