# Made-up records, so that the tests choose every time and never depend on a clock.
def run: {format: 1, kind: "run", run: 1};

# A converged measurement of `point` that took `seconds`.
def timed($point; $seconds):
  {point: ({problem: "smallworld", threads: 1} + $point), outcome: "measured",
   result: {status: "converged", value: 1, n: ($point["problem.n"] // 1e8), peak_bytes: 1e8,
            seconds: {setup: 0, solve: $seconds, serial: 0}}};

def failed($point; $outcome): timed($point; 0) | .outcome = $outcome | del(.result);

# One that took `how` seconds for an answer with a relative error of 1e-6, or else ended in that state.
def ended($point; $how):
  (timed($point; $how | numbers // 0.1) | .check = {reference: "r", value: -2, distance: 2e-6})
  | if ($how | type) == "number" then .
    elif $how == "wrong" then .check += {distance: 0.02, wrong: true}
    elif $how == "unchecked" then .check = {missing: "the reference ended as timeout"}
    elif $how == "unreliable" or $how == "budget" then .result.status = $how
    else failed($point; $how) end;

# The records of an experiment whose measurements are the input; equal points are repeats.
def experiment($name; $size; $report):
  (map(.id = "\($name) \($size) \(.point)") | group_by(.id)) as $points
  | {format: 1, kind: "experiment", experiment: $name, size: $size, title: $name, report: $report,
     points: [$points[][0].id]},
    ($points[] | to_entries[]
     | {format: 1, kind: "measurement", run: 1, experiment: $name, size: $size, grid: "",
        repeat: (.key + 1)} + .value);

# At the standard size, with each measurement made twice.
def experiment($name): . + . | experiment($name; "standard"; {});
