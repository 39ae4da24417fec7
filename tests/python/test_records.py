"""expwalk.load_records, on a folder that the program writes and on an earlier release's."""
import json
import os
import subprocess
import tempfile
from pathlib import Path

import expwalk
from support import SOURCE, Case

EXPERIMENT = """[experiment]
problem = heat:nx=8
kernel = mlmc krylov
rtol = 5e-2
times = 2
repeats = 1
"""


class Records(Case):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, *records, end=""):
        lines = (json.dumps({"format": 1, "run": 1, **record}) + "\n" for record in records)
        (self.folder / "records.jsonl").write_text("".join(lines) + end)

    def test_a_sweep(self):
        (self.folder / "mine.ini").write_text(EXPERIMENT)
        subprocess.run([os.environ["EXPWALK"], "run", "mine.ini", "--out", "."], cwd=self.folder,
                       check=True, capture_output=True, env={"PATH": ""})  # hides likwid
        mlmc, krylov = expwalk.load_records(self.folder)
        self.assertEqual((mlmc["point.kernel"], krylov["result.status"]), ("mlmc", "converged"))
        self.assertEqual(mlmc["build.version"], expwalk.__version__)
        self.assertGreater(krylov["result.seconds.solve"], 0)
        series = expwalk.load_records(self.folder, per="series")
        self.assertEqual([row["series.time"] for row in series], [0.5, 1, 0.5, 1])
        levels = expwalk.load_records(self.folder, per="levels")
        self.close(sum(row["levels.mean"] for row in levels), mlmc["result.value"], 0.2)

    def test_an_earlier_release_gives_flat_rows(self):
        rows = expwalk.load_records(str(SOURCE / "tests/sweep/format1"))
        self.assertIn("measured", {row["outcome"] for row in rows})
        self.assertLessEqual({type(value) for row in rows for value in row.values()},
                             {str, int, float, bool, type(None)})

    def test_only_current_and_whole_records_count(self):
        def experiment(*points):
            return {"kind": "experiment", "experiment": "e", "size": "quick", "points": points}

        def measurement(point, value):
            return {"kind": "measurement", "id": point, "repeat": 1,
                    "result": {"time": 2, "value": value}}
        self.write(experiment("a", "b"), measurement("a", 1), measurement("b", 2), experiment("a"),
                   {"kind": "novel"}, measurement("a", 3), end='{"format": 1, "ki')
        (row,) = expwalk.load_records(self.folder, per="series")
        self.assertEqual((row["id"], row["series.time"], row["series.value"]), ("a", 2, 3))

    def test_refusals(self):
        self.assertRaises(FileNotFoundError, expwalk.load_records, self.folder)
        self.write({"kind": "run", "format": 2})
        self.assertRaisesRegex(ValueError, ":1: format 2", expwalk.load_records, self.folder)
        self.write({"kind": "run"}, end="[]\n")
        self.assertRaisesRegex(ValueError, ":2: .* not a record", expwalk.load_records, self.folder)
