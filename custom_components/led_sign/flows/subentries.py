"""The forms of a sign's pages and bound variables."""

from abc import abstractmethod
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.helpers.translation import async_get_translations

from ..const import CONF_FAMILY, DOMAIN
from ..content import fields
from ..content.defaults import Defaults
from ..content.schema import CLOCKS, picked
from ..pages.composing import async_check_page
from ..pages.follower import Owner
from ..pages.layout import (
    CONDITION,
    DEFAULT_SECONDS,
    LONGEST_SECONDS,
    PAGE,
    SECONDS,
    VALUE,
    VARIABLE,
    read_variable,
)
from ..settings import Options
from ..signlink.errors import InvalidInputError, SignError
from ..signlink.families import FAMILIES
from ..signlink.model import Feature
from ..signlink.sign import Sign
from ..signlink.variables import VARIABLE_COUNT
from . import controls
from .form import Form, Values, filled, require
from .style import async_sign_of, async_style_controls

type _Input = dict[str, Any] | None

_IMAGE, _SOURCE, _REGIONS = "image", "source", "regions"
_PICTURE_STYLE = ("fit", "dither")
_WHOLE_NUMBERS = (SECONDS, "speed", "size", "x", "y", "width", "height")


def subentry_flows(entry: ConfigEntry) -> dict[str, type[ConfigSubentryFlow]]:
    """Return the kinds of subentry that an entry's card can have."""
    family = FAMILIES.get(entry.data.get(CONF_FAMILY, ""))
    if family and Feature.VARIABLES in family.capabilities.features:
        return {PAGE: _PageFlow, VARIABLE: _VariableFlow}
    return {PAGE: _PageFlow}


class _SubentryFlow(ConfigSubentryFlow):
    """One form that both adds and edits."""

    @abstractmethod
    async def _async_form(self, sign: Sign) -> Form:
        """Return the form for this sign."""

    @abstractmethod
    def _shown(self, subentry: ConfigSubentry) -> Values:
        """Return a subentry as the form shows it."""

    @abstractmethod
    async def _async_checked(self, values: Values, sign: Sign) -> tuple[str, Values]:
        """Return the title and the data to store, or refuse them."""

    @property
    def _edited(self) -> ConfigSubentry | None:
        if self.source == SOURCE_RECONFIGURE:
            return self._get_reconfigure_subentry()
        return None

    async def async_step_user(self, user_input: _Input = None) -> SubentryFlowResult:
        """Show the form, and save it."""
        entry, edited = self._get_entry(), self._edited
        step = "reconfigure" if edited else "user"
        async with async_sign_of(self.hass, entry) as sign:
            form = await self._async_form(sign)
            if user_input is None:
                values = self._shown(edited) if edited else {}
                return self.async_show_form(**form.show(step, values))
            values = form.read(user_input)
            # The editor sets more fields than this form has.
            shown = {*form.controls}.union(*form.sections.values())
            stored = edited.data if edited else {}
            hidden = {name: stored[name] for name in stored if name not in shown}
            try:
                title, data = await self._async_checked({**hidden, **values}, sign)
            except SignError as error:
                return self.async_show_form(**form.show(step, values, error))
        if edited:
            return self.async_update_and_abort(entry, edited, title=title, data=data)
        return self.async_create_entry(title=title, data=data)

    async_step_reconfigure = async_step_user


