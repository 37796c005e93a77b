"""What the editor and the dashboard card get of stored programs."""

from datetime import time, timedelta
import json
from pathlib import Path
import shutil

from aiohttp import web
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.util import dt as dt_util
from PIL import Image
import pytest

from custom_components.led_sign.content.sources import SourceReader
from custom_components.led_sign.signlink.errors import InvalidInputError
from custom_components.led_sign.signlink.scene import Text
from custom_components.led_sign.signlink.sim.quirks import Quirk
from custom_components.led_sign.storage import program_sources

from .helpers import call_as, named, ours

SAMPLE = Path(__file__).with_name("sources-1.json")


@pytest.fixture
def logo(hass, tmp_path):
    (tmp_path / "www").mkdir()
    hass.config.allowlist_external_dirs = {str(tmp_path / "www")}
    image = Image.new("RGB", (16, 16))
    image.paste("lime", (2, 2, 9, 14))
    image.save(path := tmp_path / "www/logo.png")
    return path


def shop(line):
    regions = [{"width": 16, "image": "/local/logo.png"}, {"x": 16, "message": line}]
    return {"name": "Shop", "regions": regions}


def key_of(sign):
    return f"led_sign.programs.{sign.entry.entry_id}"


def pictures(tmp_path):
    return list(tmp_path.glob(".storage/*.pictures/*"))


async def sources(sign):
    listed = (await sign.call("list_programs"))["programs"]
    return [program["source"] for program in listed if program["source"]]


async def test_one_line_changes_after_a_restart_without_the_pictures_origin(each, logo):
    await each.call("publish_programs", programs=[shop("9-5")])
    before = each.card.screen()
    logo.unlink()
    await each.reload()
    (source,) = await sources(each)
    assert source == shop("9-5")
    response = await each.call("publish_programs", programs=[shop("9-6")])
    after, box = each.card.screen(), (0, 0, 16, 16)
    assert after != before
    assert after.crop(box) == before.crop(box)
    assert after.crop(box).getbbox()
    assert response["warnings"] == [
        "/local/logo.png cannot be read, so its kept copy is used"
    ]


async def test_the_origin_and_the_allow_lists_come_before_a_kept_copy(rig, logo, hass):
    await rig.call("publish_programs", programs=[shop("9-5")])
    Image.new("RGB", (16, 16), "red").save(logo)
    assert (await rig.call("publish_programs", programs=[shop("9-5")]))["written"]
    hass.config.allowlist_external_dirs = set()
    with pytest.raises(ServiceValidationError, match="allowlist"):
        await rig.call("publish_programs", programs=[shop("9-5")])


async def test_sources_follow_restores(each):
    first = await each.call("publish_programs", programs=named("Welcome", "Lunch"))
    second = await each.call("publish_programs", programs=named("Welcome", "Dinner"))
    await each.call("publish_programs", programs=named("Xmas"))
    backups = await each.led.programs.async_backups()
    assert [b["programs"][:2] for b in backups[:2]] == [
        ["Welcome", "Dinner"],
        ["Welcome", "Lunch"],
    ]
    age = dt_util.utcnow() - dt_util.parse_datetime(backups[0]["created"])
    assert (abs(age.total_seconds()) < 600, backups[0]["size"] > 0) == (True, True)

    await each.call("restore_backup", backup=second["backup"])
    assert await sources(each) == named("Welcome", "Lunch")
    assert each.led.programs.playing[0] == "Welcome"
    await each.call("restore_backup", backup=first["backup"])
    assert each.led.programs.playing is None


async def test_a_released_backup_is_completed_or_refused(each, tmp_path):
    family = each.entry.data["family"]
    samples = Path(__file__).parents[2] / "library/publishing/samples" / family
    folder = tmp_path / f"led_sign/backups/old-{each.entry.entry_id[-8:].lower()}"
    folder.mkdir(parents=True)
    second = shutil.copy(samples / "20261201-120002-00.zip", folder)
    with pytest.raises(ServiceValidationError, match="backup: its playlist needs"):
        await each.call("restore_backup")
    assert each.card.flash_writes == 0
    shutil.copy(samples / "20261201-120003-00.zip", folder / "renamed.zip")
    written = (await each.call("restore_backup", backup=second))["written"]
    assert sum(name.endswith((".lpb", ".XMP")) for name in written) == 2
    assert "renamed.zip" in [b["name"] for b in await each.led.programs.async_backups()]


