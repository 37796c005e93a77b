from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
    UnknownUser,
)
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    label_registry as lr,
)
import pytest

from custom_components.led_sign.const import DOMAIN


@pytest.fixture
async def signs(add_sign):
    return await add_sign(), await add_sign("scl2008", name="Yard")


async def call(hass, action="show", context=None, **data):
    if action == "show":
        data.setdefault("message", "Hi")
    return await hass.services.async_call(
        DOMAIN, action, data, True, context, return_response=action == "show"
    )


async def test_every_kind_of_target_finds_an_offline_sign_too(hass, signs):
    hall, yard = signs
    area = ar.async_get(hass).async_create("Outside")
    label = lr.async_get(hass).async_create("Alarm")
    for sign in signs:
        dr.async_get(hass).async_update_device(
            sign.led.device_id, area_id=area.id, labels={label.label_id}
        )
    await hall.server.stop()
    await hall.poll()
    for target in (
        {"entity_id": ["light.hall", "notify.yard", "text.yard_text"]},
        {"entity_id": "all"},
        {"device_id": [hall.led.device_id, yard.led.device_id]},
        {"area_id": area.id},
        {"label_id": label.label_id},
    ):
        assert await call(hass, key="k", **target) == {
            hall.led.device_id: {"key": "k", "status": "offline", "warnings": []},
            yard.led.device_id: {"key": "k", "status": "shown", "warnings": []},
        }


async def test_one_signs_failure_stops_no_other_and_is_named(hass, signs):
    hall, _ = signs
    with pytest.raises(ServiceValidationError, match=r"Yard: .* not support variables"):
        await call(hass, "set_variables", entity_id="all", variables={1: "A"})
    assert hall.card.variables == {1: b"A"}

    await hall.server.stop()
    with pytest.raises(HomeAssistantError, match=r"Hall cannot be.*; Yard: ") as raised:
        await call(hass, "set_variables", entity_id="all", variables={1: "B"})
    assert not isinstance(raised.value, ServiceValidationError)


async def test_a_mistyped_target_is_reported_after_the_others_are_served(hass, signs):
    with pytest.raises(ServiceValidationError, match=r"Not an LED sign: notify\.hal$"):
        await call(hass, entity_id=["notify.hal", "notify.yard"])
    assert signs[1].holds("Hi")


async def test_no_sign_and_an_unloaded_sign(hass, rig):
    for target in ({}, {"area_id": "nowhere"}):
        with pytest.raises(ServiceValidationError, match="holds no LED sign"):
            await call(hass, **target)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    with pytest.raises(ServiceValidationError, match="Hall is disabled or could not"):
        await call(hass, entity_id="notify.hall")


async def test_permissions(hass, rig, hass_read_only_user, hass_admin_user):
    with pytest.raises(Unauthorized):
        await call(
            hass, "show", Context(user_id=hass_read_only_user.id), entity_id="all"
        )
    with pytest.raises(UnknownUser):
        await call(hass, "show", Context(user_id="nobody"), entity_id="all")
    assert rig.plays_stored_program

    hass_read_only_user.mock_policy({"entities": True})
    member = Context(user_id=hass_read_only_user.id)
    await call(hass, "show", member, entity_id="all")
    assert rig.holds("Hi")
    files = dict(rig.card.files)
    for action, data in (
        ("delete_file", {"name": "playbill.lpp"}),
        ("format_storage", {"confirm": True}),
        ("restore_backup", {}),
    ):
        with pytest.raises(Unauthorized):
            await call(hass, action, member, entity_id="all", **data)
    assert rig.card.files == files
    admin = Context(user_id=hass_admin_user.id)
    await call(hass, "format_storage", admin, entity_id="all", confirm=True)
    assert not rig.card.files


async def test_excluding_one_entity_excludes_its_sign(hass, signs):
    hall, yard = signs
    both = [hall.led.device_id, yard.led.device_id]
    for target in ({"entity_id": "all"}, {"device_id": both}):
        for excluded in ({"entity_id": "light.yard"}, {"device_id": both[1]}):
            assert list(await call(hass, exclude=excluded, **target)) == both[:1]
    assert yard.plays_stored_program