class _PageFlow(_SubentryFlow):
    @override
    async def _async_form(self, sign: Sign) -> Form:
        style = await async_style_controls(self.hass, sign)
        heading = {"title": controls.TEMPLATE, "icon": controls.ICON}
        clock = {"clock": controls.dropdown(CLOCKS, "clock")}
        width, height = sign.panel.width, sign.panel.height
        region = {
            "message": controls.TEMPLATE,
            "entity": controls.ENTITY,
            "x": controls.number(0, width - 1, "px"),
            "y": controls.number(0, height - 1, "px"),
            "width": controls.number(1, width, "px"),
            "height": controls.number(1, height, "px"),
            **heading,
            **clock,
            _IMAGE: controls.TEXT,
            **style,
        }
        language = self.hass.config.language
        words = await async_get_translations(self.hass, language, "selector", [DOMAIN])
        region = {n: controls.labelled(c, words) for n, c in region.items()}
        text_style = {n: c for n, c in style.items() if n not in _PICTURE_STYLE}
        return Form(
            {
                CONF_NAME: controls.TEXT,
                "message": controls.TEMPLATE,
                "entity": controls.ENTITY,
                SECONDS: controls.number(1, LONGEST_SECONDS, "s"),
                CONDITION: controls.TEMPLATE,
            },
            {
                "style": heading | text_style,
                "picture": {
                    _IMAGE: controls.PICTURE,
                    _SOURCE: controls.TEXT,
                    **picked(style, *_PICTURE_STYLE),
                },
                "layout": {
                    **clock,
                    _REGIONS: controls.rows(region, "page_regions", "message", "clock"),
                },
            },
            required=(CONF_NAME,),
            defaults={SECONDS: DEFAULT_SECONDS},
        )

    @override
    def _shown(self, subentry: ConfigSubentry) -> Values:
        values = {CONF_NAME: subentry.title, **subentry.data}
        if isinstance(values.get(_IMAGE), str):
            values[_SOURCE] = values.pop(_IMAGE)
        return values

    @override
    async def _async_checked(self, values: Values, sign: Sign) -> tuple[str, Values]:
        require(values, CONF_NAME)
        data = _tidied(values)
        name = fields.trimmed(data.pop(CONF_NAME))
        if _SOURCE in data:
            if _IMAGE in data:
                raise InvalidInputError(_SOURCE, "pick a picture or type one, not both")
            data[_IMAGE] = fields.trimmed(data.pop(_SOURCE))
        if _REGIONS in data:
            data[_REGIONS] = [
                _tidied(region) if isinstance(region, dict) else region
                for region in fields.listed(data[_REGIONS])
            ]
        entry = self._get_entry()
        defaults = Defaults(style=Options.of(entry.options).style)
        await async_check_page(Owner(self.hass, entry, sign, defaults), data)
        return name, data


def _tidied(values: Values) -> dict[str, Any]:
    """Drop what is empty, and store the whole numbers of number boxes as such."""
    return {
        name: int(value)
        if name in _WHOLE_NUMBERS and isinstance(value, float) and value.is_integer()
        else value
        for name, value in filled(values).items()
    }


class _VariableFlow(_SubentryFlow):
    @override
    async def _async_form(self, sign: Sign) -> Form:
        return Form(
            {
                VARIABLE: controls.number(1, VARIABLE_COUNT),
                VALUE: controls.TEMPLATE,
                CONF_NAME: controls.TEXT,
            },
            required=(VARIABLE, VALUE),
        )

    @override
    def _shown(self, subentry: ConfigSubentry) -> Values:
        named = subentry.title != _unnamed(subentry.data[VARIABLE])
        return {**subentry.data, **({CONF_NAME: subentry.title} if named else {})}

    @override
    async def _async_checked(self, values: Values, sign: Sign) -> tuple[str, Values]:
        require(values, VARIABLE, VALUE)
        number, template = read_variable(self.hass, values, placeholder="")
        for other in self._get_entry().subentries.values():
            if other is not self._edited and other.data.get(VARIABLE) == number:
                raise InvalidInputError(
                    VARIABLE, f"'{other.title}' already sets variable {number}"
                )
        try:
            sign.check_variables({number: template.sample})
        except InvalidInputError as error:
            raise InvalidInputError(VALUE, error.reason) from error
        name = fields.trimmed(values.get(CONF_NAME, _unnamed(number)))
        return name, {VARIABLE: number, VALUE: template.source}


def _unnamed(number: int) -> str:
    return f"Variable {number}"