async def test_a_dry_run_sizes_the_set_and_names_what_it_replaces(each, tmp_path):
    dry = await each.call("publish_programs", programs=named("A", "B"), dry_run=True)
    assert (each.card.flash_writes, list(tmp_path.iterdir())) == (0, [])
    assert (dry["fits"], dry["can_back_up"], dry["needed"] > 0) == (True, True, True)
    assert {program["ours"] for program in dry["replaced"]} == {False}
    done = await each.call("publish_programs", programs=named("A", "B"))
    assert dry["written"] == done["written"]
    listed = (await each.call("list_programs"))["programs"]
    assert dry["programs"] == [
        {"name": p["name"], "size": p["size"]} for p in listed[:2]
    ]

    dry = await each.call("publish_programs", programs=named("A"), dry_run=True)
    assert [(p["name"], p["ours"]) for p in dry["replaced"]] == [("B", True)]


async def test_a_dry_run_says_what_does_not_fit(rig):
    rig.card.disk.capacity = 0
    dry = await rig.call("publish_programs", programs=named("A"), dry_run=True)
    assert (dry["fits"], dry["free_space"]) == (False, 0)


async def test_a_stale_edit_is_refused(rig):
    factory = rig.card.files["playbill.lpp"]
    opened = (await rig.call("list_programs"))["revision"]
    saved = await rig.call("publish_programs", programs=named("A"), revision=opened)
    with pytest.raises(ServiceValidationError, match=r"revision: .* changed meanwhile"):
        await rig.call("publish_programs", programs=named("B"), revision=opened)
    assert await ours(rig) == ["A"]

    rig.card.files["playbill.lpp"] = factory
    with pytest.raises(ServiceValidationError, match="revision"):
        await rig.call(
            "publish_programs", programs=named("B"), revision=saved["revision"]
        )
    assert await sources(rig) == []


async def test_which_program_probably_plays(each, advance):
    day = dt_util.now().date() + timedelta(days=2)
    later = {"start_date": day, "end_date": day, "end_time": time(23)}
    programs = [{"name": "Later", "message": 7, "schedule": later}, *named("Now")]
    told = []
    each.led.programs.async_add_listener(lambda: told.append(each.led.programs.playing))
    await each.call("publish_programs", programs=programs)
    assert told[-1][0] == "Now"
    await each.call("play_programs", programs="later")
    await advance(31)
    name, scene = told[-1]
    assert (name, scene.regions[0].content.text) == ("Later", "7")
    assert json.dumps(await sources(each))


async def test_the_screen_previews_a_program_of_ours(add_sign):
    sign = await add_sign("scl2008")
    assert (await sign.led.screen.async_look()).source == "dark"
    await sign.call("publish_programs", programs=named("Menu"))
    look = await sign.led.screen.async_look()
    assert (look.source, look.scene) == ("program", sign.led.programs.scenes("Menu")[0])


async def test_scenes_of_an_edit_need_no_controller(rig, hass):
    rig.card.power_off()
    items = [{"message": "A"}, {"reading": "celsius", "message": "In"}, {"variable": 1}]
    source = {"name": "A", "regions": [{"width": 9, "message": "B"}, {"items": items}]}
    scenes = await rig.led.programs.async_scenes(source, SourceReader(hass))
    assert [[r.content.text for r in scene.regions] for scene in scenes] == [
        ["B", "A"],
        ["B", "In --°C"],
        ["B", "--"],
    ]
    items.append({})
    with pytest.raises(InvalidInputError, match=r"^regions\.2\.items\.4\.message"):
        await rig.led.programs.async_scenes(source, SourceReader(hass))


async def test_a_program_takes_the_fields_of_a_message(each, hass, logo):
    hass.states.async_set("sensor.free", "42", {"friendly_name": "Free"})
    content = {"entity": "sensor.free", "bar": True}
    content["thresholds"] = [{"above": 10, "color": "green"}]
    await each.call("show", **content)
    shown = each.led.board.scene
    both = {"image": f"/local/{logo.name}", "message": "Hi"}
    programs = [{"name": "A", **content}, {"name": "B", "items": [content, both]}]
    await each.call("publish_programs", programs=programs)
    hass.states.async_set("sensor.free", "0")
    assert each.led.programs.scenes("A") == (shown,)
    assert [len(scene.regions) for scene in each.led.programs.scenes("B")] == [1, 1]


