#!/bin/bash
# Maps on which cycles can mislead: the floors of the bars, what is unresolved, and the check.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# unresolved QUANTITY CAUSE
unresolved() {
    json_is "$1.error" null && grep -E "'$1' is unresolved: .*$2.*; (a|no) cutoff" "$err"
}

last=''
while IFS=$'\t' read -r arguments quantity truth uncertainty; do
    mapfile -t words < <(xargs printf '%s\n' <<<"$arguments")
    [[ $arguments == "$last" ]] || cyclezeta run "${words[@]}" --no-check --json
    ok "$quantity of $arguments" honest "$quantity" "$truth" "$uncertainty"
    last=$arguments
done < <(tail -n +2 "${top_srcdir:?}/tests/data/hard-cases.tsv")

cyclezeta run --formula 'if(x<0.5,x(1+(2x)^0.331),(2x-1)(1+0.432(2-2x)))' --cell 0,1 --lambda-max 1e6 --json
ok "maxima of the scan that overshoot do not spoil the extrapolation" sharp lyapunov 0.6054035951474 1e-3

one_way=(run --formula 'if(x<0.4,x+0.6(x/0.4)^1.571,if(x<0.45,20.0725(x-0.4),(1-x)/0.55))' --cell '0,1')
cyclezeta "${one_way[@]}" --lambda-max 1e6 --no-check --json
ok "a small drift from jumps all one way is not taken for 0" json_is diffusion.error null
cyclezeta "${one_way[@]}" --lambda-max 8e6 --no-check --json
ok "and once it is resolved, D is infinite" grep "'diffusion' is infinite" "$err"

passed_by=(--formula 'if(x<0.5,x+2x^2,if(x<0.9,9,0.4+4(x-0.9)))' --cell '0,1' --open)
cyclezeta run "${passed_by[@]}" --lambda-max 1e5 --json
ok "a marginal point that no orbit returns to adds no dimension" honest dimension 0
ok "and the operator does not say that it does" refuses "returns to the marginal" operator "${passed_by[@]}"

transient=(--formula 'if(x<-1/2,2x+1,if(x<0,x(1+(-2x)^0.3),if(x<1/2,x(1+(2x)^1.5),4x-3)))' --cell '-1,1')
cyclezeta run "${transient[@]}" --lambda-max 1e6 --json
ok "a transient side does not set gamma" sharp lyapunov 0.6709659823 1e-4
ok "and a warning says that it is left out" json_is warning_kinds.0 transient
cyclezeta simulate "${transient[@]}" --trajectories 300 --json
ok "a simulation keeps to the attractor too" honest lyapunov 0.6709659823

cyclezeta run --formula 'if(x < 0.5, x + 0.5 (2x)^1.5, 1.4x - 0.4)' --cell 0,1 --lambda-max 1e5 --json
ok "a marginal point that is left for good is left out" json_is map.hyperbolic true
ok "and the rest agrees with the operator" sharp lyapunov "$(json check.lyapunov.value)" 0.01

cyclezeta run --alpha 0.9 --observable 'x^(1/3)' --lambda-max 1e6 --json
ok "a steep observable has no variance" json_lacks observable_variance check.observable_variance
ok "which is called infinite" grep "'observable_variance' is infinite" "$err"
cyclezeta run --alpha 0.7 --observable 'x^(1/3)' --lambda-max 1e7 --json
ok "a less steep one has" sharp observable_variance "$(json check.observable_variance.value)" 0.2

# The same map of the circle, with its marginal point on the edges of the cell and in the middle.
for z in 2 1.4 2.7; do
    cyclezeta run --formula "x+6sign(x)|x|^$z" --cell -0.5,0.5 --lambda-max 1e5 --kernel plain --json
    cp "$out" centred.json
    cyclezeta run --formula "if(x<1/2,x+6x^$z,x-6(1-x)^$z)" --cell 0,1 --lambda-max 1e5 --kernel plain --json
    ok "a marginal point at 1, of exponent $z - 1, has the same cycles as one at 0" \
        same_json centred.json prime_cycles n_max
done
cyclezeta run --formula 'if(x<1/2,x+4x^2,x-4(1-x)^2)' --cell 0,1 --lambda-max 1e5 --json
ok "the map of Geisel and Thomae is at its transition" json_is diffusion.value 0.0

