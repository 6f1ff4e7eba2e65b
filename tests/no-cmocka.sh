#!/bin/bash
# Stands in for the unit tests where they cannot be built.
echo "1..0 # SKIP the unit tests need cmocka; install it (libcmocka-dev) and configure again"
