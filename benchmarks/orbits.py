"""Times the search and the check of claims about cycles and loops: python benchmarks/orbits.py FILE ...

Each check starts with nothing remembered from the search. Times are processor seconds.
"""

import sys
import time
from pathlib import Path

from verify import kernel, search
from verify.dynamics.orbits import replay
from verify.language import load

for claim in load([Path(name) for name in sys.argv[1:]]):
    if claim.expect in ("proved", "refuted"):
        start = time.process_time()
        certificate = search.certify(claim.statement)
        found = time.process_time()
        replay.forget()
        kind = kernel.check(claim.statement, certificate).kind
        checked, size = time.process_time(), len(kernel.write_certificate(certificate))
        print(f"{claim.id:40} {kind:8} search {found - start:5.1f}  check {checked - found:5.1f}  {size:6} bytes")
