"""The demo, as a process that tests start and stop."""

from contextlib import contextmanager
from pathlib import Path
import re
import signal
import subprocess
import sys

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "scripts.demo_home", "--port"]


class Demo:
    def __init__(self, process, log):
        self.process = process
        self._log = log
        self.wait_until_ready()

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
        self.process.send_signal(signal.SIGINT)
        return self.process.wait()


@contextmanager
def running_demo(folder, port=0):
    log = folder / "demo.log"
    with (
        log.open("w") as errors,
        subprocess.Popen(  # noqa: S603 - our own script
            [*COMMAND, str(port)],
            cwd=ROOT,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
        ) as process,
    ):
        try:
            yield Demo(process, log)
        finally:
            process.terminate()