cyclezeta run --formula '(sqrt(x)+sqrt(1+x)-1)^2 mod 1' --lambda-max 1e7 --json
ok "a formula that cancels at its marginal point" sharp lyapunov 0.571077755616884 1e-5
ok "keeps all its digits" near "$(json check.lyapunov.value)" 0.571077755616884 1e-14
cyclezeta run --map linear --set a=3.00000000001 --lambda-max 1e4 --json
ok "a sliver of a branch leaves the map ergodic" honest diffusion 0.333333333333 1e-8
cyclezeta run --map logistic --set r=7 --length-max 4 --json
ok "a determinant that collapses has a small bar" sharp escape_rate 1.041028871040199 1e-6

cyclezeta run --formula 'x(1+1e-9+2|2x|^0.7)' --cell -0.5,0.5 --lambda-max 1e3 --json
ok "a nearly marginal point is named" unresolved diffusion "nearly marginal"
cyclezeta run --formula 'x+1e-6+x^2' --cell 0,1 --lambda-max 1e5 --no-check --json
ok "so is a narrow channel" unresolved diffusion "narrow channel"
cyclezeta run --map lsv --set alpha=0.7 --observable 'x<1e-5' --lambda-max 1e5 --no-check --json
ok "a deep step" unresolved observable_mean "deeper in a laminar region"
cyclezeta run --formula 'if(x<0.5,(2+1e-4)min(x,0.5-x),1-(1+1e-4)min(3(x-0.5),1.5(1-x)))' \
    --cell 0,1 --observable x --lambda-max 1e5 --json
ok "and two wells" unresolved observable_mean "weakly coupled"

# The doubling map has a flat density, so a Gaussian of width w has the mean w sqrt(pi).
for case in '0.3 1e-4 1.7724538509055e-4' '0.617 2e-3 3.544907701811e-3' '0.11 1e-5 1.7724538509055e-5'; do
    read -r centre width mean <<<"$case"
    cyclezeta run --formula 2x --cell 0,1 --observable "exp(-((x-$centre)/$width)^2)" --lambda-max 1e6 --json
    ok "the cycles find a spike of width $width" sharp observable_mean "$mean" 1e-4
    ok "and so does the operator" near "$(json check.observable_mean.value)" "$mean" 1e-13
done
bump=(run --formula '2x+x(1-x)/2+3e-4exp(-((x-0.11)/3e-4)^2)' --cell '0,1' --lambda-max 1e5 --json)
cyclezeta "${bump[@]}" --kernel plain && cp "$out" plain.json
cyclezeta "${bump[@]}" --kernel portable
ok "the tuned kernel sees a narrow bump of the map" same_json plain.json prime_cycles
for deep in 'exp(-(x/1e-5)^2)' 'tanh(1e4x)' 'sqrt(x)/(1e-4+sqrt(x))'; do
    cyclezeta run --map lsv --set alpha=0.9 --observable "$deep" --lambda-max 1e6 --json
    ok "$deep changes too deep to be known well" honest observable_mean "$(json check.observable_mean.value)"
done
cyclezeta run --formula '1/x mod 1' --observable 'exp(-x/0.00518)' --lambda-max 284000 --json
ok "so does a ramp among endless branches" honest observable_variance 0.00365036176176
cyclezeta run --formula 'if(x<.5,x+x(2x)^0.7568,x-(1-x)(2-2x)^0.7568)' --cell 0,1 \
    --observable 'exp(-abs(x-0.5)/0.000194)' --lambda-max 277000 --json
ok "and a spike that leads to a marginal point" honest observable_mean "$(json check.observable_mean.value)"
cyclezeta run --map lsv --set alpha=0.3362 --observable 'cos(128 pi x)' --lambda-max 2.3e6 --json
ok "a wave whose zeros are evenly spaced has its full size" sharp observable_variance 0.833076013911 0.4
cyclezeta run --formula 2x --cell 0,1 --observable '1e12 (0.31 < x < 0.311)' --lambda-max 1e6 --json
ok "and so has a tall, narrow step" sharp observable_variance "$(json check.observable_variance.value)" 2e20
ok "tables that hold a fast wave at a low cutoff hold it at a high one" cyclezeta run --no-check \
    --formula 'if(x<0.5,x(1+(2x)^0.2788),((2x-1)^(1/2)+2x-1)/2)' --cell 0,1 --observable 'cos(1890x)' --lambda-max 1.9e6
