"""What the caller says about a daily file, and the search for all that remains to be said."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from climate_memoranda.readers.advice import Choice, Need, OptionsNeeded
from climate_memoranda.readers.daily.joining import PREFERENCES
from climate_memoranda.readers.daily.names import Columns, meaning
from climate_memoranda.readers.daily.record import EXTRAS
from climate_memoranda.readers.daily.tidy import KEEPABLE
from climate_memoranda.readers.daily.units import SYSTEMS

_MOST_TRIALS = 8


@dataclass(frozen=True)
class Options:
    """The arguments of `read_daily` that say how a file is to be read."""

    units: str | None = None
    station: str | None = None
    columns: Columns | None = None
    date_format: str | None = None
    keep: tuple[str, ...] = ()
    prefer: str | None = None
    also: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.units not in (None, *SYSTEMS):
            raise ValueError(f"units is {self.units!r}; give 'us', 'metric' or 'ghcn'.")
        if self.prefer not in (None, *PREFERENCES):
            raise ValueError(f"prefer is {self.prefer!r}; give 'first' or 'last'.")
        for word in self.keep:
            if word not in KEEPABLE:
                raise ValueError(f"keep has {word!r}; give 'crossed', 'outliers' or 'zeros'.")
        for column in self.also:
            if column not in EXTRAS:
                raise ValueError(f"also has {column!r}; give 'precip_in' or 'depth_in'.")

    def completing(self, choice: Choice) -> Choice:
        """Add to a choice what the caller has already said, so that it can be copied as it is."""
        if choice.option == "keep" and self.keep:
            return choice._replace(value=[*self.keep, choice.value])
        if choice.option != "columns" or not self.columns or not isinstance(choice.value, dict):
            return choice
        if choice.is_example and all(isinstance(key, int) for key in choice.value):
            # These positions are made up, and would clash with the caller's real ones.
            return choice
        return choice._replace(value=_merged(self.columns, choice.value))

    def taking(self, choice: Choice) -> Options:
        """The options of a caller who follows this advice."""
        value = self.completing(choice).value
        if choice.option == "keep":
            value = (*self.keep, choice.value)
        return replace(self, **{choice.option: value})


def with_all_needs(
    error: OptionsNeeded, options: Options, attempt: Callable[[Options], object]
) -> OptionsNeeded:
    """Find what else the file needs, by following the advice on trial and reading it again."""
    needs = list(error.needs)
    newest = list(error.needs)
    trial = options
    for _ in range(_MOST_TRIALS):
        choices = [need.choices[0] for need in newest if not need.choices[0].is_example]
        if not choices:
            break
        for choice in choices:
            trial = trial.taking(choice)
        newest = [need for need in _needs_under(trial, attempt) if _is_new(need, needs, trial)]
        needs += newest

    completed = [
        need._replace(choices=tuple(map(options.completing, need.choices))) for need in needs
    ]
    return OptionsNeeded(completed, error.source, error.remark)


def _needs_under(trial: Options, attempt: Callable[[Options], object]) -> tuple[Need, ...]:
    try:
        attempt(trial)
    except OptionsNeeded as error:
        return error.needs
    except ValueError:
        # This may be the fault of the choice that we tried, so the caller does not hear of it.
        return ()
    return ()


def _is_new(need: Need, known: list[Need], trial: Options) -> bool:
    """A need that only takes back a choice made on trial is no need of the file's."""
    if need in known:
        return False
    first = need.choices[0]
    if first.option == "columns":
        offered = [choice.value for each in known for choice in each.choices]
        return first.value not in offered
    return not getattr(trial, first.option)


def _merged(columns: Columns, more: dict[object, str | None]) -> Columns:
    if isinstance(columns, Mapping):
        # A pair may have been given either way round.
        kept = {key: value for key, value in columns.items() if value not in more}
        # A column that was given by its position may now be given by its name.
        roles = {meaning(name).role for name in more.values()} - {None}
        for key, value in columns.items():
            if isinstance(key, int) and key not in more and meaning(value).role in roles:
                kept.pop(key, None)
        return kept | more
    in_order = [name if meaning(name).role else None for name in columns]
    by_position: dict[object, str | None] = dict(enumerate(in_order))
    if more.keys() <= by_position.keys():
        return list((by_position | more).values())
    return by_position | more
