import asyncio
from functools import partial
import json
import os
from pathlib import Path
import shlex
import termios

import pytest

from signlink.scl.wire.commands import Code
from signlink.scl.wire.frames import password_hash
from signlink.sim.faults import Fault
from signlink.sim.servers import SerialGateway

from .rig import EVERY_LINK, HOST, SIZE

ANSWERS_WITH = "The controller answers with: "


def last_report():
    return json.loads(max(Path().glob("signlink-report-*.json")).read_text())


@pytest.fixture
def diagnose(signlink):
    """Return the cause, having checked that any options it advises do work."""

    async def run(*options, found=True, wait=0.2):
        result = await signlink("doctor", *options, "--timeout", wait)
        result.failed(1, "the likely cause is ")
        report = last_report()
        assert result.err == f"signlink: the likely cause is {report['cause']}\n"
        assert (ANSWERS_WITH in result.out) == ("queries" in report) == found
        if found:
            advice = result.out.partition(ANSWERS_WITH)[2].splitlines()[0]
            assert (await signlink("status", *shlex.split(advice))).status == 0
        return report["cause"]

    return run


@pytest.mark.parametrize(("family", "link"), EVERY_LINK)
async def test_a_healthy_card(signlink, serve, family, link):
    sign = await serve(family, link)
    result = await signlink("doctor", *sign)
    report = last_report()
    queries = report["queries"]
    assert (result.status, report["version"], "cause" in report) == (0, 1, False)
    assert result.rows[:-2] == [f"{name} ok" for name in queries]
    assert len(queries) >= 8
    for entry in queries.values():
        assert any(f["event"] == "received" and f["bytes"] for f in entry["frames"])
    assert (sign.card.flash_writes, sign.card.windows) == (0, None)


async def test_reports_never_replace_a_file(signlink, serve):
    sign = await serve()
    await signlink("doctor", *sign)
    result = await signlink("doctor", *sign, "--json")
    assert json.loads(result.out) == last_report()
    first, _ = sorted(Path().iterdir())
    (await signlink("doctor", *sign, "--report", first)).failed(1, "exists")


async def test_old_firmware_is_no_fault(signlink, serve):
    sign = await serve(old_firmware=True)
    result = await signlink("doctor", *sign, "--timeout", 0.2)
    assert result.status == 0
    assert {"power not on this controller", "clock ok"} <= set(result.rows)


async def test_a_query_without_an_answer_is_a_fault(signlink, serve):
    sign = await serve("supercomm", ignored_commands={Code.FREE_SPACE})
    result = await signlink("doctor", *sign, "--timeout", 0.1)
    assert result.status == 0
    assert last_report()["queries"]["free_space_sd"]["error"] == "UnsupportedError"
    # The card stops answering anything once it is asked for its files.
    sign.card.faults.choose = lambda: (
        Fault.DROP_REQUEST if sign.card.last_result.arg1 == Code.COUNT_ENTRIES else None
    )
    sign.card.ignored_commands.clear()
    result = await signlink("doctor", *sign, "--timeout", 0.1)
    result.failed(1, "no readable answer came for list_files_sd, list_files_ram")
    assert last_report()["queries"]["list_files_sd"]["error"] == "NoReplyError"


@pytest.mark.parametrize(("family", "port"), [("cpower", 5200), ("scl2008", 1024)])
async def test_the_port(diagnose, serve, family, port):
    sign = await serve(family, port=port)
    cause = await diagnose(*sign, "--port", port + 1)
    assert cause == f"the port: the controller is on {port}"


async def test_the_family(diagnose, serve):
    await serve("supercomm", port=1024)
    cause = await diagnose("--family", "cpower", "--host", HOST)
    assert cause == "the family: this is SuperComm"


async def test_the_framing_of_a_serial_server(diagnose, serve):
    sign = await serve(link=partial(SerialGateway, host=HOST))
    options = ("--family", "cpower", "--host", HOST, "--port", sign.server.port)
    assert await diagnose(*options) == "the framing: this is a serial device server"


async def test_the_framing_of_a_wrong_mac(diagnose, serve):
    cause = await diagnose(*await serve(), "--mac", "02:00:00:00:00:09")
    assert cause == "the framing: leave out --mac"


async def test_a_card_that_needs_its_mac(diagnose, serve):
    sign = await serve(mac_framing_only=True)
    assert "needs --id-code or --mac" in await diagnose(*sign, found=False)


async def test_the_id_code(diagnose, serve):
    cause = await diagnose(*await serve(), "--id-code", "01020304")
    assert cause == "the ID code: leave out --id-code"


