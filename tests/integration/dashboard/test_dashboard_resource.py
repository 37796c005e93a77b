import re
import shutil
from urllib.parse import urljoin

from homeassistant.components.frontend import DATA_EXTRA_MODULE_URL
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.setup import async_setup_component
import pytest

from custom_components.led_sign.dashboard import resource

CARD = "/led_sign/led-sign-card.js"
VERSIONED = re.compile(re.escape(CARD) + r"\?v=[0-9a-f]{12}")
IMPORT = re.compile(r'(?:from |import[ (])"([^"]+)"\)*;')


def listed(hass):
    return [item["url"] for item in hass.data[LOVELACE_DATA].resources.async_items()]


async def modules(client):
    """Follow the imports as a browser would, and return each address's response."""
    found, left = {}, [CARD]
    while left:
        if (url := left.pop()) not in found:
            found[url] = response = await client.get(url)
            assert response.status == 200, url
            assert response.content_type == "text/javascript"
            left += [urljoin(url, to) for to in IMPORT.findall(await response.text())]
    return found


@pytest.mark.usefixtures("rig")
async def test_every_module_is_served_without_frontend_or_login(
    hass, hass_client_no_auth
):
    assert "frontend" not in hass.config.components
    served = await modules(await hass_client_no_auth())

    assert served.pop(CARD).headers["Cache-Control"] == "no-cache"
    folder = resource._FOLDER  # noqa: SLF001 - the files that must be reachable
    assert {url.split("/", 3)[3] for url in served} > {
        f"card/{path.name}" for path in (folder / "card").iterdir()
    }
    assert all(re.match(r"/led_sign/[0-9a-f]{12}/", url) for url in served)


def test_a_change_to_any_module_changes_the_version(tmp_path, monkeypatch):
    folder = shutil.copytree(resource._FOLDER, tmp_path / "frontend")  # noqa: SLF001 - a copy to edit
    monkeypatch.setattr(resource, "_FOLDER", folder)
    versions = set()
    for module in folder.rglob("*.js"):
        module.write_text(module.read_text() + "\n")
        versions.add(resource._fingerprint())  # noqa: SLF001 - paths register only once
    assert len(versions) == len(list(folder.rglob("*.js")))


@pytest.mark.parametrize("frontend_first", [True, False])
async def test_card_becomes_a_resource(hass, add_sign, frontend_first):
    if frontend_first:
        assert await async_setup_component(hass, "frontend", {})
    await add_sign()
    assert await async_setup_component(hass, "frontend", {})
    await add_sign(name="Shop")

    (url,) = listed(hass)
    assert VERSIONED.fullmatch(url)
    assert not hass.data[DATA_EXTRA_MODULE_URL].urls


async def test_older_versions_go_and_other_resources_stay(hass, hass_storage, add_sign):
    urls = ["/local/other.js", f"{CARD}?v=old", CARD]
    items = [{"id": url, "type": "module", "url": url} for url in urls]
    hass_storage["lovelace_resources"] = {"version": 1, "data": {"items": items}}
    assert await async_setup_component(hass, "frontend", {})
    await add_sign()

    other, ours = listed(hass)
    assert other == "/local/other.js"
    assert VERSIONED.fullmatch(ours)


async def test_resource_goes_with_the_last_sign(hass, add_sign):
    assert await async_setup_component(hass, "frontend", {})
    for rig, left in [(await add_sign(), 1), (await add_sign(name="Shop"), 0)]:
        await hass.config_entries.async_remove(rig.entry.entry_id)
        await hass.async_block_till_done()
        assert len(listed(hass)) == left


async def test_yaml_resources_fall_back_on_the_extra_url(hass, add_sign):
    config = {"lovelace": {"resource_mode": "yaml", "resources": []}}
    assert await async_setup_component(hass, "frontend", config)
    await add_sign()

    (url,) = hass.data[DATA_EXTRA_MODULE_URL].urls
    assert VERSIONED.fullmatch(url)
    assert listed(hass) == []
