"""What a card's daily on and off times amount to at a moment."""

from datetime import datetime, timedelta

from ..model import PowerSchedule


def last_switch(schedule: PowerSchedule, now: datetime) -> tuple[datetime, bool]:
    """Return when the schedule last switched the screen, and whether to on."""
    days = now.date(), now.date() - timedelta(days=1)
    switches = (
        (datetime.combine(day, moment), on)
        for day in days
        for moment, on in ((schedule.on, True), (schedule.off, False))
    )
    return max(switch for switch in switches if switch[0] <= now)
