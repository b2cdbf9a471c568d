"""Everything that a program may rely on. ``python -m tests.compatibility.surface`` prints it."""

import inspect

import click

import biprop
from biprop.cli import main
from biprop.law.presets import presets
from biprop.law.rules import rule_keys
from biprop.web.app import create_app
from biprop.web.pages import PAGES


def surface():
    return sorted({*_names(), *_attributes(), *_commands(), *_routes()})


def _names():
    for name in biprop.__all__:
        yield f"biprop.{name}"
        if inspect.isfunction(function := getattr(biprop, name)):
            for position, argument in enumerate(inspect.signature(function).parameters.values()):
                place = "by name" if argument.kind is argument.KEYWORD_ONLY else position
                yield f"biprop.{name}({place}: {argument.replace(annotation=argument.empty)})"
    yield from (f"preset {name}" for name in presets())
    yield from (f"rule {key}" for key in rule_keys(biprop.Rules()))


def _attributes():
    table, totals = [[3, 1], [1, 2]], [2, 2]
    fit = biprop.fit(table, totals, totals)
    results = {
        "apportion()": biprop.apportion(table, totals),
        "fit()": fit,
        "fit_steps()[0]": next(biprop.fit_steps(table, totals, totals)),
        "NoApportionment": biprop.NoApportionment(),
        "LotNeeded": biprop.LotNeeded(),
    }
    for call, result in results.items():
        own = set(dir(result)) - set(dir(Exception))
        yield from (f"{call}.{name}" for name in own if not name.startswith("_"))
    frames = {
        "margins": biprop.margins(table, totals),
        "compare": biprop.compare(table, totals),
        "simulate": biprop.simulate(table, totals, runs=2),
    }
    for call, frame in frames.items():
        yield from (f"{call}()[{column}]" for column in frame.columns)


def _commands():
    context = click.Context(main)
    for name in main.list_commands(context):
        options = [each for each in main.get_command(context, name).params if isinstance(each, click.Option)]
        yield from (f"biprop {name} {flag}".strip() for option in options for flag in ["", *option.opts])


def _routes():
    for rule in create_app(8000).url_map.iter_rules():
        yield from (f"{method} {rule.rule}" for method in rule.methods & {"GET", "POST"})
    yield from (f"page {name}" for name in PAGES)


if __name__ == "__main__":
    print(*surface(), sep="\n")
