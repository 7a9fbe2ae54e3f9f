#!/usr/bin/env bash
# How do boxes and depth grow with degree, coefficient size and the distance to a singular curve? And how far is
# each enclosure from the least work that is possible?
#
#     examples/study/study.sh [FOLDER]
#
# It writes corpora, runs, figures and tables into FOLDER, and with pdflatex also study.pdf.
set -euo pipefail
paper=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/study.tex
curvebench=${CURVEBENCH:-curvebench}
mkdir -p "${1:-study}" && cd "${1:-study}"

# One corpus for each question.
"$curvebench" generate kostlan --degree 4..32:4 --count 10 --seed 2027 > degree.csv
"$curvebench" generate template 'x^4 - 2*(2^k*x - 1)^2 = y^4' --let k=1..8 > size.csv
"$curvebench" generate template 'y^2 = x^2 + x^3 + 2^-k' --let k=6..60:6 > node.csv
"$curvebench" generate template 'y^2 = x^3 + 2^-k' --let k=6..60:6 > cusp.csv

for corpus in degree size node cusp; do
  "$curvebench" run "$corpus.csv" --local-bounds --max-boxes 300000 --quiet --out "$corpus"
done
"$curvebench" run degree.csv --algorithm cxy --quiet --out degree-cxy
"$curvebench" generate kostlan --degree 4..20:4 --count 10 --seed 2027 > enclosures.csv
"$curvebench" run enclosures.csv --enclosure bernstein,cubic,even,taylor --local-bounds --threads 1 --quiet --out enclosures

# Two figures for each: the work beside its bounds. The fits go into NAME.txt.
figure() {
  "$curvebench" plot "${@:2}" --fit --out "$1.pdf" --out "$1.svg" --out "$1.tex" > "$1.txt"
}
for question in degree:degree size:bits node:k cusp:k; do
  run=${question%:*} x=${question#*:}
  figure "$run-boxes" "$run" --x "$x" --y least_boxes,boxes,local_boxes
  figure "$run-depth" "$run" --x "$x" --y depth,local_depth,proved_depth
done
figure enclosures-excess enclosures --x degree --y excess
# Five degrees of noisy times are too few for a law.
"$curvebench" plot enclosures --x degree --y seconds --out enclosures-time.pdf --out enclosures-time.svg

table() {
  "$curvebench" table "${@:3}" --format latex --caption "$2" --label "tab:$1" > "$1.tex"
  "$curvebench" table "${@:3}" --format markdown > "$1.md"
}
table bounds 'Bounds and real work of pv on Kostlan curves.' \
  degree --aggregate --group-by degree --columns bits,proved_depth,local_depth,depth,local_boxes,boxes,least_boxes
table methods 'cxy against pv on the same curves.' \
  degree degree-cxy --aggregate --group-by degree --columns boxes,depth --ratio-to pv
table excess 'Boxes over the least that any enclosure needs.' \
  enclosures --aggregate --group-by degree --columns excess
table time 'Time, and its ratio to that of the fastest enclosure.' \
  enclosures --aggregate --group-by degree --columns seconds --ratio-to bernstein

if command -v pdflatex > /dev/null; then
  # The second pass fills in the references.
  for _ in 1 2; do pdflatex -interaction=batchmode -halt-on-error "$paper" > /dev/null; done
fi