@pytest.mark.parametrize("link", ["network", "pty"])
async def test_the_address(diagnose, serve, link):
    cause = await diagnose(*await serve("cpower", link, address=3))
    assert cause == "the address: the controller answers to 3"


async def test_the_address_in_a_family_without_a_wildcard(diagnose, serve):
    cause = await diagnose(*await serve("scl2008", "pty", address=2))
    assert cause == "the address: the controller answers to 2"


@pytest.mark.parametrize("family", ["cpower", "supercomm"])
async def test_the_baud_rate(diagnose, serve, stack, family):
    sign = await serve(family, "pty")
    port = os.open(sign.server.device, os.O_RDONLY | os.O_NOCTTY)
    stack.callback(os.close, port)

    def deaf_at_other_rates():
        rate = termios.tcgetattr(port)[5]
        return None if rate == termios.B57600 else Fault.DROP_REQUEST

    sign.card.faults.choose = deaf_at_other_rates
    cause = await diagnose(*sign, "--baudrate", 19200)
    assert cause == "the baud rate: the controller runs at 57600"


async def test_the_password(diagnose, serve):
    cause = await diagnose(*await serve("scl2008", password="hunter2"), found=False)
    assert cause == "the password: set SIGNLINK_PASSWORD"


async def test_a_refusal_also_shows_where_the_card_is(signlink, serve):
    sign = await serve("scl2008", port=1024, password="hunter2")
    result = await signlink("doctor", *sign, "--port", 1025, "--timeout", 0.2)
    result.failed(1, "the port: the controller is on 1024")
    assert last_report()["queries"]["identity"]["error"] == "PasswordError"


async def test_an_unsteady_link(diagnose, serve):
    sign = await serve("scl2008")
    sign.card.faults.script.extend([Fault.DROP_REQUEST] * 4)
    assert (await diagnose(*sign)).startswith("an unsteady link")


async def test_nothing_listens(diagnose):
    cause = await diagnose("--family", "cpower", "--host", HOST, found=False)
    assert cause.startswith("the host or the port")


async def test_a_port_that_does_not_open(diagnose):
    cause = await diagnose("--family", "cpower", "--device", "./none", found=False)
    assert cause.startswith("the serial port")


async def test_a_dead_bus(diagnose, serve):
    sign = await serve(link="pty", powered=False)
    cause = await diagnose(*sign, found=False, wait=0.001)
    assert cause.startswith("the power or the wiring")


async def test_another_kind_of_device(diagnose, stack):
    class Chatter(asyncio.Protocol):
        def connection_made(self, transport):
            self.transport = transport

        def data_received(self, _):
            self.transport.write(b"HTTP/1.1 400 Bad Request\r\n\r\n")

    server = await asyncio.get_running_loop().create_server(Chatter, HOST, 5200)
    await stack.enter_async_context(server)
    cause = await diagnose("--family", "cpower", "--host", HOST, found=False)
    assert cause.startswith("another kind of device")


@pytest.mark.parametrize("wrong_port", [False, True])
@pytest.mark.parametrize("family", ["cpower", "scl2008", "supercomm"])
async def test_the_report_holds_no_secret(signlink, serve, family, wrong_port):
    if family == "cpower":
        sign = await serve(family, port=5200, id_code=0xC0DEFACE)
        access, number = ("--id-code", "C0DEFACE"), 0xC0DEFACE
    else:
        sign = await serve(family, port=1024, password="hunter2", name="Bakery")
        access, number = ("--password", "hunter2"), password_hash("hunter2")
    assert (await signlink("show", *sign, *access, *SIZE, "Quiz night")).status == 0
    port = ("--port", sign.server.port + wrong_port, "--timeout", 0.2)
    result = await signlink("doctor", *sign, *access, *port, "--report", "r.json")
    assert "identity ok" in result.rows

    report = Path("r.json").read_text().lower()
    words = [access[1], "Quiz", "Bakery", HOST, "192.168.1.222", sign.card.mac]
    raw = [word.encode() for word in words] + [bytes.fromhex(sign.card.mac)]
    raw += [number.to_bytes(4, order) for order in ("big", "little")]
    raw += [bytes((192, 168, 1, 222)), b"Q\0u\0i\0z"]
    words += [str(number), ".".join(map(str, number.to_bytes(4)))]
    hidden = [word.lower() for word in words] + [data.hex(" ") for data in raw]
    assert [secret for secret in hidden if secret in report] == []
    assert access[1] not in result.out + result.err
