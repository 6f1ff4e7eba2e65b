// A C++ program that calls the library.
#include <cyclezeta/cyclezeta.h>

#include <cstdio>
#include <initializer_list>
#include <memory>

int main()
{
    cz_map *map = nullptr;
    const auto record = std::make_unique<cz_record>();
    cz_run_options options{};
    options.cutoff = 1e7;
    if (cz_map_alloc_paper(0.7, &map, nullptr) != CZ_OK ||
        cz_run(map, &options, record.get(), nullptr) != CZ_OK)
        return 1;
    for (const char *name : {"diffusion", "lyapunov"})
        std::printf("%s %.12f\n", name, cz_results_find(&record->results, name, nullptr)->value);
    cz_record_free(record.get());
    cz_map_free(map);
}
