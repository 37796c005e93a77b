"""Copies the sentences and the blueprints to where Home Assistant reads them."""

from dataclasses import dataclass
from enum import Enum, auto
from hashlib import sha256
from pathlib import Path

from homeassistant.const import SERVICE_RELOAD
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.file import WriteError, write_utf8_file

from ..const import DOMAIN, LOGGER

CONVERSATION = "conversation"
_HERE = Path(__file__).parents[1]


class _Outcome(Enum):
    CREATED = auto()
    UPDATED = auto()
    CURRENT = auto()
    KEPT = auto()


@dataclass(frozen=True, slots=True)
class _Files:
    """A folder of ours, where its files go, and the integration that reads them."""

    folder: str
    target: str
    reader: str


_SENTENCES = _Files(
    "voice/sentences", f"custom_sentences/{{}}/{DOMAIN}.yaml", CONVERSATION
)
_BLUEPRINTS = _Files(
    f"blueprints/automation/{DOMAIN}",
    f"blueprints/automation/{DOMAIN}/{{}}.yaml",
    "automation",
)


async def async_install_sentences(hass: HomeAssistant) -> None:
    """Teach the built-in voice agent the sentences, at once."""
    outcomes = await _async_install(hass, _SENTENCES)
    await _async_reload(hass, _SENTENCES)
    _report_kept(outcomes)


async def async_install_blueprints(hass: HomeAssistant) -> None:
    """Add the blueprints to those that the automation editor offers."""
    outcomes = await _async_install(hass, _BLUEPRINTS)
    # New files are found by themselves, but the old text of one is cached.
    if _Outcome.UPDATED in outcomes.values():
        await _async_reload(hass, _BLUEPRINTS)
    _report_kept(outcomes)


async def async_upgrade_installed(hass: HomeAssistant) -> None:
    """Renew the copies that an older release installed and nobody has edited."""
    for files in (_BLUEPRINTS, _SENTENCES):
        try:
            outcomes = await _async_install(hass, files, create=False)
            if _Outcome.UPDATED in outcomes.values():
                await _async_reload(hass, files)
        except HomeAssistantError as error:
            LOGGER.warning("Cannot renew the files for %s: %s", files.reader, error)


async def _async_reload(hass: HomeAssistant, files: _Files) -> None:
    if files.reader in hass.config.components:
        await hass.services.async_call(files.reader, SERVICE_RELOAD, blocking=True)


async def _async_install(
    hass: HomeAssistant, files: _Files, *, create: bool = True
) -> dict[str, _Outcome]:
    def install_all() -> dict[str, _Outcome]:
        outcomes = {}
        for source in sorted((_HERE / files.folder).glob("*.yaml")):
            name = files.target.format(source.stem)
            target = Path(hass.config.path(name))
            if create or target.exists():
                outcomes[name] = _install(source, target)
        return outcomes

    try:
        return await hass.async_add_executor_job(install_all)
    except (OSError, WriteError) as error:
        raise HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key="install_failed",
            translation_placeholders={"cause": str(error)},
        ) from error


def _stamped(body: str) -> str:
    """Head a file with its checksum, which tells an old copy from an edited one."""
    digest = sha256(body.encode()).hexdigest()[:16]
    return f"# Installed by LED Sign, and left alone once edited. v1:{digest}\n{body}"


def _install(source: Path, target: Path) -> _Outcome:
    wanted, outcome = _stamped(source.read_text("utf-8")), _Outcome.CREATED
    if target.is_symlink():
        return _Outcome.KEPT
    if target.exists():
        present = target.read_text("utf-8", errors="replace")
        if present == wanted:
            return _Outcome.CURRENT
        if present != _stamped(present.partition("\n")[2]):
            return _Outcome.KEPT
        outcome = _Outcome.UPDATED
    target.parent.mkdir(parents=True, exist_ok=True)
    write_utf8_file(str(target), wanted)
    return outcome


def _report_kept(outcomes: dict[str, _Outcome]) -> None:
    if kept := [name for name, outcome in outcomes.items() if outcome is _Outcome.KEPT]:
        raise HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key="install_kept",
            translation_placeholders={"files": ", ".join(kept)},
        )