# The true value is a sum over the Fourier series of the observable on the conjugate tent map.
cyclezeta operator --formula '4x(1-x)' --cell 0,1 --observable 'exp(-((x-0.4411)/0.00833)^2)' --json
ok "the operator resolves the later images of a spike" sharp observable_variance 0.005901425929196 1e-12
ok "too many spikes are refused" refuses "more than 255 narrow spikes" \
    run --formula 2x --cell 0,1 --observable 'exp(-5000 sin(1000x)^2)' --lambda-max 1e4
cyclezeta run --formula 'x(1+2|2x|^0.927)+0.00352x^3' --cell -0.5,0.5 --observable 'x^2' --lambda-max 1e6 --json
ok "a mean is fitted without the term that its runs do not have" sharp observable_mean 0.02149955116824 1e-3

narrow=(--formula 'if(x<0.5,2x+1e-3,2x-1-1e-3)' --cell '0,1')
cyclezeta run "${narrow[@]}" --lambda-max 1e3 -o narrow.h5 --json
ok "a narrow branch is named" unresolved diffusion "too narrow"
cutoff=$(grep -oE 'a cutoff of [0-9e+.]+' "$err" | cut -d ' ' -f 4)
cyclezeta show narrow.h5
ok "the summary says so, beside the check" grep -Pzo 'diffusion coefficient +unresolved[^\n]*\n(  for[^\n]*\n)*  check +0\.000(5|4999)' "$out"
ok_with PYTHON "the file has an infinite error, and the check" python_script <<'END'
import math, h5py
results = h5py.File("narrow.h5")["results"]
assert results["diffusion"].attrs["error"] == math.inf
assert abs(results["check/diffusion"].attrs["value"] - 5e-4) < 1e-12
END
ok "it can be plotted" cyclezeta plot narrow.h5 -o figures
cyclezeta run "${narrow[@]}" --lambda-max "${cutoff:-0}" --json
ok "the cutoff that was named resolves it" sharp diffusion 5e-4 2.5e-4
cyclezeta cycles "${narrow[@]}" --lambda-max 1e3 -o narrow.csv
cyclezeta import narrow.csv --json
ok "its table claims no more than its run" honest diffusion 5e-4
cyclezeta sweep --map linear --vary a=2.0001,3.5 --lambda-max 1e3 -o sweep.h5 --check
ok "a sweep marks what is unresolved, and adds the check's columns" \
    grep -Pzo 'diffusion_check,.*\n2.0001,[^,]*,inf,.*\n3.5,.*,0.256346872130' "$out"
cyclezeta show sweep.h5 --json
ok "and stores them" near "$(json points.1.check.diffusion.value)" 0.25634687213054 1e-13
cyclezeta sweep --map linear --vary a=3.5 --lambda-max 1e3 --json
ok "but checks only if it is asked" json_lacks points.0.check

cyclezeta run --alpha 0.7 --lambda-max 1e6 --json && cp "$out" checked.json
ok "a run is checked" near "$(json check.diffusion.value)" 0.12696882694119174 1e-15
cyclezeta run --alpha 0.7 --lambda-max 1e6 --no-check --json
ok "unless it is told not to be" json_lacks check
ok "which changes no estimate" same_json checked.json {diffusion,lyapunov}.{value,error}
cyclezeta run --alpha 0.7 --lambda-max 1e7 --gamma 1.44
ok "a wrong gamma fails the check" grep "warning: the check fails: .*'diffusion'" "$err"
cyclezeta run --alpha 0.7 --lambda-max 1e4 --shard 0/2 -o 0.h5
cyclezeta run --alpha 0.7 --lambda-max 1e4 --shard 1/2 -o 1.h5
cyclezeta merge 0.h5 1.h5 --json
ok "a merge is checked" same_json checked.json check.diffusion.value
ok "both options at once are refused" refuses exclude merge 0.h5 1.h5 --check --no-check

covers_random_maps() {
    capture env SEED=7 RUNS=50 HIGHEST=1e5 "$PYTHON" "$top_srcdir/bench/coverage" && grep '^| all ' "$out"
}
[[ -n ${SANITIZED:-} ]] ||
    ok_with PYTHON "the bars hold on random maps of every hard kind" covers_random_maps

finish
