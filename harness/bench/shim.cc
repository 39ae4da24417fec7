#include "harness/bench/shim.h"

#include <algorithm>
#include <benchmark/benchmark.h>
#include <unistd.h>

namespace
{

/* Only one case's data is held at a time. */
class Runner : public benchmark::ConsoleReporter
{
  public:
    Runner(bench_case *given, int given_count)
        : ConsoleReporter(isatty(STDOUT_FILENO) ? OO_Color : OO_None), cases(given),
          count(given_count)
    {
    }

    void measure(benchmark::State &state, bench_case *chosen, bench_batch *run_batch)
    {
        if (current != chosen) {
            close();
            current = chosen;
            context = chosen->open(chosen->variant);
        }
        double items = 0, batch = context ? 1 : 0;
        while (batch > 0 && state.KeepRunning()) {
            batch = run_batch(chosen, context);
            items += batch;
        }
        if (batch > 0) {
            state.SetItemsProcessed(static_cast<int64_t>(items));
            return;
        }
        state.SkipWithError(context ? "wrong result" : "could not be set up");
        failed = true; /* Google Benchmark itself would exit with 0 */
    }

    void ReportRuns(const std::vector<Run> &runs) override
    {
        ConsoleReporter::ReportRuns(runs);
        for (const Run &run : runs) {
            auto rate = run.counters.find("items_per_second");
            if (rate == run.counters.end() || run.aggregate_name == "stddev" ||
                run.aggregate_name == "cv")
                continue;
            for (bench_case *each = cases; each < cases + count; each++)
                if (run.run_name.function_name == each->name)
                    each->rate = std::max(each->rate, rate->second.value);
        }
    }

    void close()
    {
        if (context)
            current->close(context);
        context = nullptr;
    }

    int status() const
    {
        return failed ? 1 : 0;
    }

  private:
    bench_case *cases, *current = nullptr;
    int count;
    void *context = nullptr;
    bool failed = false;
};

} // namespace

int bench_run(int argc, char **argv, bench_case *cases, int count, bench_batch *run_batch)
{
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv))
        return 2;
    Runner runner(cases, count);
    for (bench_case *each = cases; each < cases + count; each++) {
        auto measure = [&runner, each, run_batch](benchmark::State &state) {
            runner.measure(state, each, run_batch);
        };
        benchmark::RegisterBenchmark(each->name, measure)->UseRealTime();
    }
    benchmark::RunSpecifiedBenchmarks(&runner);
    runner.close();
    benchmark::Shutdown();
    return runner.status();
}
