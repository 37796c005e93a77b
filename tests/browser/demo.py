"""The demo, as a process that tests start and stop."""

from contextlib import contextmanager
import os
from pathlib import Path
import re
import signal
import subprocess

ROOT = Path(__file__).parents[2]
SCRIPT = (ROOT / "scripts" / "demo",)
# Another loopback address stands in for the network.
OTHER_HOST = "127.0.0.2"


class Demo:
    def __init__(self, process, log):
        self.process = process
        self._log = log

    @property
    def log(self):
        return self._log.read_text()

    def wait_until_ready(self):
        address = re.search(
            r"http://127\.0\.0\.1:(\d+)", self.process.stdout.readline()
        )
        assert address, self.log
        self.url, self.port = address[0], int(address[1])

    def interrupt(self):
        """Signal the whole group, as a terminal does on Ctrl-C."""
        os.killpg(self.process.pid, signal.SIGINT)
        return self.process.wait()


@contextmanager
def starting_demo(folder, command=SCRIPT, port=0):
    """Run it in `folder`, where its log and its temporary files go too."""
    log = folder / "demo.log"
    with (
        log.open("w") as errors,
        subprocess.Popen(  # noqa: S603 - our own script
            [*command, "--port", str(port)],
            cwd=folder,
            env=os.environ | {"TMPDIR": str(folder)},
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
            process_group=0,
        ) as process,
    ):
        try:
            yield Demo(process, log)
        finally:
            process.terminate()


@contextmanager
def running_demo(folder, command=SCRIPT):
    with starting_demo(folder, command) as demo:
        demo.wait_until_ready()
        yield demo
