"""Stands in for q's .Q.en: it locks the sym file with fcntl, reads it, and appends the new symbols in place.

For each line of input, it enumerates the symbols on that line and prints their positions. The line `hold` takes the
lock and keeps it until the next line has been enumerated.
"""

import fcntl
import json
import sys


def open_locked():
    file = open(sys.argv[1], "r+b", buffering=0)
    fcntl.lockf(file, fcntl.LOCK_EX)
    return file


held = None
for line in sys.stdin.buffer:
    if line.strip() == b"hold":
        held = open_locked()
        print("[]", flush=True)
        continue
    with held or open_locked() as file:
        domain = file.read()[8:].split(b"\0")[:-1]
        added = [symbol for symbol in dict.fromkeys(line.split()) if symbol not in domain]
        file.write(b"".join(symbol + b"\0" for symbol in added))
    held = None
    print(json.dumps([(domain + added).index(symbol) for symbol in line.split()]), flush=True)
