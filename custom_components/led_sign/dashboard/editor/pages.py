"""Saves, orders, copies and deletes live pages."""

from collections.abc import Awaitable
from contextlib import suppress

import probatio

from ...pages.book import InvalidPageError, StaleEditError, StoredPage, UnknownPageError
from ...runtime import async_loaded
from ..requests import entry_of
from .command import Json, Request, command
from .signs import page_payload


def _conflict(error: StaleEditError | UnknownPageError) -> Json:
    page = page_payload(error.current) if isinstance(error, StaleEditError) else None
    return {"conflict": True, "page": page}


async def _async_outcome(saving: Awaitable[StoredPage]) -> Json:
    try:
        return {"page": page_payload(await saving)}
    except InvalidPageError as error:
        return {"errors": error.errors}
    except (StaleEditError, UnknownPageError) as error:
        return _conflict(error)


@command(
    "page/save",
    {
        probatio.Required("name"): str,
        probatio.Required("data"): dict,
        probatio.Inclusive("page_id", "edit"): str,
        probatio.Inclusive("revision", "edit"): str,
    },
)
async def _save(request: Request) -> Json:
    """Add a page, or replace the revision of one that the editor read."""
    book, given = request.led.pages.book, request.data
    name, data = given["name"], given["data"]
    return await _async_outcome(
        book.async_update(given["page_id"], name, data, given["revision"])
        if "page_id" in given
        else book.async_create(name, data)
    )


@command(
    "page/switch",
    {probatio.Required("page_id"): str, probatio.Required("enabled"): bool},
)
async def _switch(request: Request) -> None:
    """Switch a page on or off, and leave the rest of it as it is by now."""
    book = request.led.pages.book
    page = book.get(request.data["page_id"])
    data = page.data | {"enabled": request.data["enabled"]}
    await book.async_update(page.id, page.name, data, page.revision)


@command(
    "page/delete",
    {probatio.Required("page_id"): str, probatio.Required("revision"): str},
)
async def _delete(request: Request) -> Json:
    book = request.led.pages.book
    try:
        with suppress(UnknownPageError):
            book.delete(request.data["page_id"], request.data["revision"])
    except StaleEditError as error:
        return _conflict(error)
    return {}


@command("page/order", {probatio.Required("page_ids"): [str]})
async def _order(request: Request) -> None:
    request.led.pages.book.reorder(request.data["page_ids"])


@command("page/copy", {probatio.Required("page_id"): str, probatio.Required("to"): str})
async def _copy(request: Request) -> Json:
    other = await async_loaded(entry_of(request.hass, request.data["to"]))
    book = request.led.pages.book
    page = book.get(request.data["page_id"])
    return await _async_outcome(book.async_copy(page.id, other.pages.book))


COMMANDS = (_save, _switch, _delete, _order, _copy)
