from homeassistant.core import Context
from homeassistant.helpers import issue_registry as ir

from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.signlink.sim.faults import Fault


def named(*names):
    return [{"name": name, "message": name} for name in names]


def journal(sign):
    values = sign.led.sign.memory.values
    return values.get("cpower.v1.journal") or values.get("scl_journal")


def is_committing(sign):
    return bool(journal(sign) and journal(sign)["write"])


def cut_the_power_in_the_commit(sign):
    def cut():
        if not is_committing(sign):
            return None
        sign.card.faults.choose = None
        sign.card.power_off()
        return Fault.DROP_REQUEST

    sign.card.faults.choose = cut


def notice(sign):
    issue_id = f"interrupted_write_{sign.entry.entry_id}"
    return ir.async_get(sign.hass).async_get_issue(DOMAIN, issue_id)


async def ours(sign):
    listed = (await sign.call("list_programs"))["programs"]
    return [program["name"] for program in listed if program["ours"]]


async def call_as(user, sign, action, **data):
    """Call an action as a user who may control the sign."""
    if not user.is_admin:
        user.mock_policy({"entities": True})
    response = await sign.hass.services.async_call(
        DOMAIN,
        action,
        {"entity_id": sign.entity("notify"), **data},
        blocking=True,
        return_response=True,
        context=Context(user_id=user.id),
    )
    return response[sign.led.device_id]
