/* libcyclezeta: averages of chaotic maps from their periodic orbits. */
#ifndef CYCLEZETA_CYCLEZETA_H
#define CYCLEZETA_CYCLEZETA_H

#include <cyclezeta/analysis.h>
#include <cyclezeta/cycles.h>
#include <cyclezeta/error.h>
#include <cyclezeta/expansion.h>
#include <cyclezeta/import.h>
#include <cyclezeta/map.h>
#include <cyclezeta/operator.h>
#include <cyclezeta/parallel.h>
#include <cyclezeta/plan.h>
#include <cyclezeta/plot.h>
#include <cyclezeta/record.h>
#include <cyclezeta/run.h>
#include <cyclezeta/simulate.h>
#include <cyclezeta/sweep.h>
#include <cyclezeta/version.h>

#endif
