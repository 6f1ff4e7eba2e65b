#!/bin/bash
# Truncation by length.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

job=(run --alpha 0.7 --json --length-max)
cyclezeta "${job[@]}" 10 -o ten.h5
cp "$out" ten.json
ok "resummed at length 10" near "$(json diffusion.value)" 0.126190850907 1e-11
ok "direct at length 10" near "$(json methods.direct.diffusion.value)" 0.18443727087 1e-11
ok "the primes are the ternary Lyndon words but one" json_is prime_cycles 9381
ok "the pseudocycles number 3 (3^10 - 1) / 4" json_is pseudocycles 44286
cyclezeta resum ten.h5 --json
ok "resum gives the same" same_json ten.json diffusion.value length_max prime_cycles
cyclezeta show ten.h5 --json
ok "the file holds every length" same_json ten.json methods.scan.by_length.6.lyapunov.value

cyclezeta "${job[@]}" 13
cp "$out" long.json
ok "a longer run holds the shorter" \
    near "$(json methods.scan.by_length.9.diffusion.value)" "$(json diffusion.value ten.json)" 1e-12
cyclezeta "${job[@]}" 13 --kernel plain
ok "the plain kernel finds the same cycles" same_json long.json prime_cycles
ok "and the same value" near "$(json lyapunov.value)" "$(json lyapunov.value long.json)" 1e-11

on_ranks_agrees() {
    on_ranks 3 "${job[@]}" 13 && same_json long.json diffusion.value lyapunov.value
}
ok_with MPIRUN "three ranks give the same bits" on_ranks_agrees
for shard in 0 1; do
    cyclezeta "${job[@]}" 13 --shard $shard/2 -o "part$shard.h5"
done
cyclezeta merge part0.h5 part1.h5 --json
ok "so do two shards" same_json long.json diffusion.value lyapunov.value length_max

bars_cover() {
    local length quantity
    cyclezeta operator --alpha "$1" --json && cp "$out" exact.json
    cyclezeta run --alpha "$1" --length-max 13 --json
    for length in 2 5 8 12; do
        for quantity in diffusion lyapunov; do
            local at=methods.scan.by_length.$length.$quantity
            near "$(json "$at.value")" "$(json $quantity.value exact.json)" \
                "3 * $(json "$at.error")" || return
        done
    done
}
for alpha in 0.2 0.5 0.95; do
    ok "the bars cover the truth at alpha = $alpha" bars_cover $alpha
done

ok "both limits" refuses "exclude each other" "${job[@]}" 8 --lambda-max 1e5
ok "no length" refuses "1 or more" "${job[@]}" 0
ok "too long" refuses "from 1 to 32" "${job[@]}" 40
ok "a cutoff for such a file" refuses "truncated by length" resum ten.h5 --lambda-max 1e4
ok "resuming another length" refuses "length-max = 10" "${job[@]}" 11 -o ten.h5 --resume

finish
