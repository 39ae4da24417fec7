"""The records of `expwalk run` as flat rows. The manual's records.md has the format."""
import json
from os import PathLike
from pathlib import Path
from typing import Any, Iterator, Literal

FORMAT = 1
Record = dict[str, Any]


def load_records(folder: str | PathLike[str],
                 per: Literal["measurement", "levels", "series"] = "measurement") -> list[Record]:
    """The measurements that a report of the folder would use, as rows for pandas.DataFrame.

    Keys are paths in the record, such as "point.kernel" and "result.seconds.solve", with the date,
    build and machine of its run. Lists are left out, but per="levels" or "series" gives a row for
    each item of that list, with keys such as "levels.variance" or "series.time".
    """
    if per not in ("measurement", "levels", "series"):
        raise ValueError(f"per is {per!r}, not one of measurement, levels, series")
    rows = []
    for record in _measurements(Path(folder) / "records.jsonl"):
        row = dict(_flat(record))
        if per == "measurement":
            rows.append(row)
        else:
            rows += [row | dict(_flat({per: item})) for item in _items(record, per)]
    return rows


def _records(path: Path) -> Iterator[Record]:
    *lines, _torn = path.read_bytes().split(b"\n")
    for number, line in enumerate(lines, 1):
        try:
            record = json.loads(line)
            version, _ = int(record["format"]), record["kind"]
        except (ValueError, KeyError, TypeError):
            raise ValueError(f"{path}:{number}: this line is not a record") from None
        if version > FORMAT:
            raise ValueError(f"{path}:{number}: format {version} needs a later expwalk")
        yield record


def _measurements(path: Path) -> list[Record]:
    runs, points, latest = {}, {}, {}
    for record in _records(path):
        kind = record.pop("kind")
        del record["format"]
        if kind == "run":
            runs[record["run"]] = {key: record.get(key) for key in ("date", "build", "machine")}
        elif kind == "experiment":
            points[record["experiment"], record["size"]] = record["points"]
        elif kind == "measurement":
            latest[record["id"], record["repeat"]] = record | runs.get(record["run"], {})
    listed = set().union(*points.values())
    return [record for record in latest.values() if record["id"] in listed]


def _items(record: Record, name: str) -> Any:
    result = record.get("result", {})
    if name == "series" and name not in result and "value" in result:  # one time is not listed
        return [{key: result[key] for key in ("time", "value", "value_imag", "error")
                 if key in result}]
    return result.get(name, [])


def _flat(record: Record, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        elif not isinstance(value, list):
            yield prefix + key, value
