"""Copies the sentences and the blueprints to where Home Assistant reads them."""

from enum import Enum, auto
from hashlib import sha256
from pathlib import Path

from homeassistant.const import SERVICE_RELOAD
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.file import WriteError, write_utf8_file

from ..const import DOMAIN

CONVERSATION = "conversation"
_AUTOMATION = "automation"
_HERE = Path(__file__).parents[1]
_BLUEPRINTS = Path("blueprints", _AUTOMATION, DOMAIN)


class _Outcome(Enum):
    CREATED = auto()
    UPDATED = auto()
    CURRENT = auto()
    KEPT = auto()


async def async_install_sentences(hass: HomeAssistant) -> None:
    """Teach the built-in voice agent the sentences, at once."""
    outcomes = await _async_install(
        hass, _HERE / "voice/sentences", f"custom_sentences/{{}}/{DOMAIN}.yaml"
    )
    await hass.services.async_call(CONVERSATION, SERVICE_RELOAD, blocking=True)
    _report_kept(outcomes)


async def async_install_blueprints(hass: HomeAssistant) -> None:
    """Add the blueprints to those that the automation editor offers."""
    outcomes = await _async_install(
        hass, _HERE / _BLUEPRINTS, f"{_BLUEPRINTS}/{{}}.yaml"
    )
    # New files are found by themselves, but the old text of one is cached.
    if _Outcome.UPDATED in outcomes.values() and _AUTOMATION in hass.config.components:
        await hass.services.async_call(_AUTOMATION, SERVICE_RELOAD, blocking=True)
    _report_kept(outcomes)


async def _async_install(
    hass: HomeAssistant, folder: Path, pattern: str
) -> dict[str, _Outcome]:
    def install_all() -> dict[str, _Outcome]:
        sources = {pattern.format(path.stem): path for path in folder.glob("*.yaml")}
        return {
            name: _install(source, Path(hass.config.path(name)))
            for name, source in sorted(sources.items())
        }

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
