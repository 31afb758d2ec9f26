"""Reads each exported file in a folder with pandas, Polars and DuckDB, and prints what they found as JSON."""

import json
import math
import sys
import uuid
from pathlib import Path

import duckdb
import pandas
import polars
import pyarrow
import pyarrow.ipc

NANOS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
DAY = 86_400 * NANOS["s"]


def stream(path):
    return pyarrow.ipc.open_stream(path).read_all()


def of_pandas(frame):
    return pyarrow.Table.from_pandas(frame, preserve_index=False)


def of_duckdb(relation):
    """DuckDB would hand an interval over in nanoseconds, which cannot hold its longest ones."""
    intervals = [name for name, kind in zip(relation.columns, relation.types) if kind == "INTERVAL"]
    select = [f'epoch_us("{name}") as "{name}"' if name in intervals else f'"{name}"' for name in relation.columns]
    table = relation.select(", ".join(select)).to_arrow_table()
    micros = pyarrow.duration("us")
    return table.cast(pyarrow.schema([f.with_type(micros) if f.name in intervals else f for f in table.schema]))


# Left alone, pandas takes the text NA for a null, and drops the last digits of a float.
EXACT = {"keep_default_na": False, "na_values": [""], "float_precision": "round_trip"}

# Each is the call that a user would make.
READERS = {
    "csv": {
        "pandas": lambda path: of_pandas(pandas.read_csv(path, **EXACT)),
        "polars": lambda path: polars.read_csv(path).to_arrow(),
        "duckdb": lambda path: of_duckdb(duckdb.read_csv(path)),
    },
    "arrows": {
        "pandas": lambda path: of_pandas(stream(path).to_pandas()),
        "polars": lambda path: polars.read_ipc_stream(path).to_arrow(),
        "duckdb": lambda path: of_duckdb(duckdb.from_arrow(stream(path))),
    },
    "parquet": {
        "pandas": lambda path: of_pandas(pandas.read_parquet(path)),
        "polars": lambda path: polars.read_parquet(path).to_arrow(),
        "duckdb": lambda path: of_duckdb(duckdb.read_parquet(path)),
    },
}


def plain(value):
    if isinstance(value, uuid.UUID):
        return str(value)
    if isinstance(value, bytes) and len(value) == 16:
        return str(uuid.UUID(bytes=value))
    if isinstance(value, bool) or isinstance(value, str) or value is None:
        return value
    if isinstance(value, int):
        return {"integer": str(value)}
    if isinstance(value, float):
        return None if math.isnan(value) else {"float": repr(value).replace("inf", "Infinity")}
    return {"other": str(value)}


def cells(column):
    """A time is given in nanoseconds, since Python's own types hold neither those nor the infinities."""
    kind, types = column.type, pyarrow.types
    if types.is_list(kind) or types.is_large_list(kind):
        return [cells(row.values) if row.is_valid else None for row in column]
    if not types.is_temporal(kind):
        return [plain(value) for value in column.to_pylist()]
    unit = DAY if types.is_date32(kind) else NANOS[kind.unit]
    counts = column.cast(pyarrow.int32() if kind.bit_width == 32 else pyarrow.int64())
    return [None if count is None else {"nanos": str(count * unit)} for count in counts.to_pylist()]


found = {}
for path in sorted(Path(sys.argv[1]).iterdir()):
    for reader, read in READERS[path.suffix[1:]].items():
        try:
            table = read(str(path))
            # Every row is read, and the first ones are compared.
            columns = {name: cells(table[name].slice(0, int(sys.argv[2]))) for name in table.column_names}
            found[f"{path.name} {reader}"] = {"rows": table.num_rows, "columns": columns}
        except Exception as error:
            found[f"{path.name} {reader}"] = {"error": repr(error)}
json.dump(found, sys.stdout)
