from homeassistant.helpers.template import Template
import pytest

from custom_components.led_sign.pages.template import PageTemplate
from custom_components.led_sign.signlink.colors import RED
from custom_components.led_sign.signlink.errors import InvalidInputError
from custom_components.led_sign.signlink.render.markup import parse
from custom_components.led_sign.signlink.scene import Text

GREEN = (0, 255, 0)
X, OK = "states('sensor.x')", "states('sensor.ok')"


def render(hass, source, **terms):
    return PageTemplate(hass, "message", source, "--", **terms).render([])


def spans(hass, source):
    lines = parse(Text(render(hass, source, markup=True), markup=True))
    return [(span.text, span.color) for line in lines for span in line.spans]


@pytest.mark.parametrize("state", ["unavailable", "unknown", None])
async def test_entity_without_a_value(hass, caplog, state):
    if state:
        hass.states.async_set("sensor.x", state)
    hass.states.async_set("sensor.ok", "Unknown caller")
    for source, expected in [
        ("T {{ X }} C", "T -- C"),
        ("T {{ X | float }} C", "T -- C"),
        ("T {{ X | round(1) }} C", "T -- C"),
        ("T {{ (X | int * 2) ~ 'W' }} C", "T -- C"),
        ("{{ X | upper ~ ' C' }}", "-- C"),
        ("T {{ 'sensor.x' | states }}", "T --"),
        ("T {{ states.sensor.x.state }}", "T --"),
        ("T {{ states.sensor.x.attributes.level }}", "T --"),
        ("T {{ state_attr('sensor.x', 'level') }}", "T --"),
        ("T {{ state_attr('sensor.x', 'level') + 1 }}", "T --"),
        ("{% set t = X %}T {{ t ~ 'C' }}", "T --C"),
        ("{% set t = X | float %}T {{ t * 2 }} {{ t }}", "T -- --"),
        ("{% if X | float > 20 %}Hot{% endif %}", "--"),
        ("{{ X }} {{ OK }}", "-- Unknown caller"),
        # These handle it themselves.
        ("{{ X | float(0) }}", "0"),
        ("{{ X if has_value('sensor.x') else 'unknown' }}", "unknown"),
        ("{% if not has_value('sensor.x') %}unavailable{% endif %}", "unavailable"),
        ("{% set m = 'Probe unavailable' if X | length else '' %}{{ m }}", None),
        ("{{ 'On' if is_state('sensor.x', 'on') }}", ""),
    ]:
        text = render(hass, source.replace("X", X).replace("OK", OK))
        assert text == ("Probe unavailable" if expected is None else expected), source
    assert not [r for r in caplog.records if r.levelname in ("WARNING", "ERROR")]


async def test_loop_over_a_domain(hass):
    hass.states.async_set("sensor.a", "1")
    hass.states.async_set("sensor.b", "unavailable")
    each = "{% for s in states.sensor %}{{ s.state }}/{{ s.state | int }} {% endfor %}"
    assert render(hass, each) == "1/1 --/--"


async def test_guards_change_no_working_template(hass):
    hass.states.async_set("sensor.x", "11.10")
    for source in [
        "{{ states('sensor.x') }}",
        "a  {{- 1 -}}  b { {{- 2 }} { {%- if 1 -%} c {%+ endif %}\n{{ 3 }}\nd",
        "{% raw %}{{ x }}{% endraw %}{# {{ y }} #}{{ '}}' }}{{ {'a': {'b': 1}} }}",
        "{% for n in 'ab' %}{{ loop.index }}{% set k = n * 2 %}{{ k }}{% endfor %}",
        (
            "{% set ns = namespace(n=0) %}{% for i in [1, 2] %}"
            "{% set ns.n = ns.n + i %}{% endfor %}{{ ns.n }}"
        ),
        "{% set a, b = 1, 2 %}{% set a = a + b %}{{ a, b }}",
        "{% set a | replace('x', 'y', count=1) %}xx{% endset %}{{ a }}",
        (
            "{% macro m(a) %}[{{ caller() }}{{ a }}{{ varargs }}]{% endmacro %}"
            "{% call m(1, 2) %}{{ 'in' }}{% endcall %}"
        ),
        "{{ none }} {{ 1.10 }} {{ 'a' 'b' }} {{ '<b>&' }}",
    ]:
        usual = Template(source, hass).async_render(parse_result=False)
        assert render(hass, source) == usual


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("{{ 1 +", "TemplateSyntaxError"),
        ("{{ 1 | nonsense }}", "nonsense"),
        ("{{ 1 / 0 }}", "division by zero"),
        ("{% set a = 1 / 0 %}", "division by zero"),
        ("{{ states('sensor.ok') | float }}", "'{{ states('sensor.ok') | float }}'"),
    ],
)
async def test_broken_template_names_its_cause(hass, source, cause):
    hass.states.async_set("sensor.ok", "word")
    with pytest.raises(InvalidInputError) as caught:
        render(hass, source)
    assert cause in caught.value.reason


async def test_misspelled_name_is_logged_once(hass, caplog):
    template = PageTemplate(hass, "message", "a{{ tempreature }}", "--")
    assert [template.render([]) for _ in range(2)] == ["a", "a"]
    assert caplog.text.count("'tempreature' is undefined") == 1


@pytest.mark.parametrize(
    "state", ["<color=red>a<p>b</color>", "&lt;3 &amp; more", "color=red>a", "lt;"]
)
async def test_state_is_never_markup(hass, state):
    hass.states.async_set("sensor.x", state, {"a": state})
    for reading in [
        "{{ X }}",
        "{{ X | safe }}",
        "{{ state_attr('sensor.x', 'a') }}",
        "{% set v %}{{ X }}{% endset %}{{ v }}",
        "{% print X %}",
    ]:
        for before in ("", "<", "&"):
            source = f"<color=green>{before}{reading.replace('X', X)}</color>!"
            assert spans(hass, source) == [(before + state, GREEN), ("!", RED)]


async def test_own_tags_work_wherever_they_are_written(hass):
    hass.states.async_set("sensor.x", "<5")
    for source in [
        "<COLOR=green>{{ X }}",
        "{% if X == '<5' %}<color=green>{% endif %}&lt;5",
        "<color={{ 'green' if 1 < 2 else 'red' }}>{{ X }}",
        "{{ ('<color=' ~ 'green' ~ '>' ~ X) | upper }}",
        "{% set tag = '<color=green>' %}{{ tag }}{{ X }}",
        "<color=green>&lt;5",
    ]:
        assert spans(hass, source.replace("X", X)) == [("<5", GREEN)], source
