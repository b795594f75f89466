"""From the bytes of a case to a validated case, and from that to a worked sheet."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar
from uuid import uuid4

import numpy as np

from calcreport.case.changes import names_in, with_removals
from calcreport.case.dependence import left_behind
from calcreport.case.registry import Method, is_built_in, load_method, method_names
from calcreport.engine import progress
from calcreport.engine.errors import (
    CalcReportError,
    CalculationError,
    CaseError,
    DimensionError,
    KeyPath,
    Problem,
    key_text,
)
from calcreport.engine.proof.bare_numbers import Scaling, doubt_about
from calcreport.engine.prose import listed, plain
from calcreport.engine.trace.entries import Given, Trace
from calcreport.engine.trace.statements import Statement
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.unit import Unit
from calcreport.reading.comments import cut_texts
from calcreport.reading.common.case import Case
from calcreport.reading.common.spans import Solve
from calcreport.reading.common.stand_ins import choice_in, with_stand_ins
from calcreport.reading.comparisons import Doubt, about_range, doubts_in
from calcreport.reading.included import with_cable_files
from calcreport.reading.key_names import KeyNames, NotAKey, overlap
from calcreport.reading.key_words import key_in_words
from calcreport.reading.keys import inspect
from calcreport.reading.python_case import dump
from calcreport.reading.settings import settings_at
from calcreport.reading.text.overrides import value_at, with_values, without
from calcreport.reading.text.parsed import KeyOrigin, Parsed, key_form
from calcreport.reading.text.source import Source, encoding_of
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.reading.values.fields import OneOf
from calcreport.version import FORMAT, VERSION

_NOT_CALCULATED = ("calcreport", "report")
_SETTINGS = ("report", "options", "steps", "solve")  # these steer the calculation, and are not data
_LEAST_LIKELY = 1e-14  # in SI; no property of a cable or its site is smaller, or past its inverse

_Loaded = TypeVar("_Loaded", bound="LoadedCase")


@dataclass(frozen=True)
class LoadedCase:
    source: Source
    parsed: Parsed  # as typed, with its files only named
    method_name: str
    method: Method
    case: Case
    givens: dict[KeyPath, Given]
    doubts: tuple[str, ...] = ()  # warnings about the file, besides those that its quantities hold
    # Warnings about the changes that were made to it, such as a key that one of them removed.
    change_cautions: Sequence[Statement] = field(default=(), kw_only=True)
    # Keys that it leaves to `solve.among`, in which `case` has one of those values for now.
    left_out: Sequence[KeyPath] = field(default=(), kw_only=True)
    # Keys that only other methods read, with the names of those.
    set_aside: Mapping[KeyPath, Sequence[str]] = field(default_factory=dict, kw_only=True)

    @cached_property
    def opened(self) -> Parsed:
        """Its keys, with those that stand in other files."""
        return with_cable_files(self.method.case, self.parsed, self.source)

    @cached_property
    def names(self) -> KeyNames:
        return names_in(self.method.case, self.opened.data)

    def changed(
        self,
        changes: Iterable[tuple[KeyPath, Any]],
        origins: Mapping[KeyPath, KeyOrigin] | None = None,
    ) -> "LoadedCase":
        """The same case with some values replaced, and validated again."""
        changes, cautions = with_removals(self.case, self.opened.data, changes)
        changed = load(self.source, changed_keys(self.parsed, changes, origins))
        return self._followed_by(replace(changed, change_cautions=cautions))

    def _followed_by(self, other: "LoadedCase") -> "LoadedCase":
        """A custom input takes the unit of its new value, but its formulas were written for the old."""
        cautions = [*self.change_cautions, *other.change_cautions]
        for path, new in other.givens.items():
            old = self.givens.get(path)
            if old and old.unit and new.unit and old.unit != new.unit:
                try:
                    if doubt := _doubt_about_change(old.unit, new.unit, new):
                        cautions.append(
                            Statement(f"{key_text(path)}: {doubt}", kind="changed-unit")
                        )
                except DimensionError as error:
                    raise self.refusal(path, str(error)) from None
        return replace(other, change_cautions=cautions)

    def rewritten(self) -> "LoadedCase":
        """A changed case with a file of its own, so that its note carries what was worked."""
        source = self.source
        files = {} if source.folder and source.folder.is_dir() else source.files.copy()
        return load(Source(source.name, _text_of(self.parsed), source.folder, files), self.parsed)

    def keys_named(self, name: str, asked_at: KeyPath) -> list[KeyPath]:
        try:
            return self.names.paths(name)
        except NotAKey as error:
            raise self.refusal(asked_at, f"'{name}' is refused: {error}") from None

    def givens_at(self, keys: Sequence[KeyPath]) -> list[Given]:
        return [g for path, g in self.givens.items() if overlap([path], keys)]

    def variable_inputs(self) -> dict[KeyPath, Given]:
        return {p: g for p, g in self.givens.items() if g.unit and p[0] not in _SETTINGS}

    def toleranced(self) -> list[KeyPath]:
        """The inputs whose tolerances `work` leaves to a study."""
        return [path for path, given in self.givens.items() if given.tolerance]

    def held(self) -> "LoadedCase":
        """The case with whatever `work` solves for fixed at its solution."""
        return self

    def left_behind(self, keys: Sequence[KeyPath]) -> list[KeyPath]:
        """The given values that depend on some keys, and would not follow them."""
        found = (path for key in keys for path in left_behind(self.givens, key))
        return [path for path in dict.fromkeys(found) if path not in keys]

    def in_words(self, name: str) -> str:
        """What the keys of one name hold, such as `Air velocity`."""
        first, *more = (self.words_for(path) for path in self.keys_named(name, ()))
        return first.rpartition(": ")[2] if more else first

    def words_for(self, key: KeyPath) -> str:
        return key_in_words(self.case, key)

    def refusal(self, path: KeyPath, message: str) -> CaseError:
        return refusal_of([Problem(path, message)], self.opened, self.source, self.givens)

    def tried(self) -> Trace:
        """The results, checks and cautions alone, with no costly second solution."""
        sheet = Worksheet(recording=False)
        self.work(sheet)
        return sheet.trace

    def work(self, sheet: Worksheet) -> None:
        """Run the method on a sheet."""
        progress.beat()
        for doubt in self.doubts:
            sheet.warn(doubt, kind="doubtful-text")
        for each in self.change_cautions:
            sheet.trace.warnings.add(each)
        for path, given in self.givens.items():
            if given.doubt:
                self._warn(sheet, path, about_range(path, given.doubt))
        try:
            self._calculate(sheet)
        except CaseError as error:
            raise refusal_of(error.problems, self.opened, self.source, self.givens) from None
        except CalcReportError as error:
            for doubt in _doubts(self.givens):
                error.add_note(doubt)
            raise
        # The method has named the keys whose words and flags it did not need.
        settings = [each for path in sheet.trace.unused for each in settings_at(self.case, path)]
        sheet.trace.unused = [
            path
            for path, given in self.givens.items()
            if not sheet.has_used(given) and path[0] not in _NOT_CALCULATED
        ]
        for path, found in doubts_in(self.case):
            known = self.givens.get(path)
            if not (known and known.doubt):  # one warning about a value is enough
                self._warn(sheet, path, found)
        sheet.group("In the case, but not needed by this calculation")
        for path in sheet.trace.unused if sheet.recording else ():
            if not sheet.has_listed(given := self.givens[path]):
                sheet.setting(key_in_words(self.case, path), given.typed)
        for path in dict.fromkeys(settings):
            sheet.trace.unused.append(path)
            typed = value_at(self.opened.data, path)
            sheet.setting(key_in_words(self.case, path), str(typed))
        for path, methods in self.set_aside.items():
            whose = f"used only by the method {listed(methods, 'or')}"
            sheet.setting(f"The key “{key_text(path)}”", whose)
        sheet.trace.unused += self.set_aside

    def _warn(self, sheet: Worksheet, path: KeyPath, doubt: Doubt) -> None:
        advice = f"{doubt.advice} The key is {key_text(path)}.".lstrip()
        sheet.warn(f"{self.words_for(path)}: {doubt.text}", advice, kind="unusual-value")

    def _calculate(self, sheet: Worksheet) -> None:
        if not is_built_in(self.method_name):  # a plug-in's author needs the traceback
            self.method.calculate(sheet, self.case)
            return
        try:
            # This makes numpy raise an error wherever arithmetic on floats would.
            with np.errstate(divide="raise", invalid="raise", over="ignore"):
                self.method.calculate(sheet, self.case)
        except CalcReportError:
            raise
        except (ArithmeticError, ValueError) as error:
            raise CalculationError(_no_answer(error, self.givens)) from error
        for result in sheet.trace.results:
            if not abs(result.known.symbol.unit.from_si(result.known.value)) < math.inf:
                raise CalculationError(_no_answer(OverflowError(), self.givens))


def load(source: Source, parsed: Parsed | None = None) -> LoadedCase:
    """Validate a case. Raises CaseError with every problem that it has."""
    parsed = parsed or parse_yaml(source.content, source.name)
    problems = list(parsed.problems)
    name = method_named(parsed.data, problems)
    if name is None:
        raise refusal_of(problems, parsed, source, {})
    method = load_method(name)
    if method.load:
        loaded: LoadedCase = method.load(source, parsed)
        return loaded
    if not (request := choice_in(parsed)):
        return _validated(source, parsed, name, method)
    names = names_in(method.case, with_cable_files(method.case, parsed, source).data)
    return first_valid(parsed, request, names, lambda each: _validated(source, each, name, method))


def first_valid(
    parsed: Parsed, request: Solve, names: KeyNames, validated: Callable[[Parsed], _Loaded]
) -> _Loaded:
    """A case with `solve.among` is sound if any of those values can stand in a key that it lacks."""
    errors = []
    for keys, whole in with_stand_ins(parsed, request, names):
        try:
            return replace(validated(whole), parsed=parsed, left_out=keys)
        except CaseError as error:
            errors.append(error)
    raise min(errors, key=lambda error: len(error.problems))


def _validated(source: Source, parsed: Parsed, name: str, method: Method) -> LoadedCase:
    progress.beat()
    opened, givens = with_cable_files(method.case, parsed, source), dict[KeyPath, Given]()
    data, set_aside = opened.data, dict(method.foreign_keys(opened.data))
    for path in set_aside:
        data = without(data, path)
    case, problems = method.case.model_validate(data, context=source), list(opened.problems)
    try:
        refused = list(method.uncovered(case))
        inspect(case, (), problems, givens, with_rules=not refused)  # rules rely on the coverage
        if any(each.path == ("air",) for each in refused):  # so do not ask for its soil as well
            problems = [each for each in problems if each.path != ("soil",)]
        problems += refused
    except ArithmeticError as error:  # in a rule that works something out from several keys
        problems.append(Problem((), _no_answer(error, givens)))
    if problems:
        raise refusal_of(problems, opened, source, givens)
    doubts = tuple(cut_texts(case, dict(opened.every_comment())))
    return LoadedCase(source, parsed, name, method, case, givens, doubts, set_aside=set_aside)


def changed_keys(
    parsed: Parsed,
    changes: Iterable[tuple[KeyPath, Any]],
    origins: Mapping[KeyPath, KeyOrigin] | None = None,
) -> Parsed:
    """`origins` says where the new values were written, if in a case."""
    origins = {**parsed.origins, **origins} if origins else parsed.origins
    data = with_values(parsed.data, changes)
    comments = {  # those that still follow the value that they were written after
        path: (text, rest)
        for path, (text, rest) in parsed.comments.items()
        if (value_at(data, path) or "") == text
    }
    return Parsed(data, parsed.lines, comments=comments, origins=origins)


def _text_of(parsed: Parsed) -> bytes:
    """A case as YAML. A comment after a value is kept, since it may be the cause of a warning."""
    marks = {path: f"value-{uuid4()}" for path in parsed.comments}

    def marked(value: Any, path: KeyPath) -> Any:
        if isinstance(value, dict):
            return {key: marked(each, (*path, key)) for key, each in value.items()}
        if isinstance(value, list):
            return [marked(each, (*path, n)) for n, each in enumerate(value)]
        return marks.get(path, value)

    content = dump(marked(parsed.data, ()))
    for path, (text, rest) in parsed.comments.items():
        content = content.replace(marks[path].encode(), f"{text}{rest}".rstrip().encode())
    return content


def method_named(data: Any, problems: list[Problem]) -> str | None:
    """The method, unless a problem means that the rest of the case cannot be judged."""
    if not isinstance(data, Mapping):
        problems.append(
            Problem((), "this is not a case; `calcreport new tunnel` writes one to start from")
        )
        return None
    top = data if "method" in data else {key_form(key): value for key, value in data.items()}
    version = str(top.get("calcreport", ""))
    if version.isdecimal() and len(version) < 9 and int(version) > FORMAT:
        message = f"this case is in format {version}, but calcreport {VERSION} reads up to format "
        problems.append(Problem(("calcreport",), f"{message}{FORMAT}. Install a newer calcreport"))
        return None
    if is_built_in(top.get("method")):
        return str(top["method"])
    methods = OneOf("", *method_names())
    try:
        if top.get("method") is None:
            raise ValueError(f"this key is missing. Expected {methods.expected}")
        return methods.read(top["method"])
    except ValueError as error:
        problems.append(Problem(("method",), str(error)))
        return None


def _doubts(givens: Mapping[KeyPath, Given]) -> list[str]:
    return [f"{key_text(path)}: {plain(each.doubt)}" for path, each in givens.items() if each.doubt]


def _doubt_about_change(old: Unit, new: Unit, given: Given) -> str:
    """Raises DimensionError if the new value would be taken in another way than it looks."""
    if old.radians + old.turns == new.radians + new.turns and old.turns != new.turns:
        raise DimensionError(
            f"'{given.typed}' is refused: the case has this in {old.text}, which its formulas take "
            f"differently by 2π. Give it in {old.text}, or give the input a kind"
        )
    return "" if new.powers else doubt_about(given.value, Scaling.of(old), "In the case this")


def _no_answer(error: Exception, givens: Mapping[KeyPath, Given]) -> str:
    """For arithmetic that fails outside any equation, and so has no step to be named by."""
    if isinstance(error, ZeroDivisionError):
        cause = "These values lead to a division by zero, so the method has no answer for them."
    elif isinstance(error, OverflowError):
        cause = "These values lead to a number that is too large to work with."
    else:
        cause = f"The method has no answer for these values ({error})."
    extreme = [
        f"{key_text(path)} ({given.typed})"
        for path, given in givens.items()
        if given.value and not _LEAST_LIKELY < abs(given.value) < 1 / _LEAST_LIKELY
    ]
    if extreme:
        return f"{cause} Check {listed(extreme[:5])}"
    return f"{cause} Check the inputs and their units"


def refusal_of(
    problems: Sequence[Problem], parsed: Parsed, source: Source, givens: Mapping[KeyPath, Given]
) -> CaseError:
    # Several rules may miss the same key, each for its own reason. Once is enough.
    distinct: dict[object, Problem] = {}
    for problem in problems:
        at = parsed.located(problem, source.name)
        distinct.setdefault(
            (at.file, at.path, at.message.partition(" (")[0][:19], problem.line), at
        )
    error = CaseError(in_reading_order(distinct.values(), source))
    for doubt in _doubts(givens):
        error.add_note(doubt)
    if encoding_of(source.content) == "cp1252" and not str(error).isascii():
        error.add_note(
            "The file is not UTF-8, so was read as Windows-1252. If that garbles it, save it as UTF-8."
        )
    return error


def in_reading_order(problems: Iterable[Problem], source: Source) -> list[Problem]:
    return sorted(problems, key=lambda f: (f.file != source.name, f.file, f.line or 0))
