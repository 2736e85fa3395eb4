"""Reads and writes `.netplan` files."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec

from planner.core.errors import PlannerError
from planner.core.model.failure_model import FailureModel
from planner.core.model.project import Project, ReportHeading
from planner.core.model.target import Target
from planner.formats.atomic_write import write_atomically
from planner.formats.file_bytes import parse_json, read_bytes
from planner.formats.project import schema
from planner.formats.project.network_records import network_of, network_record, pricing_record
from planner.formats.project.plan_records import plan_of, plan_record

SUFFIX = ".netplan"
_MOST_BYTES_READ_BACK = 10_000_000
_UNKNOWN = re.compile(r"(?:Object contains unknown field|Invalid enum value) [`'](.*?)[`'](?: - at `\$\.(.*)`)?$")
_ENCODER = msgspec.json.Encoder(enc_hook=lambda value: value.tolist() if hasattr(value, "tolist") else str(value))


def read_project(path: Path, rechecks: bool = True) -> Project:
    """Whatever can be saved must open, so the limit on a file's size does not hold here."""
    return parse_project(path.name, read_bytes(path, is_limited=False), rechecks)


def parse_project(name: str, content: bytes, rechecks: bool = True) -> Project:
    """Without `rechecks`, a plan with no fingerprint is believed. That is for telling whether a file can be read."""
    content = content.removeprefix(codecs.BOM_UTF8)
    _check_heading(name, content)
    record = _record(name, content)
    try:
        network = network_of(record.network, record.pricing)
        plan = None if record.plan is None else plan_of(record.plan, network, rechecks)
        kept = tuple((kept.name, plan_of(kept, network, rechecks)) for kept in record.kept_plans)
        failures = None if record.failures is None else FailureModel(**msgspec.structs.asdict(record.failures))
        report = ReportHeading(**msgspec.structs.asdict(record.report or schema.ReportRecord()))
        target = Target(**msgspec.structs.asdict(record.target))
        return Project(network, target, plan=plan, kept=kept, report=report, failures=failures)
    except KeyError as missing:
        raise PlannerError(f'{name}: the file is damaged: it refers to "{missing.args[0]}", which it lacks.') from None
    except PlannerError as fault:
        raise PlannerError(f"{name}: the file is damaged: {fault}") from None


def existing_project(path: Path, rechecks: bool = False) -> Project | None:
    """What a write would replace. One that cannot be read may be newer or repairable, so it is an error."""
    try:
        return read_project(path, rechecks) if path.is_file() and path.stat().st_size else None
    except PlannerError as fault:
        raise PlannerError(f"{fault} It was not overwritten: remove it, or choose another name.") from None


def write_project(project: Project, path: Path, overwrite_unreadable: bool = False) -> None:
    if not overwrite_unreadable:
        existing_project(path)
    write_atomically(path, _openable_bytes(project, path.name))


def _openable_bytes(project: Project, name: str) -> bytes:
    """The file's content, or an error if it could not be opened again."""
    try:
        project.network.validated()
        content = project_bytes(project)
        if len(content) <= _MOST_BYTES_READ_BACK:
            parse_project(name, content, rechecks=False)
    except (PlannerError, TypeError, UnicodeError, OverflowError, RecursionError) as fault:
        raise PlannerError(f"{name} was not saved, since it could not have been opened again: {fault}") from None
    return content


def project_bytes(project: Project) -> bytes:
    network = project.network
    record = schema.ProjectRecord(
        format=schema.FORMAT,
        version=schema.VERSION,
        target=schema.TargetRecord(**vars(project.target)),
        pricing=pricing_record(network),
        network=network_record(network),
        plan=None if project.plan is None else plan_record(project.plan, network),
        kept_plans=[plan_record(plan, network, name) for name, plan in project.kept],
        report=None if project.report == ReportHeading() else schema.ReportRecord(**vars(project.report)),
        failures=None if project.failures is None else schema.FailuresRecord(**vars(project.failures)),
    )
    return b"".join(_laid_out(record, b"\n")) + b"\n"


def _record(name: str, content: bytes) -> schema.ProjectRecord:
    try:
        return parse_json(name, content, schema.ProjectRecord)
    except PlannerError as fault:
        if (unknown := _UNKNOWN.match(str(fault.__cause__))) is None:
            raise
        raise PlannerError(
            f'{name}: saved by a newer Network Planner, it seems: this one does not know "{unknown[1]}"'
            f"{f' in {unknown[2]}' if unknown[2] else ''}. Update the program to open it."
        ) from None


def _check_heading(name: str, content: bytes) -> None:
    heading = parse_json(name, content, schema.Heading)
    if heading.format != schema.FORMAT or heading.version < 1:
        raise PlannerError(f"{name}: this is not a Network Planner project.")
    if heading.version > schema.VERSION:
        raise PlannerError(
            f"{name}: saved by a newer Network Planner (format {heading.version}; this one reads up to "
            f"{schema.VERSION}). Update the program to open it."
        )


def _laid_out(value: Any, indent: bytes) -> Iterator[bytes]:
    """JSON with a line for each site, link and cut, so that a change to one is a change to one line."""
    deeper = indent + b" "
    if isinstance(value, schema.ProjectRecord | schema.NetworkRecord | schema.PlanRecord | schema.StreetsRecord):
        fields = [(f.name, getattr(value, f.name), f.required) for f in msgspec.structs.fields(value)]
        written = [(name, item) for name, item, required in fields if required or item not in (None, "", [])]
        for at, (name, item) in enumerate(written):
            yield (b"," if at else b"{") + deeper + b'"' + name.encode() + b'": '
            yield from _laid_out(item, deeper)
        yield indent + b"}"
    elif isinstance(value, list) and value:
        is_nested = isinstance(value[0], schema.PlanRecord)
        items = (b"".join(_laid_out(item, deeper)) for item in value) if is_nested else map(_ENCODER.encode, value)
        yield b"[" + deeper + (b"," + deeper).join(items) + indent + b"]"
    else:
        yield _ENCODER.encode(value)
