/* One component of the drift and one observable of a list, as primes and the system that they show.
 */
#ifndef CZ_IMPORT_PRIMES_H
#define CZ_IMPORT_PRIMES_H

#include "expansion/listed.h"

#include <cyclezeta/import.h>

/* Either column may be NULL. The caller frees *primes, which `result` points to. */
cz_status cz_import_primes(const cz_cycle_list *list, const cz_column *drift,
                           const cz_column *observable, bool mirrored, cz_prime **primes,
                           cz_prime_list *result, cz_error *error);

/* Sets what the primes tell of the structure, beyond its count of branches and its pruning. */
void cz_import_describe(const cz_prime_list *list, cz_structure *structure);

#endif
