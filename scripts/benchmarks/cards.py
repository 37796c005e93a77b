"""Serves many cards in a process of their own. Arguments: a family and a count."""

import asyncio
from contextlib import AsyncExitStack
import sys

from custom_components.led_sign.signlink.sim.servers import network_server

from .bench import new_card


async def _serve(family: str, count: int) -> None:
    async with AsyncExitStack() as stack:
        ports = [
            (await stack.enter_async_context(network_server(new_card(family)))).port
            for _ in range(count)
        ]
        sys.stdout.write(f"{' '.join(map(str, ports))}\n")
        sys.stdout.flush()
        await asyncio.to_thread(sys.stdin.read)


if __name__ == "__main__":
    asyncio.run(_serve(sys.argv[1], int(sys.argv[2])))
