#include "search/tuned/words.h"

#include <float.h>
#include <math.h>

enum { MAX_NEWTON_STEPS = 60 };

/* The word's values at the lower and the upper end of its domain. */
static void find_ends(const cz_contraction *word, int terms, double values[2])
{
    double even = 0;
    double odd = 0;
    for (int j = terms - 2; j >= 0; j -= 2) {
        even += word->value[j];
        odd += word->value[j + 1];
    }
    values[0] = even - odd;
    values[1] = even + odd;
}

/* Moves an end of *part to where the word takes this value, which is uncertain by `blur`. */
static void cut_at(const cz_contraction *word, int terms, double value, double blur, int end,
                   cz_domain *part)
{
    const double radius = cz_domain_radius(&word->domain);
    double t = 0;
    double slope = 0;
    double move = 1;
    for (int step = 0; step < MAX_NEWTON_STEPS && fabs(move) > DBL_EPSILON; step++) {
        slope = cz_chebyshev_value(word->slope, terms, t);
        move = value - cz_chebyshev_value(word->value, terms, t);
        t = fmin(fmax(t + move / (slope * radius), -1), 1);
    }
    part->ends[end] = cz_domain_centre(&word->domain) + radius * t;
    part->blurs[end] = (blur + 2 * DBL_EPSILON) / fabs(slope);
}

/* The part of the word's domain that it takes into `target`. Returns false if there is none. */
static bool pull_back(const cz_contraction *word, int terms, const cz_domain *target,
                      cz_domain *part)
{
    double values[2];
    find_ends(word, terms, values);
    const bool falls = word->slope[0] < 0;
    for (int end = 0; end < 2; end++) {
        const double inwards = 1 - 2 * end;
        const double blur = target->blurs[end];
        const double nearer = inwards * (values[end != falls] - target->ends[end]);
        const double further = inwards * (values[end == falls] - target->ends[end]);
        if (inwards * target->ends[end] == -1 || (nearer >= -blur && nearer + further > 0))
            continue;
        if (further <= blur)
            return false;
        cut_at(word, terms, target->ends[end], blur, end != falls, part);
    }
    return part->ends[1] > part->ends[0];
}

/* Whether an orbit can get from the end of the word back to its start. */
static bool may_return(const cz_alphabet *alphabet, const cz_word *word)
{
    const cz_routes *routes = &alphabet->routes;
    const cz_span *span = &word->span;
    double values[2];
    double start[2];
    double finish[2];
    find_ends(&word->curve, alphabet->basis.terms, values);
    for (int end = 0; end < 2; end++) {
        start[end] = alphabet->centres[span->from] +
                     alphabet->half_widths[span->from] * values[end != (word->curve.slope[0] < 0)];
        const double x = alphabet->centres[span->to] +
                         alphabet->half_widths[span->to] * word->curve.domain.ends[end];
        finish[end != span->flip] =
            span->flip ? routes->ends[0] + routes->ends[routes->count] - x : x;
    }
    return cz_routes_lead(routes, finish, start);
}

bool cz_words_join(const cz_alphabet *alphabet, const cz_solver *solver,
                   const cz_contraction *first, const cz_contraction *second, cz_word *joined)
{
    const int terms = alphabet->basis.terms;
    cz_domain part = second->domain;
    cz_contraction narrowed;
    if (alphabet->pruned && !pull_back(second, terms, &first->domain, &part))
        return false;
    if (part.ends[0] != second->domain.ends[0] || part.ends[1] != second->domain.ends[1]) {
        cz_contraction identity;
        cz_contraction_identity(alphabet, &part, &identity);
        solver->compose(alphabet, second, &identity, &narrowed);
        second = &narrowed;
    }
    solver->compose(alphabet, first, second, &joined->curve);
    cz_alphabet_weigh(alphabet, joined);
    return alphabet->routes.count == 0 || may_return(alphabet, joined);
}

bool cz_word_closes(const cz_alphabet *alphabet, const cz_contraction *word)
{
    double values[2];
    find_ends(word, alphabet->basis.terms, values);
    for (int end = 0; alphabet->pruned && end < 2; end++) {
        const double inside = (1 - 2 * end) * (values[end] - word->domain.ends[end]);
        const double blur = word->domain.blurs[end];
        if (word->slope[0] > 0 ? inside < -blur : inside <= blur)
            return false;
    }
    return true;
}

bool cz_word_solve(const cz_alphabet *alphabet, const cz_contraction *word, double *argument,
                   double *slope)
{
    const int terms = alphabet->basis.terms;
    const cz_domain *domain = &word->domain;
    const double centre = cz_domain_centre(domain);
    const double radius = cz_domain_radius(domain);
    double t = fmin(fmax((word->value[0] - centre) / radius, -1), 1);
    double move = 1;
    *slope = 0;
    for (int step = 0; step < MAX_NEWTON_STEPS && fabs(move) * (1 - *slope) > 1e-15; step++) {
        *slope = cz_chebyshev_value(word->slope, terms, t);
        move = (cz_chebyshev_value(word->value, terms, t) - (centre + radius * t)) / (1 - *slope);
        t = fmin(fmax(t + move / radius, -1), 1);
    }
    *argument = t;
    return fabs(move) <
           1e-12 + (alphabet->pruned ? fmax(domain->blurs[0], domain->blurs[1]) / (1 - *slope) : 0);
}
