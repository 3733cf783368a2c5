"""Holds the installed examples against the installed schema, and loads their CSV into pandas."""

import io
import json
import subprocess
from pathlib import Path

import jsonschema
import pandas
import yaml

SHARE = Path("/usr/share/fddisim")
schema = json.loads((SHARE / "experiment.schema.json").read_text())
jsonschema.Draft7Validator.check_schema(schema)
validator = jsonschema.Draft7Validator(schema)

for mistake in ("ring: {staions: 20}", "traffic: [{lod: 0.5}]", "estimator: {method: injektion}",
                "sweep: {traffic.load: 0.5}", "ring: 20"):
    assert not validator.is_valid(yaml.safe_load(mistake)), mistake
validator.validate(yaml.safe_load("estimator: {method: Direct}"))

examples = sorted((SHARE / "examples").rglob("*.yaml"))
assert examples
for example in examples:
    validator.validate(yaml.safe_load(example.read_text()))
    done = subprocess.run(["fddisim", "run", example, "--set", "estimator.max_time=0.2 s", "--quiet",
                           "--csv", "-", "--json", "out.json"], capture_output=True, check=False)
    assert done.returncode in (0, 3), done.stderr
    result = json.loads(Path("out.json").read_text())
    validator.validate(result["experiment"])
    table = pandas.read_csv(io.BytesIO(done.stdout))
    assert list(table.columns) == done.stdout.decode().splitlines()[0].split(","), example
    assert len(table) >= len(result["points"]), example
    for name in {"estimate", "low", "high", "unreliability", "mean_wait_s"} & set(table.columns):
        assert pandas.api.types.is_numeric_dtype(table[name]), (example, name)
    print(f"{example.name}: fits the schema; {len(table)} rows in pandas")

paper = pandas.read_csv("paper.csv", float_precision="round_trip")
points = json.loads(Path("paper.json").read_text())["points"]
assert list(paper["estimate"]) == [point["misses"][0]["estimate"] for point in points]
assert paper["converged"].dtype == bool
