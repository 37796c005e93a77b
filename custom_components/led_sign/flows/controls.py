"""Form controls that leave the checking to `fields`, whose errors name the cause."""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.helpers import selector

from ..const import DOMAIN


class _Unchecked:
    def __call__[T](self, data: T) -> T:
        return data


class _Select(_Unchecked, selector.SelectSelector): ...


class _Number(_Unchecked, selector.NumberSelector): ...


class _Text(_Unchecked, selector.TextSelector): ...


class _Template(_Unchecked, selector.TemplateSelector): ...


class _Duration(_Unchecked, selector.DurationSelector): ...


class _Time(_Unchecked, selector.TimeSelector): ...


class _Media(_Unchecked, selector.MediaSelector): ...


class _Entity(_Unchecked, selector.EntitySelector): ...


class _Rows(_Unchecked, selector.ObjectSelector): ...


type Control = selector.Selector[Any]

TEXT: Control = _Text()
TEMPLATE: Control = _Template()
DURATION: Control = _Duration({"enable_day": True})
TIME: Control = _Time()
PICTURE: Control = _Media({"accept": ["image/*"]})
ENTITY: Control = _Entity()
SWITCH: Control = selector.BooleanSelector()
ICON: Control = selector.IconSelector()
PASSWORD: Control = selector.TextSelector({"type": selector.TextSelectorType.PASSWORD})


def number(lowest: int, highest: int, unit: str | None = None) -> Control:
    """Return a box for a whole number, which can be left empty."""
    config = selector.NumberSelectorConfig(
        min=lowest, max=highest, mode=selector.NumberSelectorMode.BOX
    )
    if unit:
        config["unit_of_measurement"] = unit
    return _Number(config)


def dropdown(
    values: Iterable[object], key: str | None = None, *, custom: bool = False
) -> Control:
    """Return a drop-down list, whose labels are the translations under `key`."""
    config = selector.SelectSelectorConfig(
        options=[str(value) for value in values],
        mode=selector.SelectSelectorMode.DROPDOWN,
        custom_value=custom,
    )
    if key:
        config["translation_key"] = key
    return _Select(config)


def choice(labels: Mapping[str, str]) -> Control:
    """Return a choice of one value, by labels that need no translation."""
    options = [selector.SelectOptionDict(value=v, label=labels[v]) for v in labels]
    return selector.SelectSelector({"options": options})


def labelled(control: Control, words: Mapping[str, str]) -> Control:
    """Return a control for a row's form, where the frontend translates no option."""
    if not (key := control.config.get("translation_key")):
        return control
    path = f"component.{DOMAIN}.selector.{key}.options"
    config = control.config.copy()
    config["options"] = [
        {"value": value, "label": words.get(f"{path}.{value}", value)}
        for value in config["options"]
    ]
    return _Select(config)


def rows(columns: Mapping[str, Control], key: str, label: str, detail: str) -> Control:
    """Return a list whose rows are each edited in a small form."""
    return _Rows(
        {
            "fields": {name: {"selector": columns[name]} for name in columns},
            "multiple": True,
            "label_field": label,
            "description_field": detail,
            "translation_key": key,
        }
    )
