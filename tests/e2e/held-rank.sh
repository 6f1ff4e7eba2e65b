#!/bin/bash
# Stands in for the program $HELD_PROGRAM, so that a test's signal finds a run unfinished on a
# machine of any speed. In each of a job's first $HELD_STARTS starts, it freezes the rank at its
# first checkpoint, creates OUTPUT.held.START, and thaws the rank when a signal comes.

start=${SLURM_RESTART_COUNT:-0}
[[ $1 == run && ${!#} != --dry-run && $start -lt $HELD_STARTS ]] || exec "$HELD_PROGRAM" "$@"

output=${!#}
output=${output#--output=}
before=$(cksum "$output" 2>/dev/null)
"$HELD_PROGRAM" "$@" --checkpoint-every 0.01s &
rank=$!
trap 'kill -USR1 "$rank"; kill -CONT "$rank"' USR1
trap 'kill -TERM "$rank"; kill -CONT "$rank"' TERM
while [[ $(cksum "$output" 2>/dev/null) == "$before" ]] && kill -0 "$rank"; do
    sleep 0.01
done
kill -STOP "$rank"
echo "$rank" >>"$output.held.$start"
while kill -0 "$rank" 2>/dev/null; do
    wait "$rank"
done
wait "$rank"
