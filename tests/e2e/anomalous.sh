#!/bin/bash
# Anomalous transport: exponents and amplitudes from every command. test_laws.c checks the laws.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# flying EXPONENT: a marginal point at rest, in a map that drifts.
flying() {
    echo "if(x < 1/2, x(1 + (2x)^$1), 2x)"
}

# agrees QUANTITY BAR: with the operator's check.
agrees() {
    sharp "$1" "$(json "check.$1.value")" "$2"
}

# law EXPONENT [POWER-OF-LOG]
law() {
    near "$(json anomalous_exponent.value)" "$1" 1e-12 &&
        if (($# > 1)); then json_is anomalous_log_power.value "$2.0"; else json_lacks anomalous_log_power; fi
}

# These are from the first-return operator in 60 digits.
while read -r alpha amplitude stretching; do
    cyclezeta operator --alpha "$alpha" --json
    ok "the operator's K at $alpha" near "$(json anomalous_diffusion.value)" "$amplitude" 1e-11
    ok "and its amplitude of stretching" near "$(json anomalous_lyapunov.value)" "$stretching" 1e-10
    cyclezeta run --alpha "$alpha" --lambda-max 1e7 --no-check -o "$alpha.h5" --json
    ok "the cycles' K" sharp anomalous_diffusion "$amplitude" 1e-4
    ok "and theirs" sharp anomalous_lyapunov "$stretching" 2e-3
    ok "the exponent is gamma" law "$(awk "BEGIN { printf \"%.15f\", 1 / $alpha }")"
done <<'END'
1.25 0.320899741729912 1.3983801845482
1.6 0.6041214462549 3.14443141909505
2.3 0.788935041911477 5.51319276020252
END
ok "D stays 0" json_is diffusion.value 0.0
cp "$out" run.json
cyclezeta resum 2.3.h5 --json
ok "a file gives the same again" same_json run.json anomalous_diffusion.value anomalous_lyapunov.error
cyclezeta show 2.3.h5
ok "the summary names the transport" grep -q '^transport *subdiffusion: .* K n^0.43478' "$out"
cyclezeta resum 1.25.h5 --gamma fit --json
ok "a fitted gamma carries its error" honest anomalous_exponent 0.8

cyclezeta run --formula "$(flying 0.7)" --cell 0,1 --lambda-max 1e7 --json
ok "superdiffusion" sharp anomalous_diffusion 0.107215468882468 1e-5
ok "by the operator" near "$(json check.anomalous_diffusion.value)" 0.107215468882468 1e-11
ok "has the exponent 3 - gamma" law 1.571428571428571
ok "and a Lyapunov exponent as usual" json_lacks anomalous_lyapunov
cyclezeta run --alpha 0.7 --lambda-max 1e6 --json
ok "normal diffusion has none of this" json_lacks anomalous_diffusion anomalous_exponent

while IFS=';' read -r name formula cell exponent; do
    cyclezeta run --formula "$formula" --cell "$cell" --lambda-max 1e6 --json
    # shellcheck disable=SC2086
    ok "$name: the law" law $exponent
    ok "and K" agrees anomalous_diffusion 0.02
done <<END
gamma = 1;x(1 + 4|x|);-0.5,0.5;1 -1
gamma = 2;$(flying 0.5);0,1;1 1
a drift with gamma < 1;$(flying 1.6);0,1;1.25
a drift with gamma = 1;$(flying 1);0,1;2 -3
a pruned map;x(1 + 2.6|2x|^1.25);-0.5,0.5;0.8
two points that fly apart;if(x < 1/2, x(1 + (2x)^0.8) + 1, x - (1 - x)(2 - 2x)^0.8 - 1);0,1;1.75
flights between waits;if(x < 1/2, x(1 + (2x)^2), x - (1 - x)(2 - 2x)^0.8 + 1);0,1;1.25
a cusp;if(x < 1/2, x(1 + (2x)^2.5), (sqrt(2x - 1) + 2x + 1)/2);0,1;1.6
END

# Lamperti's law: with two equal points of speed 1, K = 1 - gamma.
cyclezeta run --formula 'if(x < 1/2, x(1 + (2x)^1.6) + 1, x - (1 - x)(2 - 2x)^1.6 - 1)' --cell 0,1 --lambda-max 1e6 --json
ok "ballistic motion" sharp anomalous_diffusion 0.375 1e-4
cyclezeta run --formula 'if(x < 1/2, x(1 + 2|2x|^1.25), 1 + (x - 1)(1 + 2|2x - 2|^1.25))' --cell -0.3,0.7 --lambda-max 1e6 --json
ok "a symmetric map in a shifted cell has no drift" sharp anomalous_diffusion 0.320899741729912 1e-3
# The density of Renyi's map is 1/x, and its entropy with that is pi^2 / 3.
cyclezeta run --formula '1/(1 - x) mod 1' --cell 0,1 --lambda-max 1e6 --json
ok "the backward continued fraction" sharp anomalous_lyapunov 3.289868133696453 1e-3
ok "by the operator too" near "$(json check.anomalous_lyapunov.value)" 3.289868133696453 1e-9

cyclezeta cycles --alpha 1.25 --lambda-max 1e6 -o table.csv
cyclezeta import table.csv --gamma 0.8 --json
ok "a table gives K roughly" sharp anomalous_diffusion 0.320899741729912 0.15

cyclezeta simulate --alpha 1.6 --burn-in 0 --steps 1e4 --trajectories 3000 -o simulation.h5 --json
ok "a simulation nears K" near "$(json anomalous_diffusion.value)" 0.604 0.06
ok "the amplitude of stretching" near "$(json anomalous_lyapunov.value)" 3.144 0.2
ok "and the exponent" near "$(json anomalous_exponent.value)" 0.625 0.1
cyclezeta simulate --formula 'if(x < 1/2, x(1 + (2x)^0.6) + 1, x - (1 - x)(2 - 2x)^0.6 - 1)' --cell 0,1 --json
ok "and in superdiffusion too" near "$(json anomalous_diffusion.value)" 4.044 0.6

cyclezeta sweep --vary alpha=0.5,1,1.5 --lambda-max 1e5 -o sweep.h5
ok "a sweep crosses the transition" grep -q '^alpha,diffusion,.*,lyapunov_method,anomalous_diffusion,' "$out"
cyclezeta plot simulation.h5 sweep.h5 -o figures --format svg
ok "the spreading is drawn with its law" grep -q '0.6041 n^{0.625}' figures/simulation-spreading.gp
ok "and D with K" grep -q 'K, in K n' figures/sweep-transport.gp

capture env SLURM_MEM_PER_NODE=100 "$CYCLEZETA" run --alpha 3 --lambda-max 1e12 --no-check -o lowered.h5
ok "the cutoff is lowered to what the memory allows" grep -q 'stopped at a cutoff of 1e+07' "$err"
cyclezeta run --alpha 3 --lambda-max 1e12 -o lowered.h5 --resume --json
ok "and stays so when the job goes on with more" near "$(json lambda_max)" 1e7 0

cyclezeta run --formula 'x(1+2|2x|^1.5)+1' --cell -0.5,0.5 --lambda-max 1e4 --json
ok "too low a cutoff cannot tell a symmetry in a moving frame" json_is anomalous_exponent.error null
cyclezeta run --formula 'x(1+2|2x|^1.5)+1' --cell -0.5,0.5 --lambda-max 1e7 --json
ok "which a higher one shows" sharp anomalous_exponent 0.666666666666667 0
cyclezeta run --formula 'if(x<0.259,x+0.741(x/0.259)^1.97,x-0.259((1-x)/0.741)^1.5+2)' --cell 0,1 \
    --lambda-max 2.52e5 --json
ok "a rough drift does not put a marginal point at rest" honest anomalous_exponent 1.969072164948 1e-12

finish
