from base64 import b64decode
from io import BytesIO

from aiohttp import web
from PIL import Image
import pytest

from ...rig import FAMILIES

FREE = {
    "entity": "sensor.free",
    "message": "Free:",
    "color": "green",
    "thresholds": [{"below": 1, "color": "red"}],
}


def picture(drawn):
    return Image.open(BytesIO(b64decode(drawn["film"]["png"]))).convert("RGB")


def lit(image):
    return {color for _, color in image.getcolors()} - {(0, 0, 0)}


async def add(editor, name, **data):
    return (await editor.ask("page/save", name=name, data=data))["page"]


def version(page):
    return {"page_id": page["id"], "revision": page["revision"]}


@pytest.mark.parametrize("family", FAMILIES)
async def test_the_preview_is_what_a_try_shows(
    hass, add_sign, open_editor, advance, family
):
    editor = await open_editor(rig := await add_sign(family))
    hass.states.async_set("sensor.free", "0")

    drawn = await editor.ask("preview", kind="page", data=FREE)
    assert lit(picture(drawn)) == {(255, 0, 0)}
    assert (drawn["entity_ids"], drawn["stale_in"]) == (["sensor.free"], None)
    assert rig.plays_stored_program

    assert await editor.ask("try", kind="page", data=FREE) == {"status": "shown"}
    assert rig.card.screen().tobytes() == picture(drawn).tobytes()
    await advance(11)
    assert rig.led.board.showing is None


@pytest.mark.parametrize("command", ["preview", "try"])
@pytest.mark.parametrize("kind", ["page", "program"])
async def test_a_mistake_names_its_field(editor, rig, command, kind):
    data = {"regions": [{"width": 9, "message": "A"}, {"x": 9, "color": "plaid"}]}
    data |= {"name": "Hours"} if kind == "program" else {}

    answer = await editor.ask(command, kind=kind, data=data)
    assert list(answer["errors"]) == ["regions.2.color"]
    assert answer["error_translations"] == {
        "regions.2.color": {
            "translation_key": "unknown_color",
            "translation_placeholders": {"value": "'plaid'"},
        }
    }
    assert (answer.get("film"), rig.plays_stored_program) == (None, True)


@pytest.mark.parametrize(
    ("data", "longest"),
    [
        ({"clock": "time"}, 60),
        ({"clock": "time_seconds"}, 1),
        ({"message": "{{ now().minute }}"}, 60),
    ],
)
async def test_a_preview_says_when_it_is_old(editor, data, longest):
    drawn = await editor.ask("preview", kind="page", data=data)
    assert 0 <= drawn["stale_in"] <= longest


async def test_a_hidden_page_is_drawn_with_the_reason(editor):
    data = {"message": "Hi", "condition": "{{ false }}"}
    drawn = await editor.ask("preview", kind="page", data=data)
    assert (drawn["hidden"], lit(picture(drawn))) == ("condition", {(255, 0, 0)})


async def test_typing_fetches_no_picture_again(hass, editor, aiohttp_server):
    file, app, fetches = BytesIO(), web.Application(), []
    Image.new("RGB", (8, 8), "lime").save(file, "png")

    async def serve(request):
        fetches.append(request.path)
        return web.Response(body=file.getvalue())

    app.router.add_get("/logo.png", serve)
    url = str((await aiohttp_server(app)).make_url("/logo.png"))
    hass.config.allowlist_external_urls = {url}

    for words in ("O", "Op", "Open"):
        data = {"image": url, "message": words}
        drawn = await editor.ask("preview", kind="page", data=data)
        assert lit(picture(drawn)) == {(0, 255, 0), (255, 0, 0)}
    assert fetches == ["/logo.png"]


async def test_saving_ordering_switching_and_deleting(editor, rig):
    refused = await editor.ask("page/save", name="One", data={"color": "plaid"})
    assert list(refused["errors"]) == ["color"]
    one = await add(editor, "One", message="1")
    two = await add(editor, "Two", message="2")

    await editor.ask("page/order", page_ids=[two["id"], one["id"]])
    await editor.until(lambda parts: parts["pages"] == [two, one])
    await editor.ask("page/switch", page_id=two["id"], enabled=False)
    await rig.settle()
    assert rig.state("sensor", "showing").state == "1"

    for _ in ("there", "gone already"):
        assert await editor.ask("page/delete", **version(one)) == {}
    await editor.until(lambda parts: [p["name"] for p in parts["pages"]] == ["Two"])


async def test_an_edit_made_elsewhere_is_not_overwritten(editor, rig):
    read = await add(editor, "Soup", message="3.50")
    edit = {"name": "Soup", **version(read)}
    theirs = (await editor.ask("page/save", data={"message": "4.50"}, **edit))["page"]

    conflict = {"conflict": True, "page": theirs}
    assert await editor.ask("page/save", data={"message": "2"}, **edit) == conflict
    assert await editor.ask("page/delete", **version(read)) == conflict
    assert rig.led.pages.book.get(read["id"]).data == {"message": "4.50"}

    await editor.ask("page/delete", **version(theirs))
    gone = await editor.ask("page/save", data={"message": "2"}, **edit)
    assert gone == {"conflict": True, "page": None}


async def test_a_page_is_copied_to_another_sign(editor, add_sign):
    other = await add_sign("scl2008", name="Shop")
    page = await add(editor, "Hello", message="Hi")

    await editor.ask("page/copy", page_id=page["id"], to=other.entry.entry_id)
    await other.settle()
    assert other.state("sensor", "showing").state == "Hi"


async def test_typed_values_reach_the_controls_in_one_spelling(editor):
    page = await add(
        editor,
        "Typed",
        seconds="2 min",
        effect="Blink",
        markup="off",
        schedule={"weekdays": "sat-mon", "end_time": "7:30 pm", "end_date": "2030/1/2"},
        regions=[
            {"width": 32, "countdown": "2030-01-02T18:00", "color": [0, 255, 0]},
            {"x": 32, "width": 16, "message": "A", "color": "1, 2, 3"},
            {"x": 48, "message": "B", "color": "{{ 'red' }}"},
        ],
    )
    assert page["data"] == {
        "seconds": 120,
        "effect": "flicker",
        "markup": False,
        "schedule": {
            "weekdays": ["mon", "sat", "sun"],
            "end_time": "19:30:00",
            "end_date": "2030-01-02",
        },
        "regions": [
            {"width": 32, "countdown": "2030-01-02 18:00:00", "color": "green"},
            {"x": 32, "width": 16, "message": "A", "color": "#010203"},
            {"x": 48, "message": "B", "color": "{{ 'red' }}"},
        ],
    }