async def test_without_backup_is_for_administrators(
    add_sign, hass_admin_user, hass_read_only_user
):
    def old(card):
        card.quirks.commands |= dict.fromkeys(("list", "download_open"), Quirk.REFUSED)

    sign, data = await add_sign(prepare=old), {"programs": named("A")}
    with pytest.raises(ServiceValidationError, match="without_backup"):
        await sign.call("publish_programs", **data)
    data["without_backup"] = True
    with pytest.raises(Unauthorized):
        await call_as(hass_read_only_user, sign, "publish_programs", **data)
    assert sign.card.flash_writes == 0
    response = await call_as(hass_admin_user, sign, "publish_programs", **data)
    assert (response["backup"], len(sign.card.playlist)) == (None, 1)
    assert await sources(sign) == named("A")


async def test_only_administrators_see_a_pictures_token(
    rig, hass, logo, aiohttp_server, hass_read_only_user
):
    app = web.Application()
    app.router.add_static("/", logo.parent)
    site = str((await aiohttp_server(app)).make_url("/"))
    hass.config.allowlist_external_urls = {site}
    url = f"{site}logo.png?token=secret"
    await rig.call(
        "publish_programs", programs={"name": "A", "items": [{"image": url}]}
    )
    assert url in str(await sources(rig))
    listed = str(await call_as(hass_read_only_user, rig, "list_programs"))
    assert ("logo.png" in listed, "secret" in listed) == (True, False)


async def test_old_sets_go_and_all_goes_with_the_sign(
    rig, logo, hass, hass_storage, tmp_path, monkeypatch
):
    monkeypatch.setattr(program_sources, "MOST_SETS", 1)
    for color in ("red", "lime", "yellow"):
        Image.new("RGB", (16, 16), color).save(logo)
        await rig.call("publish_programs", programs=[shop(color)])
    assert (
        len(hass_storage[key_of(rig)]["data"]["sets"]) == len(pictures(tmp_path)) == 2
    )
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert (key_of(rig) in hass_storage, pictures(tmp_path)) == (False, [])


async def test_version_1_is_read(hass, hass_storage):
    hass_storage["led_sign.programs.a"] = json.loads(SAMPLE.read_text())
    kept = program_sources.ProgramSources(hass, "a")
    await kept.async_load()
    (source,) = kept.get("label")
    assert (source.fields["message"], source.size) == ("Soup", 130)
    assert source.scenes[0].regions[0].content == Text("Soup")
    assert (source.schedule.weekdays, source.schedule.end_time) == ({0, 1}, time(14))
    assert kept.programs_in("20261201-120000-00.zip") == ["Old"]
    assert await kept.async_picture("/local/logo.png") is None


@pytest.mark.parametrize("stored", [{"version": 2, "data": {}}, {"data": {"sets": 3}}])
async def test_an_unreadable_store_blocks_nothing(rig, hass_storage, stored):
    stored = hass_storage[key_of(rig)] = {"version": 1, "key": key_of(rig)} | stored
    await rig.reload()
    await rig.call("publish_programs", programs=named("A"))
    assert await sources(rig) == named("A")
    assert (hass_storage[key_of(rig)] == stored) == (stored["version"] == 2)


async def test_what_only_the_driver_refuses_names_its_program(each, hass):
    is_cpower = each.entry.data["family"] == "cpower"
    lacking = {"reading": "humidity"} if is_cpower else {"variable": 1}
    programs = [*named("A"), {"name": "B", **lacking}]
    for dry_run in (False, True):
        with pytest.raises(ServiceValidationError, match=r"field programs\.2\."):
            await each.call("publish_programs", programs=programs, dry_run=dry_run)
    with pytest.raises(InvalidInputError):
        await each.led.programs.async_scenes(programs[1], SourceReader(hass))


async def test_a_controller_that_cannot_list_offers_numbers(add_sign):
    def old(card):
        card.quirks.commands |= dict.fromkeys(("list", "free_space"), Quirk.REFUSED)

    sign = await add_sign("scl2008", prepare=old, options={"program_names": {"1": "2"}})
    assert (await sign.call("list_programs"))["programs"] == []
    options = sign.state("select", "program").attributes["options"]
    assert options[:3] == ["all", "2", "2 (2)"]
    await sign.call("play_programs", programs=1)
    assert sign.card.chosen_programs == (1,)
    with pytest.raises(ServiceValidationError, match="'x' is not a number or one of"):
        await sign.call("play_programs", programs="x")


@pytest.mark.usefixtures("logo")
async def test_a_picture_that_was_never_kept_is_an_error(rig):
    with pytest.raises(ServiceValidationError, match=r"programs\.1\.image"):
        await rig.call(
            "publish_programs", programs={"name": "A", "image": "/local/none.png"}
        )
