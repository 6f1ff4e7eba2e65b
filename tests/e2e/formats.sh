#!/bin/bash
# Files of every format version still open.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

for file in "${top_srcdir:?}"/tests/data/format-*.h5.gz; do
    gzip -dc "$file" >"$(basename "$file" .gz)"
done

cyclezeta show format-1.h5 --json
ok "version 1: the counts" json_is prime_cycles 9523
ok "version 1: the stored result" json_is diffusion.value 0.12695144103601419
cyclezeta resum format-1.h5 --n-prime 8 --z-prime 0.5 --json
ok "version 1: the coefficients" near "$(json diffusion.value)" 0.126684178629 1e-9
ok "version 1: the spectrum" json_has methods.extrapolation.diffusion.value
cyclezeta merge format-1-shard-{0,1}.h5 --json
ok "version 1: shards" json_is prime_cycles 163

finish
