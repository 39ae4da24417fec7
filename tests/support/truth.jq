# Independent truth for the shell tests, on small dense matrices held as arrays of rows.

def dot($a; $b): [range($a | length) | $a[.] * $b[.]] | add;
def plus($a; $b): [range($a | length) | $a[.] + $b[.]];

# exp(ta) times the input vector, by Taylor series over steps on which the norm of ta is below 1.
def flow($a; $t):
  (($a | map(map(fabs) | add) | max) * ($t | fabs) | floor + 1) as $steps
  | reduce range($steps) as $_ (.;
      reduce range(1; 19) as $k ({sum: ., term: .};
        .term as $term | .term = ($a | map(dot(.; $term) * $t / $steps / $k))
        | .sum = plus(.sum; .term))
      | .sum);

# x(t) for x' = ax + f[0] + f[1] s from the input vector, with 1 and s as two more unknowns.
def forced_flow($a; $f; $t):
  length as $n
  | . + [1, 0]
  | flow([(range($n) | $a[.] + [$f[0][.], $f[1][.]]), [range($n + 2) | 0],
          [range($n) | 0] + [1, 0]]; $t)
  | .[:$n];

# exp(z t a) times the input, all complex: a number is [real, imaginary], or just real.
def parts: if type == "array" then . else [., 0] end;
def times($z): parts as [$a, $b] | ($z | parts) as [$c, $d] | [$a * $c - $b * $d, $a * $d + $b * $c];
def complex_flow($a; $z; $t):
  ($a | map(map(times($z)) | (map(.[0], -.[1]), map(.[1], .[0])))) as $real
  | map(parts[]) | flow($real; $t) | [range(0; length; 2) as $k | .[$k:$k + 2]];

# Whether the input and $want hold the same numbers, in any nesting.
def near($want):
  [flatten, ($want | flatten)]
  | (.[0] | length) == (.[1] | length)
    and (transpose | all((.[0] - .[1] | fabs) <= 1e-8 * (1 + (.[1] | fabs))));

# The matrix as a Matrix Market file, for jq -r.
def market:
  [to_entries[] | .key as $i | .value | to_entries[] | select(.value != 0)
   | "\($i + 1) \(.key + 1) \(.value)"] as $entries
  | "%%MatrixMarket matrix coordinate real general", "\(length) \(length) \($entries | length)",
    $entries[];

# The exact mean and variance of a path's score P_l from the first row to t = 1, and of
# P_l - P_(l-1). A score is a sign, times exp of the trapezoid rule for the potential, times u.
def level_moments($a; $u; $l):
  [range($u | length)] as $rows
  | [$rows[] as $i | $a[$i] | del(.[$i]) | map(fabs) | add] as $rate
  | [$rows[] | $a[.][.] + $rate[.]] as $potential
  | pow(2; $l) as $steps
  | def generator(entry): [$rows[] as $i | [$rows[] | if . == $i then -$rate[$i] else $a[$i][.] | entry end]];
    def expectation($g; weight; $last):
      [$rows[] as $j | $rows | map(if . == $j then 1 else 0 end) | flow($g; 1 / $steps)]
      | transpose as $step
      | reduce range($steps; -1; -1) as $k ($last;
          . as $v | (if $k == $steps then . else $step | map(dot(.; $v)) end) as $moved
          | ($k | weight * (if . == 0 or . == $steps then 0.5 else 1 end) / $steps) as $c
          | [$rows[] | $moved[.] * ($c * $potential[.] | exp)])
      | .[0];
    def fine: 1;
    def coarse: 2 - 2 * (. % 2);
    def first(weight): expectation(generator(.); weight; $u);
    def second(weight): expectation(generator(fabs); weight; $u | map(. * .));
    first(fine) as $mean | (second(2 * fine) - $mean * $mean) as $variance
  | {mean_fine: $mean, variance_fine: $variance, mean: $mean, variance: $variance}
  | if $l == 0 then . else
      .mean -= first(coarse)
      | .variance = second(2 * fine) - 2 * second(fine + coarse) + second(2 * coarse) - .mean * .mean
    end;
