# A disk that is full before a run, and one that fills up during it. It needs root, and a mount
# namespace of its own.   Usage: full_disk.sh PROGRAM EMPTY_FOLDER
set -euo pipefail
study=$(realpath "$(dirname "$0")/../../examples/paper.yaml")
run=("$1" run "$study" --set 'traffic.frame=2560 bit' --set estimator.precision=0.004 --quiet
     --checkpoint work --json out.json)
mount -t tmpfs -o size=256k tmpfs "$2"
cd "$2"

# Each save frees the room of the one before, so this takes that too.
keep_full() {
  for _ in $(seq "$1"); do
    cat /dev/zero >> filler 2> /dev/null || sleep 0.01
  done
}

fails_harmlessly() {
  local log status=0
  log=$("${run[@]}" 2>&1 > /dev/null) || status=$?
  echo "$log"
  [[ $status == 1 && $log == *'out.json: No space left'* && $(cat out.json) == earlier ]]
}

echo earlier > out.json
keep_full 1
fails_harmlessly
rm filler

(until [[ -e work ]]; do sleep 0.01; done; sleep 0.2; keep_full 20) &
fails_harmlessly
wait
[[ $(ls -A | xargs) == 'filler out.json work' ]]
rm filler

"${run[@]}" > /dev/null
mv out.json resumed.json
rm work
"${run[@]}" > /dev/null
cmp <(sed '/"timing"/,$d' out.json) <(sed '/"timing"/,$d' resumed.json)
