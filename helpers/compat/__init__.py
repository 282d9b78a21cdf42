"""The import paths of version 0.1, such as `helpers.counts`, and the code that only they need."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each old module, and the modules that now hold its names.
HOMES = {
    "adjusted_normal": ["methods.adjusted_normal"],
    "completeness": ["records.completeness", "compat.retired"],
    "counts": ["methods.counts"],
    "days": ["records.days", "compat.retired"],
    "discriminant": ["methods.discriminant"],
    "display": ["presentation.display", "papers.comparison"],
    "echoes": ["records.echoes"],
    "elimination": ["methods.elimination"],
    "estimates": ["compat.estimates"],
    "execution": ["papers.execution"],
    "exercises": ["presentation.exercises"],
    "extremes": ["methods.extremes", "records.maxima"],
    "forecasts": ["methods.forecasts"],
    "frequencies": ["methods.storm_frequency"],
    "ledger": ["papers.ledger"],
    "maps": ["presentation.maps"],
    "measurements": ["records.validation"],
    "moisture": ["records.moisture"],
    "originals": ["papers.printed_stations"],
    "pentads": ["records.pentads"],
    "plots": ["presentation.plots"],
    "predictors": ["records.predictors"],
    "profiles": ["records.profiles"],
    "reporting": ["records.reporting"],
    "saving": ["presentation.saving"],
    "seasons": ["records.seasons"],
    "snowfall": ["methods.snowfall"],
    "stability": ["records.stability"],
    "stations": ["analysis.stations"],
    "storm_days": ["records.storm_days"],
    "threshold_models": ["papers.threshold_models"],
    "thresholds": ["methods.thresholds"],
    "verdicts": ["papers.verdicts"],
}


class _OldPaths:
    """Python asks this finder last, once it has found no file for a module."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, old = name.partition(".")
        return ModuleSpec(name, self) if package == "helpers" and old in HOMES else None  # type: ignore[arg-type]

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        homes = [
            import_module(f"helpers.{new}") for new in HOMES[module.__name__.partition(".")[2]]
        ]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
        for home in homes:
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})


sys.meta_path.append(_OldPaths())
