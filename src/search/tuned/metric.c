#include "search/tuned/metric.h"

#include <math.h>

/* The greatest weights of a letter to try for. The search keeps a polynomial for each letter of a
 * word, so words must not be too long. */
static const double ceilings[] = {0.9, 0.97, 0.995};

enum { COUNT = sizeof ceilings / sizeof *ceilings, NONE = -1 };

/* A step, or past the steps the shortest and so the heaviest run of a family. */
static cz_span span_of(const cz_alphabet *alphabet, int index)
{
    return index < alphabet->letter_count ? alphabet->letters[index].span
                                          : alphabet->families[index - alphabet->letter_count].span;
}

static void weigh_all(cz_alphabet *alphabet)
{
    for (int i = 0; i < alphabet->letter_count; i++)
        cz_alphabet_weigh(alphabet, &alphabet->letters[i]);
    for (int i = 0; i < alphabet->family_count; i++) {
        cz_run_cursor cursor = {0};
        cz_word run;
        cz_family *family = &alphabet->families[i];
        family->span.weight =
            cz_alphabet_run(alphabet, family, 1, &cursor, &run) ? run.span.weight : 0;
    }
}

/* A slope of 1 at one point does no harm, if the step after it always expands. */
static double heaviest_in_pairs(const cz_alphabet *alphabet)
{
    double into[CZ_MAX_STATES] = {0};
    double out_of[CZ_MAX_STATES] = {0};
    for (int i = 0; i < alphabet->letter_count + alphabet->family_count; i++) {
        const cz_span span = span_of(alphabet, i);
        into[span.to] = fmax(into[span.to], span.weight);
        out_of[span.from] = fmax(out_of[span.from], span.weight);
    }
    double heaviest = 0.5;
    for (int state = 0; state < alphabet->state_count; state++)
        heaviest = fmax(heaviest, sqrt(into[state] * out_of[state]));
    return heaviest;
}

/* Finds the heaviest path from each state, with each letter's weight taken over the ceiling, by the
 * method of Bellman and Ford. `firsts` gets the first letter of each. Returns a state whose path
 * ends in a loop that is heavier than 1, or NONE. */
static int find_units(const cz_alphabet *alphabet, double ceiling, double units[CZ_MAX_STATES],
                      int firsts[CZ_MAX_STATES])
{
    for (int state = 0; state < alphabet->state_count; state++)
        units[state] = 1;
    int changed = 0;
    for (int round = 0; changed != NONE && round <= alphabet->state_count; round++) {
        changed = NONE;
        for (int i = 0; i < alphabet->letter_count + alphabet->family_count; i++) {
            const cz_span span = span_of(alphabet, i);
            const double path = span.weight / ceiling * units[span.to];
            if (path > units[span.from]) {
                changed = span.from;
                units[changed] = path;
                firsts[changed] = i;
            }
        }
    }
    return changed;
}

bool cz_metric_find(cz_alphabet *alphabet, bool contracts)
{
    weigh_all(alphabet);
    alphabet->heaviest = heaviest_in_pairs(alphabet);
    if (!contracts && alphabet->heaviest <= ceilings[COUNT - 1])
        return true;
    for (int i = 0; i < COUNT; i++) {
        double units[CZ_MAX_STATES];
        int firsts[CZ_MAX_STATES];
        if (find_units(alphabet, ceilings[i], units, firsts) != NONE)
            continue;
        for (int state = 0; state < alphabet->state_count; state++)
            alphabet->scales[state] /= units[state];
        weigh_all(alphabet);
        alphabet->heaviest = ceilings[i];
        return true;
    }
    return false;
}

/* By what factor a letter's state is too coarse for it: the letter reaches only a part of that
 * state, and its weight is the greatest of many slopes. */
static double bluntness(const cz_alphabet *alphabet, int index, cz_domain *domain)
{
    if (index >= alphabet->letter_count) {
        *domain = alphabet->families[index - alphabet->letter_count].domain;
        return 1 / cz_domain_radius(domain);
    }
    const cz_contraction *curve = &alphabet->letters[index].curve;
    *domain = curve->domain;
    return (1 + fabs(curve->slope[1] / curve->slope[0])) / cz_domain_radius(domain);
}

int cz_metric_blame(const cz_alphabet *alphabet, cz_domain *reached)
{
    double units[CZ_MAX_STATES];
    int firsts[CZ_MAX_STATES] = {0};
    int state = find_units(alphabet, ceilings[COUNT - 1], units, firsts);
    int blamed = 0;
    double worst = 0;
    /* The first so many steps lead into the loop, and the rest go round it. */
    for (int step = 0; state != NONE && step < 2 * alphabet->state_count; step++) {
        cz_domain domain;
        const double factor = bluntness(alphabet, firsts[state], &domain);
        state = span_of(alphabet, firsts[state]).to;
        if (step >= alphabet->state_count && factor > worst) {
            worst = factor;
            blamed = state;
            *reached = domain;
        }
    }
    return blamed;
}
