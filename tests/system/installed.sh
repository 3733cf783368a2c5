# Installs the .deb in this folder on a bare Debian, and uses all that it brings.
set -euo pipefail
examples=/usr/share/fddisim/examples
add() { apt-get install -y -qq --no-install-recommends "$@" > /dev/null 2>&1; }

apt-get update -qq
add ./fddisim_*.deb
# A slow machine must not change a result.
time fddisim run $examples/paper.yaml --set 'estimator.max_time=1 h' \
  --json paper.json --csv paper.csv --html paper.html

add g++ cmake make
cmake -S $examples/cpp -B build
cmake --build build
build/misses $examples/paper.yaml library 'estimator.max_time=1 h'
cmp <(sed '/"timing"/,$d' library.json) <(sed '/"timing"/,$d' paper.json)
grep -q '<svg' paper.html
grep -q '<svg' library.html

add man-db bash-completion zsh
man --warnings fddisim 2> warnings | grep -- --checkpoint
[[ ! -s warnings ]]
bash -c 'source /usr/share/bash-completion/bash_completion; _completion_loader fddisim
         complete -p fddisim' | grep _fddisim
zsh -c 'autoload compinit; compinit -u; print $_comps[fddisim]' | grep _fddisim

add python3-jsonschema python3-pandas python3-yaml
python3 installed.py

dpkg --purge fddisim
[[ ! -e /usr/share/fddisim ]]
