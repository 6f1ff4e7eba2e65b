#include "search/tuned/routes.h"

#include "base/array.h"
#include "search/orbit.h"

#include <gsl/gsl_sort.h>
#include <math.h>

static int piece_at(const cz_routes *routes, double x)
{
    int earlier = routes->count - 1;
    CZ_KEEP_WHILE(earlier, routes->ends[at + 1] <= x);
    return earlier;
}

/* The first and the last piece that an interval meets. To touch one within rounding is not to meet
 * it. */
static void find_pieces(const cz_routes *routes, const double interval[2], int pieces[2])
{
    const double margin = fmin(routes->resolution, (interval[1] - interval[0]) / 2);
    pieces[0] = piece_at(routes, interval[0] + margin);
    pieces[1] = piece_at(routes, interval[1] - margin);
}

static void add_steps(cz_routes *routes, const cz_map *map, const cz_branch *branch)
{
    for (int from = 0; from < routes->count; from++) {
        const double low = fmax(routes->ends[from], branch->domain[0]);
        const double high = fmin(routes->ends[from + 1], branch->domain[1]);
        if (high - low <= routes->resolution)
            continue;
        double image[2];
        int pieces[2];
        image[!branch->rising] = cz_branch_image_of(map, branch, low);
        image[branch->rising] = cz_branch_image_of(map, branch, high);
        find_pieces(routes, image, pieces);
        for (int to = pieces[0]; to <= pieces[1]; to++)
            routes->leads[from][to] = true;
    }
}

void cz_routes_init(cz_routes *routes, const cz_map *map)
{
    if (map->band_count == 0)
        return;
    routes->resolution = cz_orbit_resolution(map);
    routes->count = 2 * map->band_count + 1;
    routes->ends[0] = cz_map_end(map, 0);
    routes->ends[routes->count] = cz_map_end(map, 1);
    for (int i = 1; i < routes->count; i++)
        routes->ends[i] = map->bands[(i - 1) / 2][(i - 1) % 2];
    gsl_sort(routes->ends, 1, (size_t)routes->count + 1);
    for (int i = 0; i < map->branch_count; i++)
        add_steps(routes, map, &map->branches[i]);
    /* Warshall's closure. */
    for (int by = 0; by < routes->count; by++) {
        routes->leads[by][by] = true;
        for (int from = 0; from < routes->count; from++)
            for (int to = 0; routes->leads[from][by] && to < routes->count; to++)
                routes->leads[from][to] |= routes->leads[by][to];
    }
}

bool cz_routes_lead(const cz_routes *routes, const double from[2], const double to[2])
{
    int sources[2];
    find_pieces(routes, from, sources);
    /* A cycle may run along the end of a band, so here a touch does count. */
    const int first = piece_at(routes, to[0] - 100 * routes->resolution);
    const int last = piece_at(routes, to[1] + 100 * routes->resolution);
    for (int source = sources[0]; source <= sources[1]; source++)
        for (int target = first; target <= last; target++)
            if (routes->leads[source][target])
                return true;
    return false;
}
