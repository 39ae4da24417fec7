# Prints each way in which today's answers and records fall short of a release's.

# Each path to a value with its type, where all items of an array count as one.
def shape: [paths as $path | {path: ($path | map(strings // "[]") | join(".")),
                              type: (getpath($path) | type)}] | unique;

# A null promises only its key.
def lost_keys($new):
    ($new | shape) as $kept | shape - $kept | .[] |
    select(.type != "null" or (.path | IN($kept[].path) | not)) | "no \(.type) \(.path)";

def differs($new; $key; $allowed):
    select(.[$key] != null and (($new[$key] // infinite) - .[$key] | fabs) > $allowed) |
    "\($key) is \($new[$key]), not \(.[$key])";

def unequal($new; keys):
    keys as $key | select(.[$key] != $new[$key]) | "\($key) is \($new[$key]), not \(.[$key])";

# Each side may be as far from the truth as a sweep allows: 6 tolerances if sampled, else 2.
def solve_faults($new):
    def tolerances: if .kernel | IN("mc", "mlmc", "unbiased") then 6 else 2 end;
    hypot(tolerances; $new | tolerances) as $count | . as {$eps, $rtol} |
    [., $new], ([.series, $new.series] | transpose[]) | .[1] as $now | .[0] // {value: 0} |
    unequal($now; "time"), differs($now; "value"; $count * fmax($eps; $rtol * (.value | fabs)));

def level_faults($new):
    [.levels, $new.levels] | transpose[] | .[1] as $level | .[0] // {} |
    unequal($level; "l", "samples", "difference"),
    differs($level; "mean"; 6 * (2 * .variance / .samples | sqrt)),
    differs($level; "variance"; 6 * .variance * (2 * .kurtosis / .samples | sqrt));

def mesh_faults($new):
    unequal($new; "nodes", "tetrahedra", "segments_left_out"),
    (("value", "second_moment", "negative_share") as $key |
     differs($new; $key; 1e-5 * (.[$key] | fabs))),
    # A difference of two moments, which leaves their rounding where it should be 0.
    differs($new; "variance"; 1e-5 * .variance + 1e-14 * .second_moment),
    (select((.segments | length) != ($new.segments | length)) | "other segments");

# auto may choose another kernel, without levels; and a run that was stopped may know nothing yet.
def answer_faults($new; $case):
    def given($option): $case | test("--\($option)[ =]");
    (($case | startswith("expwalk solve")) and (given("kernel") | not)) as $auto |
    (if .status | IN("budget", "unreliable") then map_values(null)
     elif $auto and .levels then .levels = [] else . end | lost_keys($new)),
    unequal($new; "format", "status", "cause", "problem", "n", "nnz", "target", "entry", "time",
            "eps", "rtol", "seed", "ranks", ("walker", "isa", "threads" | select(given(.))),
            ("kernel" | select($auto | not))),
    if .status != "converged" then empty
    elif .segments then mesh_faults($new)
    elif $case | startswith("expwalk levels") then level_faults($new)
    else solve_faults($new) end;

def word_faults($new):
    [., $new] | transpose[] |
    select(if all(type == "number") then (.[0] - .[1] | fabs) > 1e-8 else .[0] != .[1] end) |
    "\(.[1]) stands for \(.[0])";

# Of two arrays of cases. A case is absent from $new if this build lacks its program.
def case_faults($new):
    INDEX(.case) as $old | $new[] | . as $now | $old[.case] |
    if . == null then "it is not frozen"
    elif .words then .words | word_faults($now.words)
    else .answer | answer_faults($now.answer; $now.case) end | "\($now.case): \(.)";

# Of two arrays of records of one experiment. A point that cannot run here has less to say.
def record_faults($new):
    def name: [.kind, .id, .repeat] | tojson;
    ($new | INDEX(name)) as $now | .[] | select(.kind != "reference") | . as $old | $now[name] |
    if . == null then "it is missing"
    elif .outcome == "not-run" then empty
    else . as $record | $old | del(.build.libraries[]?) | lost_keys($record),
        unequal($record; "format", "experiment", "size", "grid", "point", "outcome", "title",
                "report", "inputs", "points")
    end | "\($old.kind) \($old.command // ""): \(.)";

# Of a folder's records before and after a run that had nothing to do.
def resumption_faults($new):
    def declared: map(select(.kind == "experiment")) | INDEX("\(.experiment) at size \(.size)");
    (($new | declared) as $now | declared | to_entries[] | .key as $name |
     ("points", "title", "report", "inputs") as $key | select(.value[$key] != $now[$name][$key]) |
     "\($name) has changed its \($key)"),
    ($new[length:][] | select(.kind | IN("measurement", "reference")) |
     select(.outcome != "not-run") | "measured anew: \(.command)");
